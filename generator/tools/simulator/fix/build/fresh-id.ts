import type { Encoding } from "../../../../../src/fix/field.js";
import type { Member } from "../../../../model/fix/fix-model.js";
import { candidates } from "../../../../analysis/samples/candidates.js";
import { allows } from "../../../../analysis/samples/wire-values.js";

/** The serial number as the member allows it: by itself, or else written over the end of a valid value. */
export function freshId(member: Member, serial: number, encoding: Encoding): string | undefined {
  const isAllowed = (text: string): boolean => allows(member, text, encoding);
  const digits = String(serial);
  if (isAllowed(digits)) return digits;
  const seeds = member.example === undefined ? [] : [member.example];
  for (const shape of candidates(member, { seeds, limits: [member.limits], now: new Date(0) })) {
    if (!isAllowed(shape)) continue;
    const letters = digits.replace(/\d/g, (digit) => "ABCDEFGHIJ"[Number(digit)]!);
    const tails = [digits, letters, letters.toLowerCase()];
    const shortened = [shape.length, shape.length - 1].flatMap((room) => tails.map((tail) => tail.slice(-room)));
    return shortened.map((tail) => shape.slice(0, -tail.length) + tail).find(isAllowed);
  }
  return undefined;
}
