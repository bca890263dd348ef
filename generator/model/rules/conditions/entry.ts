import type { Reference } from "../../fix/fix-model.js";
import type { ConditionKind, Step } from "../kind.js";
import { referenceLabel } from "../labels.js";
import type { Condition } from "./index.js";
import { hasAtLeast } from "./within.js";

/** Some entry meets `where`, whose scopes count from that entry: 1 is the layout that holds the condition. */
export interface Entry {
  readonly kind: "entry";
  readonly ref: Reference;
  readonly where: Condition;
}

export const entry: ConditionKind<Entry> = {
  references: ({ ref, where }, within) => [ref, ...within.outward(within.condition(where))],
  english: ({ ref, where }, words) =>
    `${referenceLabel(ref)} ${words.verb(`have an entry in which ${words.statement(where)}`)}`,
  code: ({ ref, where }, negated, code) => [code.test(negated, "hasEntry", code.field(ref), code.entryTest(where))],
  holds: ({ ref, where }, sample) => sample.entries(ref).some((each) => each.holds(where)),
  steps({ ref, where }, wanted, sample) {
    const entries = sample.entries(ref);
    if (wanted)
      return [
        ...entries.map((each): Step => ({ reach: where, wanted, in: each })).reverse(),
        { addEntry: ref, in: sample },
      ];
    const index = entries.findIndex((each) => each.holds(where));
    return [
      { reach: where, wanted, in: entries[index]! },
      { reach: hasAtLeast(index + 1, ref), wanted, in: sample },
    ];
  },
};
