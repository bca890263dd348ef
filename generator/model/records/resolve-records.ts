import { type Mark, type RecordFormat, marksOf } from "../../../src/records/layout.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import type { Layer } from "../../read/layers.js";
import { locate } from "../../source/location.js";
import { groupBy } from "../../source/group-by.js";
import type { MemberBudget } from "../member-budget.js";
import { proseOf } from "../prose.js";
import { placeOf } from "./columns.js";
import { type RecordType, type RecordsDictionary, fieldsOf } from "./record-model.js";
import { nameTypes, nameValues } from "./record-names.js";
import { withNesting } from "./resolve-nesting.js";
import { resolveRecord } from "./resolve-record.js";
import { SessionResolver } from "./resolve-session.js";
import { type Entry, type RecordsSource, type SourceRecord, entriesOf, mergeRecordLayers } from "./source.js";

/** Merges the layers and places every field. The result holds only if no error was reported. */
export function resolveRecords(
  layers: readonly Layer[],
  defaultId: string,
  diagnostics: Diagnostics,
  budget: MemberBudget,
): RecordsDictionary {
  const { source, id = defaultId } = mergeRecordLayers(layers);
  const [recordEntries, enumEntries] = [entriesOf(source.records), entriesOf(source.enums)];
  const names = nameTypes(recordEntries, enumEntries, diagnostics);
  const enums = new Map(
    enumEntries.map((entry) => [entry.name, { name: names.get(entry)!, values: nameValues(entry.node, diagnostics) }]),
  );
  for (const { name, at } of enumEntries)
    if (enums.get(name)!.values.length === 0) diagnostics.error(at, "invalid-value", `${name} has no values.`);
  const format = formatOf(source, id, diagnostics);
  const placed = recordEntries.map((entry) =>
    resolveRecord(entry, names.get(entry)!, { source, format, enums, diagnostics, budget }),
  );
  const records = withNesting(placed, recordEntries, source, diagnostics);
  const [, spare] = recordEntries.filter(({ node }) => node.otherTypes === true);
  if (spare !== undefined) diagnostics.error(spare.at, "ambiguous-record", "Only one record can take the other types.");
  if (records.length === 0 && !diagnostics.hasErrors)
    diagnostics.error(locate(source), "no-messages", "The dictionary has no records.");
  checkDistinct(records, recordEntries, diagnostics);
  const used = new Set(records.flatMap(({ members }) => fieldsOf(members).map((field) => field.enum)));
  const byType = groupBy(records, typeKeyOf);
  const byName = new Map(recordEntries.map(({ name }, index) => [name, records[index]!]));
  const session = source.session && new SessionResolver(source.session, byName, diagnostics);
  return {
    ...proseOf(source),
    protocol: "records",
    id,
    title: source.title ?? id,
    version: source.version ?? undefined,
    format: session ? { ...format, session: session.rules() } : format,
    ...(session && { simulation: session.simulation() }),
    enums: [...enums.values()].filter((each) => used.has(each)),
    records: records.map((record) => withoutSelectedValues(record, byType.get(typeKeyOf(record))!)),
  };
}

function formatOf(source: RecordsSource, id: string, diagnostics: Diagnostics): RecordFormat {
  const { delimiter, typeAt } = source;
  return {
    id,
    ...(delimiter != null && { delimiter }),
    typeAt:
      delimiter != null || typeAt == null
        ? { from: 1, to: 1 }
        : placeOf({ name: "The type", node: typeAt, at: locate(typeAt) }, 1, 0, diagnostics),
    padding: source.padding ?? "zeros",
    positiveSign: source.positiveSign ?? " ",
    firstYear: source.firstYear ?? 1970,
    ...(source.extensible === true && { extensible: true }),
    ...(source.terminated === true && { terminated: true }),
  };
}

/** Two layouts clash where they have marks in the same columns, and a value in common in each. */
function checkDistinct(
  records: readonly RecordType[],
  entries: readonly Entry<SourceRecord>[],
  diagnostics: Diagnostics,
): void {
  const marks = records.map(({ framing }) => marksOf(framing));
  const shares = (mark: Mark, other: Mark): boolean =>
    mark.from === other.from && mark.to === other.to && mark.values.some((value) => other.values.includes(value));
  const keysOf = ({ from, to, values }: Mark): string[] => values.map((value) => `${from} ${to} ${value}`);
  const holders = groupBy(
    marks.flatMap((own, index) =>
      (own.length === 0 && records[index]!.framing.otherTypes !== true ? [""] : own.flatMap(keysOf)).map((key) => ({
        key,
        index,
      })),
    ),
    ({ key }) => key,
  );
  const holderCount = (keys: readonly string[]): number => keys.reduce((sum, key) => sum + holders.get(key)!.length, 0);
  for (const [index, own] of marks.entries()) {
    if (own.length === 0 && records[index]!.framing.role !== "header") continue;
    // A layout that clashes with this one shares all its marks, so only those with its rarest mark are compared.
    const [rarest = [""]] = own.map(keysOf).sort((a, b) => holderCount(a) - holderCount(b));
    const isTwin = ({ index: candidate }: { index: number }): boolean =>
      marks[candidate]!.length === own.length &&
      own.every((mark) => marks[candidate]!.some((other) => shares(mark, other)));
    const twin = rarest.reduce((first, key) => Math.min(first, holders.get(key)!.find(isTwin)?.index ?? first), index);
    if (twin < index) {
      const fault = `A line of ${entries[index]!.name} could as well be one of ${entries[twin]!.name}.`;
      diagnostics.error(entries[index]!.at, "ambiguous-record", fault, 'Give it another "type", or a "select".');
    }
  }
}

function typeKeyOf({ framing }: RecordType): string {
  return JSON.stringify([framing.prefix, framing.type?.values[0]]);
}

/** A layout without `select` takes what no other of its type selects, and must not be written with such a value. */
function withoutSelectedValues(record: RecordType, ofItsType: readonly RecordType[]): RecordType {
  const { type, select } = record.framing;
  if (type === undefined || select !== undefined) return record;
  const taken = ofItsType.flatMap(({ framing: other }) => (other.select?.length === 1 ? other.select : []));
  const members = record.members.map((member) => {
    if (member.kind !== "field") return member;
    const except = taken.flatMap(({ from, to, values }) =>
      from === member.spec.from && to === member.spec.to ? values : [],
    );
    return except.length === 0 ? member : { ...member, spec: { ...member.spec, except } };
  });
  return { ...record, members };
}
