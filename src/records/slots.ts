import { countOf, quoteValue } from "../text/wording.js";
import { entryCountFault } from "./values/expectation.js";
import type { RecordLayout, Values } from "./layout.js";
import { type Field, type Member, type Repeat, isGroup, pathOf } from "./member.js";
import { type RecordProblem, recordProblem } from "./problem.js";

/** One place in a line, and what a record has for it. */
export interface Slot {
  readonly field: Field;
  readonly index: number;
  readonly path: string;
  readonly value: unknown;
  /** False past the last entry of a list. */
  readonly used: boolean;
}

/** Every place of a layout, in the same order whatever the values. Lists of the wrong shape add to `problems`. */
export function slotsOf(layout: RecordLayout, values: object, problems: RecordProblem[] = []): Slot[] {
  return Object.values(layout.members).flatMap((member) => {
    const value = (values as Values)[member.property];
    if (member.repeat !== undefined) return repeatedSlots(member, member.repeat, entriesOf(member, value, problems));
    return [{ field: member as Field, index: 0, path: member.property, value, used: true }];
  });
}

function repeatedSlots(owner: Member, { count, slots: length }: Repeat, entries: readonly unknown[]): Slot[] {
  const slots: Slot[] = count
    ? [{ field: count, index: 0, path: owner.property, value: entries.length, used: true }]
    : [];
  for (let index = 0; index < length; index++) {
    const entry = entries[index];
    for (const field of isGroup(owner) ? Object.values(owner.fields) : [owner]) {
      const value = isGroup(owner) ? (entry as Values | null | undefined)?.[field.property] : entry;
      slots.push({ field, index, path: pathOf(owner, index, field), value, used: index < entries.length });
    }
  }
  return slots;
}

function entriesOf(member: Member, value: unknown, problems: RecordProblem[]): readonly unknown[] {
  const { name, property } = member;
  const place = { field: name, path: property };
  if (isGroup(member) && member.single) return value === undefined ? [] : [value];
  if (value !== undefined && !Array.isArray(value)) {
    problems.push(
      recordProblem("incorrect-data-format", `${name} is ${quoteValue(value)}, which is not an array`, place),
    );
    return [];
  }
  const entries: readonly unknown[] = value ?? [];
  const fault = entryCountFault(member.repeat!, entries.length);
  if (fault !== undefined) {
    const text = `${name} has ${countOf(entries.length, "entry", "entries")}, ${fault}`;
    problems.push(recordProblem("incorrect-entry-count", text, place));
  }
  return entries;
}
