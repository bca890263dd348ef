import { part as partOf } from "../../../../src/fix/values/operands.js";
import { locate } from "../../../source/location.js";
import type { OperandKind } from "../kind.js";
import type { Operand } from "./index.js";

/** Characters `from` to `to`, both included. The first is 1, and the last -1. */
export interface Part {
  readonly kind: "part";
  readonly sort: "text";
  readonly of: Operand;
  readonly from: number;
  readonly to: number;
}

const FARTHEST = 10_000;

export const part: OperandKind<Part> = {
  keys: ["part", "from", "to"],
  read(source, reader) {
    const of = reader.operand(source["part"], locate(source, "part"));
    const { from = 1, to = -1 } = source;
    if (isPlace(from) && isPlace(to) && (from * to > 0 ? from <= to : from > 0))
      return of && { kind: "part", sort: "text", of, from, to };
    return void reader.refuse(
      locate(source),
      '"from" and "to" are places in order: 1 is the first character, and -1 the last.',
    );
  },
  references: ({ of }, within) => within.operand(of),
  english: ({ of, from, to }, words) => `${rangeInWords(from, to)} ${words.noun(of)}`,
  code: ({ of, from, to }, code) => code.call("part", code.operand(of), String(from), String(to)),
  value: ({ of, from, to }, sample) => partOf(sample.value(of), from, to),
  steps({ of, from, to }, targets, sample) {
    const whole = sample.value(of) ?? "";
    const head = from > 0 ? whole.padEnd(from - 1, "0").slice(0, from - 1) : whole.slice(0, from);
    const tail = to > 0 ? whole.slice(to) : to === -1 ? "" : whole.padStart(-to - 1, "0").slice(to + 1);
    const other = partOf(whole, from, to)?.replace(/^./, (first) => (first === "1" ? "2" : "1"));
    const parts = other === undefined ? targets : [...targets, other];
    return sample.stepsTo(
      of,
      parts.flatMap((target) => [head + target + tail, head + target]),
    );
  },
};

function isPlace(given: unknown): given is number {
  return Number.isInteger(given) && given !== 0 && Math.abs(given as number) <= FARTHEST;
}

/** Every phrase is singular, so that "is" or "has" can follow it. */
function rangeInWords(from: number, to: number): string {
  const place = (at: number): string =>
    at > 0 ? `character ${at}` : at === -1 ? "the end" : `character ${-at} from the end`;
  if (from === to)
    return from === 1 ? "the first character of" : from === -1 ? "the last character of" : `${place(from)} of`;
  if (from === 1 && to > 0) return `the ${to}-character start of`;
  if (from < 0 && to === -1) return `the ${-from}-character end of`;
  return to > 0 ? `the text in characters ${from} to ${to} of` : `the text from ${place(from)} to ${place(to)} of`;
}
