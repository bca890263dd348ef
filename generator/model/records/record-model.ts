import type { RecordFormat, RecordLayout } from "../../../src/records/layout.js";
import type { FieldSpec, RepeatSpec } from "../../../src/records/member.js";
import type { Prose, Rule } from "../fix/fix-model.js";
import type { RuleView, ViewMember } from "./rule-view.js";

/** A record dictionary with `extends`, components and columns resolved. Values are as generated code gives them. */
export interface RecordsDictionary extends Prose {
  readonly protocol: "records";
  readonly id: string;
  readonly title: string;
  readonly version: string | undefined;
  readonly format: RecordFormat;
  /** Only those that some field uses. */
  readonly enums: readonly RecordEnum[];
  readonly records: readonly RecordType[];
  /** Only with a session. */
  readonly simulation?: Simulation;
}

/** What a simulated feed publishes: the opening once, and then the round again and again. */
export interface Simulation {
  readonly opening: readonly ScriptStep[];
  readonly round: readonly ScriptStep[];
}

export interface ScriptStep {
  readonly record: string;
  /** By property. */
  readonly values: Readonly<Record<string, string | number>>;
}

export interface RecordEnum {
  readonly name: string;
  readonly values: readonly { readonly name: string; readonly value: string | number }[];
}

export type Framing = Omit<RecordLayout, "format" | "kind" | "members" | "read" | "check">;

export interface RecordType extends Prose {
  /** The class name, and the value of `kind`. */
  readonly name: string;
  readonly framing: Framing;
  readonly members: readonly RecordMember[];
  /** The rules among its members. */
  readonly view: RuleView;
}

export type RecordMember = RecordField | RecordGroup;

/** A field, or a list where its spec repeats. */
export interface RecordField extends Prose {
  readonly kind: "field";
  readonly property: string;
  readonly spec: FieldSpec;
  /** Other values are valid too, unless the spec lists them. */
  readonly enum: RecordEnum | undefined;
  /** What a constructor fills in: a required constant, or the default. */
  readonly fallback: string | number | undefined;
  /** A default for each value of an earlier property. */
  readonly defaultBy:
    { readonly property: string; readonly cases: readonly (readonly [string, string | number])[] } | undefined;
  readonly example: string | number | undefined;
}

export interface RecordGroup extends Prose {
  readonly kind: "group";
  readonly name: string;
  readonly property: string;
  /** Absent on a block that is there once or not at all. */
  readonly repeat: RepeatSpec | undefined;
  readonly fields: readonly RecordField[];
}

export function fieldsOf(members: readonly RecordMember[]): RecordField[] {
  return members.flatMap((member) => (member.kind === "field" ? [member] : member.fields));
}

/** The rules that are reported at a member. */
export function rulesOn({ view }: RecordType, member: RecordMember): readonly Rule[] {
  const rules = [...view.rules, ...view.members.flatMap(({ group }) => group?.rules ?? [])];
  // Not compared by identity, since a field is copied when it is given the values that select other layouts.
  const isSame = (other: RecordMember): boolean =>
    other.kind === member.kind && fieldsOf([other])[0]?.spec.from === fieldsOf([member])[0]?.spec.from;
  return rules.filter((rule) => isSame((rule.member as ViewMember).origin));
}

/** How records of its kind are sorted: "in ascending order of Priority for each Group". */
export function sortingOf({ framing: { ascending }, members }: RecordType): string | undefined {
  if (ascending === undefined) return undefined;
  const nameOf = (property: string): string =>
    (members.find((each) => each.property === property) as RecordField).spec.name;
  return `in ascending order of ${nameOf(ascending.by)}${ascending.per === undefined ? "" : ` for each ${nameOf(ascending.per)}`}`;
}
