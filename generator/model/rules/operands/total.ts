import { difference, sum } from "../../../../src/fix/values/operands.js";
import { locate } from "../../../source/location.js";
import type { Reference } from "../../fix/fix-model.js";
import type { OperandKind, Sample, Step } from "../kind.js";
import { referenceLabel } from "../labels.js";
import { asText } from "./computed.js";
import type { Operand } from "./index.js";

/** A value added up over a group's entries. An entry without one adds nothing. */
export interface Total {
  readonly kind: "total";
  readonly sort: "number";
  readonly ref: Reference;
  readonly of: Operand;
}

export const total: OperandKind<Total> = {
  keys: ["total", "over"],
  read(source, reader) {
    const group = reader.groupAt(source, "over");
    const of = group?.inEntry.operand(source["total"], locate(source, "total"), "number");
    return of && { kind: "total", sort: "number", ref: group!.ref, of };
  },
  references: ({ ref, of }, within) => [ref, ...within.outward(within.operand(of))],
  english: ({ ref, of }, words) => `the total of ${words.noun(of)} over ${referenceLabel(ref)}`,
  code: ({ ref, of }, code) => code.call("total", code.field(ref), code.entryValue(of)),
  value: ({ ref, of }, sample) => totalOf(of, sample.entries(ref)),
  steps({ ref, of }, targets, sample) {
    const entries = sample.entries(ref);
    const ofEntries = entries.flatMap((entry, index): Step[] => {
      const others = totalOf(of, entries.toSpliced(index, 1));
      return entry.stepsTo(
        of,
        targets.flatMap((target) => asText(difference(target, others)) ?? []),
      );
    });
    return entries.length === 0 ? [{ addEntry: ref, in: sample }] : ofEntries.reverse();
  },
};

function totalOf(operand: Operand, entries: readonly Sample[]): string | undefined {
  return asText(sum("0", ...entries.map((entry) => entry.value(operand) ?? "0")));
}
