import type { Placement } from "../../../src/fix/field.js";
import { type Limits, limitChecks } from "../../../src/fix/values/limits.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import type { SourceMember } from "../../source/fix-source.js";
import { locate, locateKey } from "../../source/location.js";
import type { Definition, FieldTable, Writable } from "./field-table.js";
import { isList } from "../../source/field-types.js";
import type { Group, Member } from "./fix-model.js";
import { groupPropertyName } from "../../source/names.js";
import { proseOf } from "../prose.js";
import { LIMIT_KEYS, NO_LIMITS, leavesNothing, resolveEntries, resolveLimits } from "../limits/resolve-limits.js";
import { unionFits } from "../../source/unions.js";
import { wireText } from "../../source/value-syntax.js";

const GROUP_KEYS = ["entries", "detached", "rules"] as const;
const VALUE_KEYS = ["values", "const", "default", "example", "open", ...LIMIT_KEYS] as const;

export interface MemberPlace {
  readonly required: boolean;
  readonly placement: Placement;
  readonly component: string | undefined;
  readonly group: Group | undefined;
}

/** A component's line is the same member in every message, but for its place. */
const resolvedLines = new WeakMap<SourceMember, Member>();

/** One use of a field: its values and limits here. */
export function resolveMember(
  definition: Definition,
  source: SourceMember,
  place: MemberPlace,
  fields: FieldTable,
  diagnostics: Diagnostics,
): Writable<Member> {
  let known = resolvedLines.get(source);
  if (known?.field !== definition.field || known.required !== place.required || known.group !== place.group)
    resolvedLines.set(source, (known = resolveLine(definition, source, place, fields, diagnostics)));
  const member: Writable<Member> = { ...known };
  member.placement = place.placement;
  member.component = place.component;
  return member;
}

function resolveLine(
  definition: Definition,
  source: SourceMember,
  place: MemberPlace,
  fields: FieldTable,
  diagnostics: Diagnostics,
): Writable<Member> {
  const { field } = definition;
  const isGroup = place.group !== undefined;
  for (const key of isGroup ? VALUE_KEYS : GROUP_KEYS) {
    if (source[key] == null || (key === "rules" && source.rules!.length === 0)) continue;
    const fault = isGroup
      ? `${field.name} is a group, and takes no "${key}".`
      : `${field.name} has no "fields", so it is no group and takes no "${key}".`;
    diagnostics.error(
      locateKey(source, key),
      "misplaced-key",
      fault,
      isGroup ? 'Bound the count with "entries".' : undefined,
    );
  }
  const { doc, notes, errata } = proseOf(source);
  const { required, placement, component, group } = place;
  // Without spreads, all members have one shape, which makes their copies many times cheaper.
  const member: Writable<Member> = {
    doc,
    notes,
    errata,
    required,
    placement,
    component,
    group,
    field,
    property: isGroup && definition.source.property == null ? groupPropertyName(field.name) : definition.property,
    values: undefined,
    open: false,
    union: undefined,
    constant: undefined,
    default: undefined,
    example: undefined,
    limits: isGroup
      ? countLimits(definition, source, diagnostics)
      : resolveLimits(source, definition.limits, field.name, field.format, diagnostics),
  };
  if (!isGroup) resolveMemberValues(member, definition, source, fields, diagnostics);
  return member;
}

/** A count field with values, such as NoSides, bounds the group. */
function countLimits({ wires, field }: Definition, source: SourceMember, diagnostics: Diagnostics): Limits {
  if (source.entries != null) {
    const limits = resolveEntries(source.entries);
    if (leavesNothing(limits))
      diagnostics.error(
        locate(source, "entries"),
        "invalid-limit",
        `The bounds on ${field.name} leave no valid count.`,
      );
    return limits;
  }
  const counts = wires?.map(Number).sort((a, b) => a - b);
  return counts?.every((count) => Number.isInteger(count) && count >= 0)
    ? { min: String(counts[0]), max: String(counts.at(-1)) }
    : NO_LIMITS;
}

function resolveMemberValues(
  member: Writable<Member>,
  definition: Definition,
  source: SourceMember,
  fields: FieldTable,
  diagnostics: Diagnostics,
): void {
  const { values } = source;
  const isOpenField = source.open ?? definition.open;
  const wireOf = (owner: Pick<SourceMember, "const" | "default">, key: "const" | "default"): string | undefined =>
    owner[key] == null ? undefined : fields.wireOf(definition, owner[key], locate(owner, key), isOpenField);
  const only = wireOf(source, "const");
  const narrowed = values?.flatMap(
    (value, index) => fields.wireOf(definition, value, locate(values, index), isOpenField) ?? [],
  );
  member.values = only !== undefined ? [only] : narrowed === undefined ? definition.wires : [...new Set(narrowed)];
  const open = only === undefined && (source.open ?? (narrowed === undefined && isOpenField));
  member.open = open !== false;
  if (unionFits(open, member.field.format)) member.union = member.values && open;
  else if (typeof open === "string")
    diagnostics.error(locate(source, "open"), "invalid-value", `${member.field.name} cannot hold a ${open}.`);
  member.constant = member.required ? only : undefined;
  member.default = wireOf(source.default === undefined ? definition.source : source, "default");

  const example = source.example ?? definition.source.example;
  if (example != null)
    member.example = definition.field.values.find(({ name }) => name === example)?.wire ?? wireText(example);
  const stated = [
    ["const", only],
    ["example", source.example == null ? undefined : member.example],
  ] as const;
  for (const [key, wire] of stated) {
    const broken =
      wire === undefined || isList(member.field.format)
        ? undefined
        : limitChecks(member.limits).find(({ holds }) => !holds(wire));
    if (broken !== undefined)
      diagnostics.error(
        locate(source, key),
        "invalid-value",
        `${member.field.name} must ${broken.demand}, which "${wire}" does not.`,
      );
  }
}
