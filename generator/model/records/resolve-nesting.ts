import type { Diagnostics } from "../../source/diagnostics.js";
import { type Location, locate } from "../../source/location.js";
import type { RecordType } from "./record-model.js";
import type { Entry, RecordsSource, SourceRecord } from "./source.js";

/** Gives each record its place in a file: the records that it may lie under, and its rank in the `order`. */
export function withNesting(
  records: readonly RecordType[],
  entries: readonly Entry<SourceRecord>[],
  { order }: RecordsSource,
  diagnostics: Diagnostics,
): RecordType[] {
  const kinds = new Map(entries.map(({ name }, index) => [name, records[index]!.name]));
  const kindsOf = (names: string | readonly string[], at: Location): string[] =>
    [names].flat().flatMap((name) => {
      if (!kinds.has(name))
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
    return {
      ...record,
      framing: { ...record.framing, ...(under.length > 0 && { under }), ...(rank !== undefined && { rank }) },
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

function reachable(records: readonly RecordType[]): Set<string> {
  const reached = new Set<string>();
  for (let size = -1; size < reached.size;) {
    size = reached.size;
    for (const { name, framing } of records)
      if (framing.under?.some((kind) => reached.has(kind)) ?? true) reached.add(name);
  }
  return reached;
}
