import type { Diagnostics } from "../../source/diagnostics.js";
import { type Location, locate, locateKey } from "../../source/location.js";
import type { Framing, RecordType } from "./record-model.js";
import type { Entry, RecordsSource, SourceRecord } from "./source.js";

/** Gives each record its place in a file: what it may lie under, its rank in the `order`, and what it is sorted by. */
export function withNesting(
  records: readonly RecordType[],
  entries: readonly Entry<SourceRecord>[],
  { order, records: declared }: RecordsSource,
  diagnostics: Diagnostics,
): RecordType[] {
  const kinds = new Map(entries.map(({ name }, index) => [name, records[index]!.name]));
  const kindsOf = (names: string | readonly string[], at: Location): string[] =>
    [names].flat().flatMap((name) => {
      // An overlay may remove a record that its base gives a place.
      if (!kinds.has(name) && declared?.[name] !== null)
        diagnostics.error(at, "unknown-message", `There is no record ${name}.`, { name, among: kinds.keys() });
      return kinds.get(name) ?? [];
    });
  const ranks = new Map<string, number>();
  for (const [rank, names] of (order ?? []).entries()) {
    for (const kind of kindsOf(names, locate(order!, rank))) {
      if (ranks.has(kind)) diagnostics.error(locate(order!, rank), "invalid-value", `${kind} is in the order twice.`);
      ranks.set(kind, rank);
    }
  }
  const nested = records.map((record, index): RecordType => {
    const { node } = entries[index]!;
    const under = node.under == null ? [] : kindsOf(node.under, locate(node, "under"));
    const rank = ranks.get(record.name);
    const ascending = ascendingOf(record, node, diagnostics);
    return {
      ...record,
      framing: {
        ...record.framing,
        ...(under.length > 0 && { under }),
        ...(rank !== undefined && { rank }),
        ...(ascending && { ascending }),
      },
    };
  });
  const reached = reachable(nested);
  for (const [index, { name }] of nested.entries())
    if (!reached.has(name))
      diagnostics.error(
        locate(entries[index]!.node, "under"),
        "invalid-value",
        `The records above ${name} lead round in a circle.`,
      );
  return nested;
}

function ascendingOf({ members }: RecordType, node: SourceRecord, diagnostics: Diagnostics): Framing["ascending"] {
  const singles = members.flatMap((member) => (member.kind === "field" && !member.spec.repeat ? [member] : []));
  const [by, per] = (["ascendingBy", "per"] as const).map((key) => {
    const name = node[key];
    const field = singles.find(({ spec }) => spec.name === name);
    if (name != null && field === undefined)
      diagnostics.error(locate(node, key), "unknown-field", `This record has no single field "${name}".`, {
        name,
        among: () => singles.map(({ spec }) => spec.name),
      });
    return field;
  });
  if (node.per != null && node.ascendingBy == null)
    diagnostics.error(locateKey(node, "per"), "misplaced-key", '"per" needs "ascendingBy".');
  if (by !== undefined && by.spec.type !== "integer")
    diagnostics.error(
      locate(node, "ascendingBy"),
      "invalid-value",
      `Records ascend by an integer, but ${by.spec.name} is ${by.spec.type}.`,
    );
  return by && { by: by.property, ...(per && { per: per.property }) };
}

function reachable(records: readonly RecordType[]): Set<string> {
  const reached = new Set<string>();
  for (let size = -1; size < reached.size;) {
    size = reached.size;
    for (const { name, framing } of records)
      if (framing.under?.some((kind) => reached.has(kind)) ?? true) reached.add(name);
  }
  return reached;
}
