import { locate } from "../../source/location.js";
import { entryMeets } from "./conditions/entry-at.js";
import { SERIES_TESTS } from "./conditions/series.js";
import { hasAtLeast } from "./conditions/within.js";
import { describeDemand } from "./english.js";
import type { Outcome } from "./logic.js";
import { type MemberRuleKind, type RuleDraft, presenceOf } from "./rule.js";

export const SERIES_KEYS = Object.keys(SERIES_TESTS) as (keyof typeof SERIES_TESTS)[];

/** The order, numbering and distinctness of the entries that a group has. */
export const entriesRule: MemberRuleKind = (member, source, _guard, conditions) => {
  const ref = { member, scope: 0 };
  const draft = (when: Outcome, expect: Outcome): RuleDraft[] =>
    typeof expect === "boolean" || expect.kind === "present"
      ? []
      : [
          {
            kind: "entries",
            when,
            spoken: true,
            expect,
            member,
            reason: "value-incorrect",
            demand: describeDemand(expect),
          },
        ];
  const inEntry = source.order == null ? undefined : conditions.inside(ref, locate(source, "order"));
  const ofOrder = (source.order ?? []).flatMap((item, index) => {
    const at = locate(source.order!, index);
    const where = inEntry?.read(item, at);
    if (where === false && !conditions.diagnostics.hasErrors)
      conditions.diagnostics.error(at, "impossible-rule", `No entry of ${member.field.name} can meet this.`);
    return typeof where === "object" ? draft(hasAtLeast(index + 1, ref), entryMeets(ref, index, where)) : [];
  });
  const ofSeries = SERIES_KEYS.flatMap((key) =>
    source[key] == null
      ? []
      : draft(presenceOf(member), SERIES_TESTS[key](ref, source[key], locate(source, key), conditions)),
  );
  return [...ofOrder, ...ofSeries];
};
