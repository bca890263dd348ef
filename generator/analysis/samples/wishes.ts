import type { Condition, Layout, Member, Message } from "../../model/fix/fix-model.js";
import { type Draft, type Place, bodyOf, entriesOf, headerOf, memberWithTag, put } from "./draft.js";
import { holds } from "./evaluate.js";
import type { Filler } from "./filler.js";
import { breachesOf, demand, wish } from "./search.js";
import { toText } from "./wire-values.js";

/** Keeps the draft clear of the values that select another layout of its type. */
export function avoidRivals(draft: Draft, filler: Filler, message: Message, rivals: readonly Message[]): void {
  for (const rival of rivals) {
    const selected = selectionOf(rival, message);
    if (selected !== undefined) wish(draft, filler, "", { kind: "not", of: selected });
  }
}

/** Works in each given value that the message allows along with those before it. */
export function keepGiven(draft: Draft, filler: Filler, given: object): void {
  for (const [property, value] of Object.entries(given)) {
    const place = [bodyOf(draft), headerOf(draft)].find(({ layout }) => withProperty(layout, property) !== undefined);
    if (place !== undefined) wishValue(filler, place, withProperty(place.layout, property)!, value);
  }
}

/** The condition on `message` under which a decoder would take it for `rival`, another layout of its type. */
function selectionOf(rival: Message, message: Message): Condition | undefined {
  const tests: Condition[] = [];
  for (const { member: selector, values } of rival.select) {
    const member = memberWithTag(message, selector.field.tag);
    if (member === undefined) return undefined;
    tests.push({ kind: "is", ref: { member, scope: 0 }, values });
  }
  return tests.length === 0 ? undefined : { kind: "all", of: tests };
}

function withProperty(layout: Layout, property: string): Member | undefined {
  return layout.members.find((member) => member.property === property);
}

function wishValue(filler: Filler, place: Place, member: Member, value: unknown): void {
  if (member.group !== undefined) return Array.isArray(value) ? wishEntries(filler, place, member, value) : undefined;
  const text = toText(member, value);
  if (text === undefined) return;
  if (!filler.allows(place, member, text)) return keepIfWaived(place, member, text);
  const { contents } = place;
  const { tag } = member.field;
  if (!wish(place.draft, filler, place.path, { kind: "is", ref: { member, scope: 0 }, values: [text] })) return;
  // An equal number may be spelt with other zeros.
  const equal = contents.get(tag)!;
  contents.set(tag, text);
  if (equal !== text && breachesOf(place.draft).length > 0) contents.set(tag, equal);
}

/** A rejection repeats the very value that was wrong. */
function keepIfWaived(place: Place, member: Member, text: string): void {
  const { draft, path, layout, contents } = place;
  const waiver = layout.rules.find(
    (rule) => rule.kind === "waiver" && rule.member === member && (rule.when === undefined || holds(rule.when, place)),
  );
  if (waiver === undefined || text === "" || text.includes("\x01")) return;
  const before = contents.get(member.field.tag);
  contents.set(member.field.tag, text);
  if (breachesOf(draft).length > 0) return put(contents, member.field.tag, before);
  demand(draft, path, { kind: "is", ref: { member, scope: 0 }, values: [text] });
  if (waiver.when !== undefined) demand(draft, path, waiver.when);
}

/** The rules may ask for more entries than were given, so the count is only a floor. */
function wishEntries(filler: Filler, place: Place, group: Member, entries: readonly unknown[]): void {
  const ref = { member: group, scope: 0 };
  const hasCount = (limits: { min: string } | { max: string }): boolean =>
    wish(place.draft, filler, place.path, { kind: "within", ref, limits });
  for (const [index, entry] of entries.entries()) {
    if (!hasCount({ min: String(index + 1) })) return;
    for (const [property, value] of Object.entries(entry ?? {})) {
      const member = withProperty(group.group!, property);
      if (member !== undefined) wishValue(filler, entriesOf(place, group)[index]!, member, value);
    }
  }
  hasCount({ max: String(entries.length) });
}
