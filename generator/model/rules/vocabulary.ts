import type { SourceValue } from "../../source/fix-source.js";
import type { Location } from "../../source/location.js";
import type { FieldTable } from "../fix/field-table.js";
import type { Member } from "../fix/fix-model.js";
import { memberWithTag } from "../fix/walk.js";

/** How the conditions of one protocol name fields and values. */
export interface Vocabulary {
  /** What holds the fields, for a diagnostic: "message or entry". */
  readonly holder: string;
  memberIn(members: readonly Member[], name: string): Member | undefined;
  /** `undefined` where the dictionary has no such field. */
  tagOf(name: string): number | undefined;
  /** The field has an error of its own, so its uses need none. */
  isBroken(name: string): boolean;
  /** The wire form of a value given by name or as on the wire; `undefined` after reporting it. */
  wireOf(member: Member, given: SourceValue, at: Location): string | undefined;
}

export function fixVocabulary(fields: FieldTable): Vocabulary {
  const tagOf = (name: string): number | undefined => fields.find(name)?.field.tag;
  return {
    holder: "message or entry",
    memberIn: (members, name) => memberWithTag(members, tagOf(name)),
    tagOf,
    isBroken: (name) => fields.isBroken(name),
    wireOf: (member, given, at) => fields.wireOf(fields.of(member.field), given, at, member.open || undefined),
  };
}
