import type { RecordResult } from "venuec/runtime";
import { expect, it } from "vitest";
import { reasonsOf } from "../lines.js";

/** What the specification says, an input that keeps it, one that breaks it, and the problems of that one. */
export type Case<Input> = readonly [rule: string, valid: Input, broken: Input, ...problems: string[]];

export function holds<Input>(
  read: (input: Input) => RecordResult<unknown> | RecordResult<unknown>[],
  cases: readonly Case<Input>[],
): void {
  it.each(cases)("%s", (_rule, valid, broken, ...problems) => {
    expect(reasonsOf(read(valid))).toEqual([]);
    expect(problems).not.toEqual([]);
    expect(reasonsOf(read(broken))).toEqual(problems);
  });
}

export const fileOf = (lines: readonly string[]) => lines.map((line) => `${line}\n`).join("");
