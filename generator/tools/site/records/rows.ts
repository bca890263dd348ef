import { countOf, listOf } from "../../../../src/text/wording.js";
import type { FieldSpec, RepeatSpec } from "../../../../src/records/member.js";
import { describeColumns } from "../../../../src/records/problem.js";
import type { Prose, Reference, Rule } from "../../../model/fix/fix-model.js";
import {
  type RecordField,
  type RecordGroup,
  type RecordMember,
  type RecordType,
  rulesOn,
} from "../../../model/records/record-model.js";
import type { ViewMember } from "../../../model/records/rule-view.js";
import { referencesOf } from "../../../model/rules/references.js";
import { literal } from "../../../emit/typescript/quote.js";
import { type Outline, explained } from "../outline.js";
import { CONDITIONAL, OPTIONAL, type Presence, REQUIRED, type ShownValue, mergedProse } from "../page.js";
import { propertyAnchor } from "../paths.js";
import { rangeOf } from "./column-range.js";

export interface RecordRow extends Prose {
  readonly anchor: string;
  readonly within: readonly string[];
  readonly name: string;
  readonly property: string;
  /** Those of each entry, for a field that repeats. */
  readonly columns: readonly string[];
  readonly type: string;
  readonly presence: Presence;
  readonly facts: readonly string[];
  readonly conditions: readonly (readonly Outline[])[];
  readonly values: readonly ShownValue[];
}

/** A row for each field and group. */
export function recordRows(record: RecordType): RecordRow[] {
  const withRules = (member: RecordMember, row: RecordRow): RecordRow => {
    const choices = row.within.length === 0 ? choicesOf(record, member) : [];
    const rules = [...new Set([...rulesOn(record, member), ...choices])];
    const mayBeRequired = row.presence === OPTIONAL && rules.some(({ reason }) => reason === "required-tag-missing");
    return {
      ...row,
      ...mergedProse(row, ...rules),
      doc: row.doc,
      conditions: rules.map((rule) => explained(rule)),
      presence: mayBeRequired ? CONDITIONAL : row.presence,
    };
  };
  return record.members.flatMap((member) =>
    member.kind === "field"
      ? [withRules(member, fieldRow(member, undefined))]
      : [
          withRules(member, groupRow(member)),
          ...member.fields.map((field) => withRules(field, fieldRow(field, member))),
        ],
  );
}

/** "One of A and B is required" concerns B as much as A, which alone has the rule. */
function choicesOf({ view }: RecordType, member: RecordMember): Rule[] {
  const isMember = ({ member: named }: Reference): boolean => (named as ViewMember).origin.property === member.property;
  return view.rules.filter(({ kind, expect }) => kind === "choice" && referencesOf(expect).some(isMember));
}

function groupRow(group: RecordGroup): RecordRow {
  const { name, property, repeat, fields } = group;
  const lastOf = ({ to, stride = 0 }: FieldSpec): number => to + stride * ((repeat?.slots ?? 1) - 1);
  const specs = fields.map(({ spec }) => spec);
  return {
    ...mergedProse(group),
    anchor: propertyAnchor(property),
    within: [],
    name,
    property,
    columns: [rangeOf({ from: Math.min(...specs.map(({ from }) => from)), to: Math.max(...specs.map(lastOf)) })],
    type: "group",
    presence: (repeat?.min ?? 0) > 0 ? REQUIRED : OPTIONAL,
    facts: repeat === undefined ? ["These fields are there together, or not at all."] : repeatFacts(repeat),
    conditions: [],
    values: [],
  };
}

function fieldRow(field: RecordField, group: RecordGroup | undefined): RecordRow {
  const { spec, property, enum: named } = field;
  const nameOf = (value: string | number): string | undefined =>
    named?.values.find((each) => each.value === value)?.name;
  const values = spec.values ?? named?.values.map(({ value }) => value) ?? [];
  return {
    ...mergedProse(field),
    anchor: propertyAnchor(group === undefined ? property : `${group.property}.${property}`),
    within: group === undefined ? [] : [group.name],
    name: spec.name,
    property,
    columns: columnsOf(spec, spec.repeat ?? group?.repeat),
    conditions: [],
    type: spec.type,
    presence: (spec.repeat === undefined ? spec.required === true : spec.repeat.min > 0) ? REQUIRED : OPTIONAL,
    facts: [...valueFacts(field), ...spellingFacts(spec), ...(spec.repeat ? repeatFacts(spec.repeat) : [])],
    values: values.map((value) => ({ wire: String(value), name: nameOf(value) === value ? undefined : nameOf(value) })),
  };
}

const MOST_ENTRIES_LISTED = 20;

function columnsOf({ from, to, stride = 0 }: FieldSpec, repeat: RepeatSpec | undefined): string[] {
  const at = (index: number): string => rangeOf({ from: from + index * stride, to: to + index * stride });
  const length = repeat?.slots ?? 1;
  return length > MOST_ENTRIES_LISTED
    ? [at(0), at(1), "…", at(length - 1)]
    : Array.from({ length }, (_, index) => at(index));
}

function repeatFacts({ min, slots, count }: RepeatSpec): string[] {
  const range = min === slots ? "Exactly" : min === 0 ? "Up to" : `${min} to`;
  return [
    `${range} ${countOf(slots, "entry", "entries")}.`,
    ...(count === undefined ? [] : [`${count.name}, in ${describeColumns(count)}, counts them.`]),
  ];
}

function valueFacts({ spec, enum: named, fallback, defaultBy }: RecordField): string[] {
  const cases = defaultBy?.cases.map(([when, value]) => `${literal(value)} for ${literal(when)}`) ?? [];
  return [
    named !== undefined && spec.values === undefined && "Other values are valid too.",
    spec.except !== undefined && `Not ${listOf(spec.except.map(literal), "or")}, which would make it another record.`,
    fallback !== undefined && (spec.required ? "The constructor fills it in." : `When blank, ${literal(fallback)}.`),
    defaultBy !== undefined && `When blank, it follows ${defaultBy.property}: ${listOf(cases, "and")}.`,
    spec.nullable === true && "May be null, written as a blank or an empty cell.",
    spec.ignored === true && "Not validated: what is not valid reads as a blank.",
    spec.secret === true && "A secret: masked in logs and in the decoder.",
  ].filter((fact) => fact !== false);
}

function spellingFacts({ pattern, also, decimals, sign, anySign, shortFraction, quoted, stride }: FieldSpec): string[] {
  return [
    pattern !== undefined && `Written as ${pattern}.`,
    also !== undefined && `May also be ${listOf(also, "or")}.`,
    decimals !== undefined && decimals > 0 && `Has ${countOf(decimals, "implied decimal")}.`,
    sign === "leading" && "May start with a minus.",
    sign === "overpunch" && "The sign is overpunched on the last digit.",
    typeof sign === "number" && `The sign is in column ${sign}.`,
    anySign === true && "Any sign but a minus means plus.",
    shortFraction === true && "The line may end among the decimals.",
    quoted === true && "Written in quotes.",
    stride !== undefined && stride > 0 && `Repeats every ${stride === 1 ? "column" : `${stride} columns`}.`,
  ].filter((fact) => fact !== false);
}
