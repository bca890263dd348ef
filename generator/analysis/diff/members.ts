import type { Format, Placement } from "../../../src/fix/field.js";
import { labelOf, valueLabel } from "../../model/rules/english.js";
import type { Member } from "../../model/fix/fix-model.js";
import {
  type Finding,
  HARMLESS,
  INCOMPATIBLE,
  NARROWS,
  type Versions,
  WIDENS,
  finding,
  mapVersions,
  noteFindings,
  settingFindings,
} from "./change.js";
import { closedValues, limitFindings } from "./limits.js";
import { type ValueList, valueFindings } from "./values.js";

/** Besides text, the formats that hold every value of another. */
const WIDER_FORMATS: Partial<Record<Format, readonly Format[]>> = {
  unsigned: ["int", "bigint", "decimal"],
  int: ["bigint", "decimal"],
  bigint: ["decimal"],
  boolean: ["char"],
  char: ["charList", "list"],
  charList: ["list"],
  date: ["monthYear"],
};

const PLACES: Readonly<Record<Placement, string>> = {
  body: "the body",
  header: "the header",
  either: "the header or the body",
  trailer: "the trailer",
};

/** What changed in one use of a field, leaving aside the entries of a group. */
export function memberFindings(members: Versions<Member>, elsewhere: Versions<readonly string[]>): Finding[] {
  const { before, after } = members;
  const label = labelOf(after.field);
  if ((before.group === undefined) !== (after.group === undefined))
    return [
      finding("type-changed", INCOMPATIBLE, `${label} is ${after.group ? "now" : "no longer"} a repeating group`),
    ];
  const lists = { before: valueListOf(before, elsewhere.before), after: valueListOf(after, elsewhere.after) };
  return [
    ...presenceFindings(
      label,
      mapVersions(members, ({ required }) => required),
    ),
    ...(after.group === undefined ? typeFindings(label, members) : []),
    ...valueFindings(label, lists),
    ...limitFindings(label, members),
    ...defaultFindings(label, members),
    ...placementFindings(label, members),
    ...noteFindings(
      label,
      mapVersions(members, ({ notes }) => notes),
    ),
  ];
}

export function presenceFindings(label: string, { before, after }: Versions<boolean>): Finding[] {
  if (before === after) return [];
  return [finding("presence-changed", after ? NARROWS : WIDENS, `${label} is ${after ? "now" : "no longer"} required`)];
}

function valueListOf({ field, values, open, union }: Member, elsewhere: readonly string[]): ValueList {
  return {
    values: values ?? [],
    open: open || values === undefined,
    union,
    elsewhere,
    labelOf: (wire) => valueLabel(field, wire),
  };
}

function typeFindings(label: string, members: Versions<Member>): Finding[] {
  const { before, after } = members;
  const holds = (outer: Format, { field: { format } }: Member): boolean =>
    outer === format || (outer === "text" && format !== "data") || WIDER_FORMATS[format]?.includes(outer) === true;
  // Where both versions list their values, comparing the lists is enough. A multiple-value field is the exception,
  // since its type also decides how many values it may hold.
  const isListed = [before, after].every((member) => closedValues(member) && !/list/i.test(member.field.format));
  const effect = isListed
    ? HARMLESS
    : { narrows: !holds(after.field.format, before), widens: !holds(before.field.format, after) };
  const lengthTags = mapVersions(members, ({ field }) => field.lengthField?.tag);
  return [
    ...settingFindings(
      "type-changed",
      effect,
      `The type of ${label}`,
      mapVersions(members, ({ field }) => field.type),
    ),
    ...(lengthTags.before && lengthTags.after
      ? settingFindings("type-changed", INCOMPATIBLE, `The length tag of ${label}`, lengthTags)
      : []),
  ];
}

/** A default that only one version states is taken to have held all along. */
function defaultFindings(label: string, members: Versions<Member>): Finding[] {
  const { before, after } = members;
  if (before.default === after.default) return [];
  const effect =
    before.default === undefined || after.default === undefined || before.required ? HARMLESS : INCOMPATIBLE;
  const shown = mapVersions(members, (member) => member.default && valueLabel(member.field, member.default));
  return settingFindings("default-changed", effect, `The default of ${label}`, shown);
}

function placementFindings(label: string, { before, after }: Versions<Member>): Finding[] {
  if (before.placement === after.placement) return [];
  const effect = { narrows: after.placement !== "either", widens: before.placement !== "either" };
  const text = `${label} now goes in ${PLACES[after.placement]} (was ${PLACES[before.placement]})`;
  return [finding("position-changed", effect, text)];
}
