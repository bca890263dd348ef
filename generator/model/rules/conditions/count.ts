import type { Reference } from "../../fix/fix-model.js";
import type { ConditionKind, Step } from "../kind.js";
import { membersLabel } from "../labels.js";

/** At least `min` and at most `max` of the fields are present. `component` names them where they make up one. */
export interface Count {
  readonly kind: "count";
  readonly refs: readonly Reference[];
  readonly min: number;
  readonly max: number;
  readonly component?: string;
}

export const count: ConditionKind<Count> = {
  references: ({ refs }) => [...refs],
  english({ component, refs, min, max }, words) {
    const quantity = max >= refs.length ? "any" : min === 0 ? "at most one" : "exactly one";
    const members = refs.map(({ member }) => member);
    const subject = component === undefined ? `of ${membersLabel(members, "and")}` : `field of ${component}`;
    return `${quantity} ${subject} ${words.verb("be present")}`;
  },
  code({ refs, min, max }, negated, code) {
    const found = code.call("countPresent", ...refs.map(code.field));
    if (max >= refs.length) return [`${found} ${negated ? "<" : ">="} ${min}`];
    return [min === 0 ? `${found} ${negated ? ">" : "<="} ${max}` : `${found} ${negated ? "!==" : "==="} ${min}`];
  },
  holds({ refs, min, max }, sample) {
    const found = refs.filter((ref) => sample.text(ref) !== undefined).length;
    return found >= min && found <= max;
  },
  steps({ refs, min, max }, wanted, sample) {
    const present = refs.filter((ref) => sample.text(ref) !== undefined);
    const presence = (ref: Reference, wanted: boolean): Step => ({
      reach: { kind: "present", ref },
      wanted,
      in: sample,
    });
    const more = (): Step[] => refs.filter((ref) => sample.text(ref) === undefined).map((ref) => presence(ref, true));
    const fewer = (most: number): Step[] => {
      const steps = present.toReversed().map((ref) => presence(ref, false));
      return most === 0 ? [{ each: steps }] : steps;
    };
    if (wanted) return present.length < min ? more() : fewer(max);
    return [...(min > 0 ? fewer(min - 1) : []), ...(max < refs.length ? more() : [])];
  },
};
