import type { FieldSpec, RepeatSpec } from "../../../src/records/member.js";
import { describeColumns } from "../../../src/records/problem.js";
import { type RecordField, type RecordMember, fieldsOf } from "../../model/records/record-model.js";
import {
  type Finding,
  HARMLESS,
  INCOMPATIBLE,
  type Versions,
  finding,
  insideGroup,
  mapVersions,
  noteFindings,
  settingFindings,
} from "./change.js";
import { presenceFindings } from "./members.js";
import { renaming } from "./names.js";
import { pairBy } from "./pairing.js";
import { type ValueList, valueFindings } from "./values.js";

/** How a value is written. Neither side can read the other after a change to one of these. */
const NOTATION = {
  type: "The type",
  decimals: "The number of implied decimals",
  sign: "The sign",
  pattern: "The pattern",
} as const;

/** Each lets more texts through. */
const TOLERANCES = ["anySign", "shortFraction", "ignored"] as const;

const nameOf = (member: RecordMember): string => (member.kind === "field" ? member.spec.name : member.name);
const repeatOf = (member: RecordMember): RepeatSpec | undefined =>
  (member.kind === "field" ? member.spec : member).repeat;

function placeOf(member: RecordMember): string {
  const specs = fieldsOf([member]).map(({ spec }) => spec);
  return describeColumns({
    from: Math.min(...specs.map(({ from }) => from)),
    to: Math.max(...specs.map(({ to }) => to)),
  });
}

export function recordMemberFindings(members: Versions<readonly RecordMember[]>): Finding[] {
  const { pairs, added, removed } = pairBy(
    members,
    (member) => `${member.kind} ${nameOf(member)}`,
    (member) => `${member.kind} ${placeOf(member)}`,
  );
  const at = (member: RecordMember, findings: Finding[]): Finding[] =>
    findings.map((found) => ({ ...found, field: { name: nameOf(member) } }));
  return [
    ...added.flatMap((member) => at(member, [addition(member)])),
    ...removed.flatMap((member) =>
      at(member, [finding("field-removed", INCOMPATIBLE, `${nameOf(member)} is gone from ${placeOf(member)}`)]),
    ),
    ...pairs.flatMap((pair) => {
      const { before, after } = pair;
      const label = nameOf(after);
      const own = [
        ...(nameOf(before) === label
          ? renaming(
              `The property for ${label}`,
              mapVersions(pair, ({ property }) => property),
            )
          : renaming(`The ${after.kind} at ${placeOf(after)}`, mapVersions(pair, nameOf))),
        ...repeatFindings(label, mapVersions(pair, repeatOf)),
        ...noteFindings(
          label,
          mapVersions(pair, ({ notes }) => notes),
        ),
      ];
      if (before.kind === "field" && after.kind === "field")
        return at(after, [...own, ...fieldFindings(label, { before, after })]);
      return [
        ...at(after, own),
        ...insideGroup(label, recordMemberFindings(mapVersions(pair, (group) => fieldsOf([group])))),
      ];
    }),
  ];
}

/** To an old reader the field is filler; a record that grows for it is a change of its own. */
function addition(member: RecordMember): Finding {
  const required = (repeatOf(member)?.min ?? 0) > 0 || (member.kind === "field" && member.spec.required === true);
  const text = `${nameOf(member)} is a new ${required ? "required" : "optional"} ${member.kind} at ${placeOf(member)}`;
  return finding("field-added", { narrows: required, widens: false }, text);
}

function repeatFindings(label: string, repeats: Versions<RepeatSpec | undefined>): Finding[] {
  const { before, after } = repeats;
  if (before === undefined && after === undefined) return [];
  if (before === undefined || after === undefined)
    return [finding("type-changed", INCOMPATIBLE, `${label} ${after === undefined ? "no longer" : "now"} repeats`)];
  const effect = {
    narrows: after.min > before.min || after.slots < before.slots,
    widens: after.min < before.min || after.slots > before.slots,
  };
  const counts = mapVersions({ before, after }, ({ count }) => count && describeColumns(count));
  return [
    ...settingFindings(
      "limits-changed",
      effect,
      `The number of entries of ${label}`,
      mapVersions({ before, after }, ({ min, slots }) => `${min} to ${slots}`),
    ),
    ...settingFindings("position-changed", INCOMPATIBLE, `The place of the count of ${label}`, counts),
  ];
}

function fieldFindings(label: string, fields: Versions<RecordField>): Finding[] {
  const specs = mapVersions(fields, ({ spec }) => spec);
  const defaults = mapVersions(fields, defaultOf);
  const isStated = defaults.before !== undefined && defaults.after !== undefined;
  return [
    ...settingFindings("position-changed", INCOMPATIBLE, label, mapVersions(specs, positionOf)),
    ...presenceFindings(
      label,
      mapVersions(specs, ({ required }) => required === true),
    ),
    ...notationFindings(label, specs),
    ...valueFindings(label, mapVersions(fields, valueListOf)),
    ...valueFindings(
      label,
      mapVersions(specs, ({ also = [] }) => ({ values: also, open: false, labelOf: String })),
    ),
    ...settingFindings("default-changed", isStated ? INCOMPATIBLE : HARMLESS, `The default of ${label}`, defaults),
    ...pairBy(
      mapVersions(fields, (field) => field.enum?.values ?? []),
      ({ value }) => value,
    ).pairs.flatMap((pair) =>
      renaming(
        `The value ${pair.after.value} of ${label}`,
        mapVersions(pair, ({ name }) => name),
      ),
    ),
  ];
}

function positionOf(spec: FieldSpec): string {
  return `at ${describeColumns(spec)}${spec.stride ? `, repeated every ${spec.stride}` : ""}`;
}

function notationFindings(label: string, specs: Versions<FieldSpec>): Finding[] {
  const notation = (Object.keys(NOTATION) as (keyof typeof NOTATION)[]).flatMap((key) =>
    settingFindings(
      "type-changed",
      INCOMPATIBLE,
      `${NOTATION[key]} of ${label}`,
      mapVersions(specs, (spec) => spec[key]),
    ),
  );
  const tolerances = TOLERANCES.flatMap((key) => {
    const flags = mapVersions(specs, (spec) => spec[key] === true);
    return settingFindings("type-changed", { narrows: flags.before, widens: flags.after }, `${key} on ${label}`, flags);
  });
  return [...notation, ...tolerances];
}

function valueListOf({ spec, enum: names }: RecordField): ValueList {
  const labelOf = (text: string): string => {
    const name = names?.values.find(({ value }) => String(value) === text)?.name;
    return name === undefined ? text : `${name} (${text})`;
  };
  const values = spec.values ?? names?.values.map(({ value }) => value) ?? [];
  return { values: values.map(String), open: spec.values === undefined, labelOf };
}

function defaultOf({ spec, fallback, defaultBy }: RecordField): string | number | undefined {
  if (defaultBy === undefined) return spec.required === true ? undefined : fallback;
  return defaultBy.cases
    .map(([key, value]) => `${value} for ${key}`)
    .sort()
    .join(", ");
}
