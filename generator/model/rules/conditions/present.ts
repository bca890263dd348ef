import type { Reference } from "../../fix/fix-model.js";
import type { ConditionKind } from "../kind.js";
import { referenceLabel } from "../labels.js";
import { not } from "../logic.js";

export interface Present {
  readonly kind: "present";
  readonly ref: Reference;
}

export const present: ConditionKind<Present> = {
  tests: {
    present(ref, given, at, reader) {
      if (typeof given !== "boolean") return reader.refuse(at, '"present" must be true or false.');
      return given ? { kind: "present", ref } : not({ kind: "present", ref });
    },
  },
  references: ({ ref }) => [ref],
  english: ({ ref }, words) =>
    `${referenceLabel(ref)} ${words.negated ? words.opposite().verb("be absent") : words.verb("be present")}`,
  code: ({ ref }, negated, code) => [`${code.field(ref)} ${negated ? "===" : "!=="} undefined`],
  holds: ({ ref }, sample) => sample.text(ref) !== undefined,
  steps: ({ ref }, _wanted, sample) => [{ change: ref, in: sample }],
};
