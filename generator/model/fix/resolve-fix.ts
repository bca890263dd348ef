import type { SessionPolicy } from "../../../src/fix/policy.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import type { FixSource } from "../../source/fix-source.js";
import type { Layer } from "../../read/layers.js";
import { locate } from "../../source/location.js";
import { Expander } from "./expansion.js";
import { nameExports } from "./exported-names.js";
import { type Definition, FieldTable } from "./field-table.js";
import { mergeFixLayers } from "./fix-merge.js";
import type { Field, FixDictionary, Member } from "./fix-model.js";
import { resolveHistory } from "../history/resolve-history.js";
import { resolveSimulation } from "../history/simulation.js";
import type { MemberBudget } from "../member-budget.js";
import { isNode } from "../merge.js";
import { proseOf } from "../prose.js";
import { LayoutResolver } from "./resolve-layout.js";
import { resolveHeaders, resolveMessages } from "./resolve-messages.js";
import { membersOf } from "./walk.js";

const APPL_VER_ID_TAGS = [1128, 1137];

/** Merges the layers and resolves every name. The result holds only if no error was reported. */
export function resolveFix(
  layers: readonly Layer[],
  defaultId: string,
  diagnostics: Diagnostics,
  budget: MemberBudget,
  maxNesting: number,
): FixDictionary {
  const merged = mergeFixLayers(layers, diagnostics);
  const { source } = merged;
  const fields = new FieldTable(merged, diagnostics);
  const expander = new Expander(source, fields, diagnostics, budget, maxNesting);
  const layouts = new LayoutResolver(expander, fields, diagnostics);
  const headers = resolveHeaders(source, layouts);
  const [client, venue] = [headers.client.members, headers.venue.members];
  const headerMembers = { client, venue, both: [...client, ...venue] };
  const placed = resolveMessages(source, { layouts, fields, diagnostics, headerMembers });
  const messages = placed.map(({ message }) => message);
  const orders = resolveHistory(source, messages, { fields, diagnostics, headerMembers });
  const simulation = resolveSimulation(source, layers.at(-1)!.file.path, fields, diagnostics);
  const members = membersOf({ headers, messages });
  nameExports(placed, narrowEnums(members, fields), diagnostics);
  if (messages.length === 0 && !diagnostics.hasErrors)
    diagnostics.error(locate(source), "no-messages", "The dictionary has no messages.");

  const id = source.id ?? defaultId;
  const { doc, notes, erratum, ...policy } = source.session ?? {};
  return {
    ...proseOf(source),
    protocol: "fix",
    id,
    title: source.title ?? id,
    version: source.version ?? undefined,
    beginString: source.beginString ?? guessBeginString(source, members, diagnostics),
    beginStringAssumed: source.beginString == null,
    encoding: source.encoding ?? "latin1",
    policy: plainData(policy) as SessionPolicy,
    policyProse: proseOf(source.session ?? {}),
    fields: fieldsByTag(fields, members),
    headers,
    messages,
    orders,
    simulation,
  };
}

/** Of fields that share a tag, one that is in use, or else the first. */
function fieldsByTag(fields: FieldTable, members: readonly Member[]): Map<number, Field> {
  const byTag = new Map<number, Field>();
  for (const owners of [fields.all.reverse(), members]) for (const { field } of owners) byTag.set(field.tag, field);
  return byTag;
}

/** Leaves each field the values that some message allows, and gives the fields that get an enum. */
function narrowEnums(members: readonly Member[], fields: FieldTable): Definition[] {
  const listsOf = new Map<Field, Set<readonly string[]>>();
  for (const { field, values } of members) {
    if (values !== undefined) listsOf.set(field, (listsOf.get(field) ?? new Set()).add(values));
  }
  return [...listsOf].flatMap(([field, lists]) => {
    const used = new Set([...lists].flat());
    const definition = fields.of(field);
    definition.field.values = field.values.filter(({ wire }) => used.has(wire));
    return definition.field.values.length > 0 ? [definition] : [];
  });
}

function guessBeginString(source: FixSource, members: readonly Member[], diagnostics: Diagnostics): string {
  const uses = (tags: readonly number[]): boolean => members.some(({ field }) => tags.includes(field.tag));
  // ExecTransType went after FIX 4.2.
  const guess = uses(APPL_VER_ID_TAGS) ? "FIXT.1.1" : uses([20]) ? "FIX.4.2" : "FIX.4.4";
  const fault = `The dictionary does not give its BeginString. Any is read, and ${guess} is written.`;
  diagnostics.warning(
    locate(source),
    "unknown-begin-string",
    fault,
    'Set "beginString" in a JSON dictionary that extends this one.',
  );
  return guess;
}

function plainData(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(plainData);
  if (!isNode(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, item]) => (item === null ? [] : [[key, plainData(item)]])),
  );
}
