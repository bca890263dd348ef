import { locate } from "../../../source/location.js";
import type { Member } from "../../fix/fix-model.js";
import type { OperandKind, Sort } from "../kind.js";
import { labelOf } from "../labels.js";
import { sortOf } from "../sorts.js";

/** The current trading day, as a date. */
export interface Today {
  readonly kind: "today";
  readonly sort: "instant";
}

/** A field of the order that the message is about. Without a term, what the order has traded. */
export interface OfOrder {
  readonly kind: "order";
  readonly sort: Sort;
  readonly term: Member | undefined;
}

const refusal = (key: string): string => `"${key}" needs history, so its rule belongs under the message's "orders".`;

/** Samples are of single messages, and no rule of theirs has these. */
const unsampled = { references: () => [], value: () => undefined, steps: () => [] };

export const today: OperandKind<Today> = {
  ...unsampled,
  keys: ["today"],
  read(source, reader) {
    if (reader.scope.order === undefined) return void reader.refuse(locate(source), refusal("today"));
    return { kind: "today", sort: "instant" };
  },
  english: () => "the current trading day",
  code: () => "history.today",
};

export const order: OperandKind<OfOrder> = {
  ...unsampled,
  keys: ["order"],
  read(source, reader) {
    const [name, at] = [source["order"], locate(source, "order")];
    if (reader.scope.order === undefined) return void reader.refuse(at, refusal("order"));
    if (typeof name !== "string")
      return void reader.refuse(at, 'A field of the order is named as { "order": "Price" }.');
    if (name === "CumQty") return { kind: "order", sort: "number", term: undefined };
    const member = reader.scope.order.reference(name, at)?.member;
    return member && { kind: "order", sort: sortOf(member.field.format), term: member };
  },
  english: ({ term }) => (term === undefined ? "what the order has traded" : `the order's ${labelOf(term.field)}`),
  code: ({ term }, code) => (term === undefined ? "history.cumQty" : `order[${code.literal(term.property)}]`),
};
