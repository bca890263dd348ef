import type { Group, Member } from "./fix-model.js";

const tagsWithin = new WeakMap<Group, ReadonlySet<number>>();

function tagsOf(group: Group): ReadonlySet<number> {
  let tags = tagsWithin.get(group);
  if (tags === undefined) {
    tags = new Set(
      group.members.flatMap(({ field, group: inner }) => [field.tag, ...(inner === undefined ? [] : tagsOf(inner))]),
    );
    tagsWithin.set(group, tags);
  }
  return tags;
}

/**
 * The order for the wire: header fields first. A field that a group before it also has moves ahead of that group, or a
 * reader would take it for part of the last entry.
 */
export function arrange<M extends Member>(members: readonly M[], isEntry: boolean): M[] {
  const inHeader = ({ placement }: M): boolean => placement === "header" || placement === "either";
  const body = members.filter((member) => !inHeader(member));
  const opener = isEntry && body.length === members.length ? body[0] : undefined;
  const last: M[] = [];
  const aheadOf = new Map<M, M[]>();
  const swallowers = new Map<number, M>();
  for (const member of body) {
    const swallower = swallowers.get(member.field.tag);
    (swallower === undefined || swallower === opener ? last : aheadOf.get(swallower)!).push(member);
    if (member.group === undefined) continue;
    aheadOf.set(member, []);
    for (const tag of tagsOf(member.group)) if (!swallowers.has(tag)) swallowers.set(tag, member);
  }
  const arranged = members.filter(inHeader);
  const add = (member: M): void => {
    aheadOf.get(member)?.forEach(add);
    arranged.push(member);
  };
  last.forEach(add);
  return arranged;
}
