import type { Field } from "../field.js";
import type { Values } from "../layout.js";
import { keepUnknown, readDisplaced, readUnknownRun } from "./read-strays.js";
import { END } from "./no-tag.js";
import type { Reader } from "./reader.js";
import type { Scope } from "../report.js";
import { checkCount } from "../values/value-checks.js";
import { countOf } from "../../text/wording.js";

/** Up to this count, room for the entries is made at once. */
const MAX_EXPECTED_ENTRIES = 128;

/** A group whose count has been read, and whose entries come later. */
export interface DetachedGroup {
  readonly field: Field;
  readonly scope: Scope;
  readonly count: number | string;
  readonly entries: Values[];
}

/** The count only says what to expect. Entries are found by their first field, so a huge count costs nothing. */
export function readGroup(reader: Reader, field: Field): Values[] {
  const count = reader.count(field);
  reader.settle();
  if (field.detached === true) {
    const entries: Values[] = [];
    (reader.detached ??= []).push({ field, scope: reader.report.scope, count, entries });
    return entries;
  }
  const entries = new Array<Values>(typeof count === "number" && count <= MAX_EXPECTED_ENTRIES ? count : 0);
  const found = readEntries(reader, field, entries, 0, count);
  if (found !== count) entries.length = found;
  compareCount(reader, field, count, found);
  return entries;
}

/** Reads entries of a detached group if the tag at hand starts one. */
export function readDetachedEntries(reader: Reader): boolean {
  const group = reader.detached?.findLast(({ field, scope }) => {
    return scope === reader.report.scope && field.entry!.firstTag === reader.tag;
  });
  if (group !== undefined) readEntries(reader, group.field, group.entries, group.entries.length, group.count);
  return group !== undefined;
}

export function compareDetachedCounts(reader: Reader): void {
  for (const { field, scope, count, entries } of reader.detached ?? []) {
    reader.report.scope = scope;
    compareCount(reader, field, count, entries.length);
  }
}

function compareCount(reader: Reader, field: Field, count: number | string, found: number): void {
  if (count !== found) {
    const fault = `${field.label} is ${count}, but the group has ${countOf(found, "entry", "entries")}`;
    reader.report.fault("incorrect-group-count", field, fault);
  } else if (field.restricted) checkCount(reader.report, field, found);
}

/** Puts entries after the `known` ones, and gives the number that there are then. */
function readEntries(reader: Reader, field: Field, entries: Values[], known: number, count: number | string): number {
  const { report } = reader;
  const outer = report.scope;
  const scope = report.enter(field);
  const { layout } = scope;
  let found = known;
  for (;;) {
    const moreDue = found < (count as number);
    const step = reader.tag === layout.firstTag && moreDue ? "start" : nextStep(reader, scope, moreDue);
    if (step === "leave") break;
    if (step === "start-wrongly") {
      const first = layout.fields[0]!.label;
      report.add(
        "group-out-of-order",
        field.tag,
        outer.pathTo(field.property),
        `Each entry of ${field.label} must start with ${first}`,
      );
    }
    if (step !== "resume") {
      scope.index = found;
      entries[found++] = scope.values = layout.create();
    }
    if (scope.values === undefined) continue;
    const before = reader.at;
    layout.read(reader, scope.values);
    // Data without its length starts an entry, but is not read by it.
    if (step !== "resume" && reader.at === before) readDisplaced(reader);
  }
  report.scope = outer;
  return found;
}

/** What to do at a field that the entry at hand did not take. */
function nextStep(reader: Reader, scope: Scope, moreDue: boolean): "start" | "start-wrongly" | "resume" | "leave" {
  const { tag } = reader;
  if (tag === END) return "leave";
  const { layout, values } = scope;
  const owner = layout.ownerOf(tag);
  if (owner === undefined) {
    if (belongsOutside(reader, scope, "anywhere")) return "leave";
    const unknown = readUnknownRun(reader);
    const withinGroup = values !== undefined && layout.ownerOf(reader.tag) !== undefined;
    keepUnknown(withinGroup ? values : reader.message, unknown);
    return "resume";
  }
  if (values !== undefined && readDetachedEntries(reader)) return "resume";
  if (!moreDue && belongsOutside(reader, scope, "directly")) return "leave";
  if (tag === layout.firstTag) return "start";
  const startsAfresh =
    values === undefined || (layout.byTag(tag) !== undefined && values[owner.property] !== undefined);
  if (startsAfresh && (moreDue || values === undefined)) return "start-wrongly";
  readDisplaced(reader);
  return "resume";
}

function belongsOutside(reader: Reader, scope: Scope, how: "directly" | "anywhere"): boolean {
  const { tag } = reader;
  for (let outer = scope.parent; outer !== undefined; outer = outer.parent) {
    if ((how === "anywhere" ? outer.layout.ownerOf(tag) : outer.layout.byTag(tag)) !== undefined) return true;
  }
  return how === "anywhere" && reader.route.isKnown(tag);
}
