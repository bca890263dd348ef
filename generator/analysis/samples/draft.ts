import type { Condition, Layout, Member, Message, Reference } from "../../model/fix/fix-model.js";

/** A field's text on the wire, or a group's entries. */
export type Content = string | readonly Contents[];

/** What a message or a group entry holds, by tag. */
export type Contents = Map<number, Content>;

/** A message that is being worked on. The header shares `contents` with the body, since a field may belong to both. */
export interface Draft {
  readonly header: Layout;
  readonly body: Message;
  readonly contents: Contents;
  /** Conditions to meet beside the dictionary's rules, by the path of the place that they speak of. */
  readonly demands: Map<string, Condition[]>;
  /** Layouts that stand in for the dictionary's, by path. */
  readonly overrides: Map<string, Layout>;
}

/** The header, the body or one group entry of a draft. */
export interface Place {
  readonly draft: Draft;
  /** What a property's path starts with here: `""`, `"header."` or `"sides[1].parties[0]."`. */
  readonly path: string;
  readonly layout: Layout;
  readonly contents: Contents;
  readonly outer: Place | undefined;
  /** The entry's place in its group; 0 outside groups. */
  readonly index: number;
}

export const HEADER_PATH = "header.";

export function headerOf(draft: Draft): Place {
  return topPlace(draft, HEADER_PATH, draft.header);
}

export function bodyOf(draft: Draft): Place {
  return topPlace(draft, "", draft.body);
}

function topPlace(draft: Draft, path: string, layout: Layout): Place {
  const { contents, overrides } = draft;
  return { draft, path, layout: overrides.get(path) ?? layout, contents, outer: undefined, index: 0 };
}

export function entryPlace(outer: Place, group: Member, contents: Contents, index: number): Place {
  const path = `${outer.path}${group.property}[${index}].`;
  return { draft: outer.draft, path, layout: outer.draft.overrides.get(path) ?? group.group!, contents, outer, index };
}

export function entriesOf(place: Place, group: Member): Place[] {
  const entries = place.contents.get(group.field.tag);
  if (typeof entries !== "object" || group.group === undefined) return [];
  return entries.map((contents, index) => entryPlace(place, group, contents, index));
}

/** The header, the body and every entry, each before the entries inside it. */
export function placesOf(draft: Draft): Place[] {
  const places = [headerOf(draft), bodyOf(draft)];
  for (const place of places) {
    for (const member of place.layout.members) if (member.group !== undefined) places.push(...entriesOf(place, member));
  }
  return places;
}

/** The place that holds the field which a condition at `place` refers to. */
export function holderOf({ scope }: Reference, place: Place): Place {
  if (scope === "header") return headerOf(place.draft);
  let holder = place;
  for (let level = 0; level < scope; level++) holder = holder.outer!;
  return holder;
}

/** The entries that a condition at `place` searches. Their outer scope is that place, wherever the group lies. */
export function searchedEntries(ref: Reference, place: Place): Place[] {
  return entriesOf(holderOf(ref, place), ref.member).map((entry) => ({ ...entry, outer: place }));
}

const membersByTag = new WeakMap<Layout, ReadonlyMap<number, Member>>();

export function memberWithTag(layout: Layout, tag: number): Member | undefined {
  let byTag = membersByTag.get(layout);
  if (byTag === undefined) {
    membersByTag.set(layout, (byTag = new Map(layout.members.map((member) => [member.field.tag, member]))));
  }
  return byTag.get(tag);
}

/** The members that a tag's value must suit: two where both the message and the general header list it. */
export function usesOf(place: Place, tag: number): Member[] {
  const layouts =
    place.outer === undefined ? [bodyOf(place.draft).layout, headerOf(place.draft).layout] : [place.layout];
  return layouts.flatMap((layout) => memberWithTag(layout, tag) ?? []);
}

export function put(contents: Contents, tag: number, content: Content | undefined): void {
  if (content === undefined) contents.delete(tag);
  else contents.set(tag, content);
}
