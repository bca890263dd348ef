import type { Message } from "../../model/fix/fix-model.js";
import type { Versions } from "./change.js";
import { closedValues } from "./limits.js";
import { type Pairing, pairBy } from "./pairing.js";

/** Pairs the layouts of one type and sender. One that was split or merged is paired with each of its counterparts. */
export function pairLayouts(layouts: Versions<readonly Message[]>): Pairing<Message> {
  const { pairs, added, removed } = pairBy(layouts, (layout) => `${selectionOf(layout)} ${layout.name}`, selectionOf);
  const isPaired = (before: Message, after: Message): boolean =>
    (removed.includes(before) || added.includes(after)) && overlap({ before, after }, layouts);
  const more = layouts.after.flatMap((after) =>
    layouts.before.filter((before) => isPaired(before, after)).map((before) => ({ before, after })),
  );
  return {
    pairs: [...pairs, ...more],
    added: added.filter((layout) => !more.some(({ after }) => after === layout)),
    removed: removed.filter((layout) => !more.some(({ before }) => before === layout)),
  };
}

function selectionOf({ select }: Message): string {
  return JSON.stringify(select.map(({ member, values }) => [member.field.tag, values.toSorted()]).sort());
}

export function selectedValues(layouts: readonly Message[], tag: number): string[] {
  return layouts.flatMap(({ select }) =>
    select.flatMap(({ member, values }) => (member.field.tag === tag ? values : [])),
  );
}

/** Whether some message on the wire is read by both. */
function overlap({ before, after }: Versions<Message>, layouts: Versions<readonly Message[]>): boolean {
  return admits(before, layouts.before, after) && admits(after, layouts.after, before);
}

function admits(layout: Message, siblings: readonly Message[], other: Message): boolean {
  return other.select.every(({ member: { field }, values }) => {
    const own = layout.members.find((member) => member.field.tag === field.tag);
    const taken = layout.select.length === 0 ? selectedValues(siblings, field.tag) : [];
    return values.some(
      (wire) => !taken.includes(wire) && (own === undefined || (closedValues(own)?.includes(wire) ?? true)),
    );
  });
}
