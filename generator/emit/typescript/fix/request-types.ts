import { isOfRequest, standardRole } from "../../../../src/fix/order-rules.js";
import { Tag } from "../../../../src/fix/tags.js";
import type { Member, Message } from "../../../model/fix/fix-model.js";
import { quote } from "../quote.js";

/** The messages with which a client enters, replaces or cancels an order. */
export function requestsOf(messages: readonly Message[], role: "order" | "replace" | "cancel"): Message[] {
  return messages.filter(
    ({ from, orders, msgType }) => from !== "venue" && (orders?.role ?? standardRole(msgType)) === role,
  );
}

export function inputsType(orders: readonly Message[]): string {
  return `{ ${orders.map(({ name }) => `readonly ${name}: ${name}Input`).join("; ")} }`;
}

/** The type of the fields that a caller may give in such a request; the tracker fills in the others. */
export function changesType(requests: readonly Message[]): string {
  return requests
    .map((message) => {
      const { name, members } = message;
      const keys = (list: readonly Member[]): string =>
        list.map(({ property }) => quote(property)).join(" | ") || "never";
      const fixed = members.filter((member) => isFixed(message, member));
      const free = members.filter((member) => !fixed.includes(member));
      return free.length < fixed.length ? `Pick<${name}Input, ${keys(free)}>` : `Omit<${name}Input, ${keys(fixed)}>`;
    })
    .join(" | ");
}

function isFixed({ orders }: Message, member: Member): boolean {
  const { tag } = member.field;
  if (isOfRequest(tag)) return tag === Tag.OrigClOrdID || tag === Tag.OrderID;
  if (orders?.statesAgreement !== true) return tag === Tag.Side || tag === Tag.Symbol;
  return orders.rules.some((rule) => rule.kind === "same" && rule.member === member && rule.unless === undefined);
}
