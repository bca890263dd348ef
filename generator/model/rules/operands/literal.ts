import { locate } from "../../../source/location.js";
import { wireText } from "../../../source/value-syntax.js";
import type { OperandKind, Sort } from "../kind.js";

export interface Literal {
  readonly kind: "literal";
  readonly sort: Sort;
  readonly text: string;
}

export const literal: OperandKind<Literal> = {
  keys: ["literal"],
  read(source, reader) {
    const given = source["literal"];
    if (typeof given === "string" || typeof given === "number") return literalOf(given);
    return void reader.refuse(locate(source, "literal"), '"literal" must be a string or a number.');
  },
  references: () => [],
  english: ({ text, sort }) => (sort === "text" ? `"${text}"` : text),
  code: ({ text }, code) => code.literal(text),
  value: ({ text }) => text,
  steps: () => [],
};

/** A string is text until it is set beside a number or a time. */
export function literalOf(given: string | number): Literal {
  return { kind: "literal", sort: typeof given === "number" ? "number" : "text", text: wireText(given) };
}
