import { MsgType, Tag } from "../../../../src/fix/tags.js";
import type { Sender } from "../../../../src/fix/policy.js";
import type { FixDictionary, Message } from "../../../model/fix/fix-model.js";
import { hasTags } from "./fields.js";

const ORDER_TYPES: readonly string[] = [MsgType.NewOrderSingle, MsgType.NewOrderMultileg];

/** Which of a dictionary's application messages serve which purpose. */
export class Catalogue {
  readonly fromClient: readonly Message[];
  readonly fromVenue: readonly Message[];
  readonly executionReports: readonly Message[];

  constructor({ messages }: FixDictionary) {
    const sentBy = (sender: Sender): Message[] =>
      messages.filter(({ from, category }) => category === "application" && (from === sender || from === "both"));
    this.fromClient = sentBy("client");
    this.fromVenue = sentBy("venue");
    this.executionReports = this.fromVenue.filter(
      (layout) =>
        layout.msgType === MsgType.ExecutionReport ||
        (isUserDefined(layout) && hasTags(layout, Tag.OrderID, Tag.OrdStatus, Tag.CumQty)),
    );
  }

  get takesOrders(): boolean {
    return this.fromClient.some(isOrder);
  }

  ofType(msgType: string): Message[] {
    return this.fromVenue.filter((layout) => layout.msgType === msgType);
  }

  /** For a request that the simulator does not know: `FooBarRequest` is answered by the first `FooBar…` of the venue. */
  namesakeOf({ name }: Message): Message | undefined {
    const stem = /^(.+)Request$/.exec(name)?.[1];
    if (stem === undefined) return undefined;
    const answers = this.fromVenue.filter((layout) => !/(Request|Reject)$/.test(layout.name));
    // A first word may only qualify the request, as in `FilteredFooBarRequest`.
    const unqualified = /^[A-Z][a-z]+([A-Z][a-z]+[A-Z].*)$/.exec(stem)?.[1] ?? stem;
    const startingWith = (start: string): Message | undefined =>
      answers.find((layout) => layout.name.startsWith(start));
    return startingWith(stem) ?? startingWith(unqualified);
  }
}

export function isOrder(layout: Message): boolean {
  if (!isUserDefined(layout)) return ORDER_TYPES.includes(layout.msgType);
  return hasTags(layout, Tag.ClOrdID, Tag.OrderQty, Tag.OrdType) && !hasTags(layout, Tag.OrigClOrdID);
}

/** The standard leaves the types that start with U to the venues, so only their fields say what they are. */
function isUserDefined({ msgType }: Message): boolean {
  return msgType.startsWith("U");
}
