// What the standard's OrderMassCancelRequest selects, beyond the instrument and the side, and how it is answered.
import { Tag } from "../../../../../src/fix/tags.js";
import type { Outline } from "../build/builder.js";
import { FRESH_ID, type Fields, entriesOf, oneOf, textOf } from "../build/fields.js";
import { asText } from "../build/wording.js";
import type { Refusal } from "./refusals.js";

const REFUSED = "0";
const BY_SECURITY = "1";
const [NOT_SUPPORTED, OTHER] = [0, 99];
const CUSTOMER_ACCOUNT = "24";
/** By MassCancelRequestType: UnderlyingSymbol, Product, CFICode, SecurityType, the segment, the group and the issuers. */
const CLASS_TAGS: Readonly<Record<string, number>> = {
  2: 311,
  3: 460,
  4: 461,
  5: 167,
  9: 1300,
  A: 1151,
  B: 106,
  C: 306,
};

export const UNSUPPORTED: Refusal = { cause: "brokenRule", text: "This kind of mass cancel is not supported" };

/** A request that does not say what it selects would otherwise cancel every order. */
export function unclearSelection(request: Fields): Refusal | undefined {
  if (Tag.Symbol in request || Tag.SecurityID in request) return undefined;
  const type = textOf(request, Tag.MassCancelRequestType) ?? "";
  if (type === BY_SECURITY) return { cause: "brokenRule", text: "No security is named" };
  return type in CLASS_TAGS && !(CLASS_TAGS[type]! in request) ? UNSUPPORTED : undefined;
}

/** The simulator has no reference data, so an order is of a class only if it says so itself. */
export function isSelected(order: Fields, request: Fields): boolean {
  const tag = CLASS_TAGS[textOf(request, Tag.MassCancelRequestType) ?? ""];
  const isNamed = Tag.Symbol in request || Tag.SecurityID in request;
  if (tag !== undefined && !isNamed && textOf(order, tag) !== textOf(request, tag)) return false;
  const accounts = accountsOf(request);
  return (
    accounts.length === 0 || [textOf(order, Tag.Account), ...accountsOf(order)].some((id) => accounts.includes(id))
  );
}

export function acceptance(request: Fields, count: number): Outline {
  return {
    essential: { [Tag.MassCancelResponse]: request[Tag.MassCancelRequestType] },
    preferred: { [Tag.OrderID]: FRESH_ID, [Tag.TotalAffectedOrders]: count },
    echo: request,
  };
}

export function massCancelRefusal(request: Fields, refusal: Refusal): Outline {
  const reason = refusal === UNSUPPORTED ? oneOf(NOT_SUPPORTED, OTHER) : oneOf(OTHER, NOT_SUPPORTED);
  return {
    essential: { [Tag.MassCancelResponse]: REFUSED },
    preferred: { [Tag.OrderID]: FRESH_ID, [Tag.MassCancelRejectReason]: reason, [Tag.Text]: asText(refusal.text) },
    echo: request,
  };
}

function accountsOf(fields: Fields): (string | undefined)[] {
  const parties = entriesOf(fields, Tag.NoPartyIDs).filter(
    (party) => textOf(party, Tag.PartyRole) === CUSTOMER_ACCOUNT,
  );
  return parties.map((party) => textOf(party, Tag.PartyID));
}
