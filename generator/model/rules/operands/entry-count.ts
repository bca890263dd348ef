import { locate } from "../../../source/location.js";
import type { Reference } from "../../fix/fix-model.js";
import type { Condition } from "../conditions/index.js";
import type { OperandKind, Step } from "../kind.js";
import { referenceLabel } from "../labels.js";
import { literalOf } from "./literal.js";

/** How many entries a group has, or how many of them meet `where`. An absent group has none. */
export interface EntryCount {
  readonly kind: "count";
  readonly sort: "number";
  readonly ref: Reference;
  readonly where: Condition | undefined;
}

export const count: OperandKind<EntryCount> = {
  keys: ["count", "where"],
  read(source, reader) {
    const group = reader.groupAt(source, "count");
    if (group === undefined) return undefined;
    const where = source["where"] === undefined || group.inEntry.read(source["where"], locate(source, "where"));
    if (where === false) return literalOf(0);
    return { kind: "count", sort: "number", ref: group.ref, where: where === true ? undefined : where };
  },
  references: ({ ref, where }, within) => [
    ref,
    ...(where === undefined ? [] : within.outward(within.condition(where))),
  ],
  english: ({ ref, where }, words) =>
    `the number of entries of ${referenceLabel(ref)}${where === undefined ? "" : ` in which ${words.statement(where)}`}`,
  code: ({ ref, where }, code) =>
    code.call("countEntries", code.field(ref), ...(where === undefined ? [] : [code.entryTest(where)])),
  value: ({ ref, where }, sample) =>
    String(sample.entries(ref).filter((entry) => where === undefined || entry.holds(where)).length),
  steps({ ref, where }, texts, sample) {
    if (where === undefined) return [{ change: ref, in: sample, texts }];
    const entries = sample.entries(ref);
    const found = entries.filter((entry) => entry.holds(where)).length;
    const flips = (wanted: boolean): Step[] =>
      entries
        .flatMap((entry) => (entry.holds(where) === wanted ? [] : [{ reach: where, wanted, in: entry }]))
        .reverse();
    return [
      ...(texts.some((text) => Number(text) < found) ? flips(false) : []),
      ...(texts.some((text) => Number(text) > found) ? [...flips(true), { addEntry: ref, in: sample }] : []),
    ];
  },
};
