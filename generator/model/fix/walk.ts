import type { FixDictionary, Layout, Member } from "./fix-model.js";
import { lookupBy } from "./lookup.js";

export const memberWithTag = lookupBy(({ field }: Member): number | undefined => field.tag);

/** Every header, message and group entry, each once, a group before the layouts that use it. */
export function layoutsOf({ headers, messages }: Pick<FixDictionary, "headers" | "messages">): Layout[] {
  const found = new Set<Layout>();
  const visit = (layout: Layout): void => {
    if (found.has(layout)) return;
    for (const { group } of layout.members) if (group !== undefined) visit(group);
    found.add(layout);
  };
  [headers.client, headers.venue, ...messages].forEach(visit);
  return [...found];
}

export function membersOf(dictionary: Pick<FixDictionary, "headers" | "messages">): Member[] {
  return layoutsOf(dictionary).flatMap(({ members }) => members);
}
