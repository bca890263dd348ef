import type { Field, FixDictionary, Member, Message } from "../../model/fix/fix-model.js";
import { groupBy } from "../../source/group-by.js";

/** One member as QuickFIX has it: the same for both senders and for every layout of a message type. */
export interface Line {
  readonly field: Field;
  readonly required: boolean;
  /** The members that it stands for. */
  readonly uses: readonly Member[];
  readonly group: readonly Line[] | undefined;
}

export interface MergedMessage {
  readonly name: string;
  readonly layouts: readonly Message[];
  readonly lines: readonly Line[];
}

export interface Merged {
  readonly header: readonly Line[];
  readonly trailer: readonly Line[];
  readonly messages: readonly MergedMessage[];
}

/** Lets through all that any sender or layout allows. */
export function mergeLayouts({ headers, messages }: FixDictionary): Merged {
  const general = [...new Set([headers.client, headers.venue])].map(({ members }) => members);
  const own = messages.flatMap(({ members }) => members.filter(({ placement }) => placement !== "body"));
  const framing = mergeLists(general);
  const known = new Set(framing.map(({ field }) => field.tag));
  const extra = mergeLists([own.filter(({ field }) => !known.has(field.tag)), []]);
  const isTrailer = ({ uses }: Line): boolean => uses[0]!.placement === "trailer";
  return {
    header: [...framing.filter((line) => !isTrailer(line)), ...extra].map((line) => loosened(line, own)),
    trailer: framing.filter(isTrailer),
    messages: [...groupBy(messages, ({ msgType }) => msgType).values()].map((layouts) => ({
      name: (layouts.find(({ select }) => select.length === 0) ?? layouts[0]!).name,
      layouts,
      lines: mergeLists(layouts.map(({ members }) => members.filter(({ placement }) => placement === "body"))),
    })),
  };
}

/** A message may state a header field again, and on other terms. */
function loosened(line: Line, own: readonly Member[]): Line {
  const again = own.filter(({ field }) => field.tag === line.field.tag);
  return {
    ...line,
    required: line.required && again.every(({ required }) => required),
    uses: [...new Set([...line.uses, ...again])],
  };
}

function mergeLists(lists: readonly (readonly Member[])[]): Line[] {
  const byTag = groupBy(lists.flat(), ({ field }) => field.tag);
  return orderOf(lists).map((tag) => {
    const uses = byTag.get(tag)!;
    const groups = [...new Set(uses.flatMap(({ group }) => group ?? []))];
    return {
      field: uses[0]!.field,
      required: lists.every((list) => list.some(({ field, required }) => field.tag === tag && required)),
      uses,
      group: groups.length === 0 ? undefined : mergeLists(groups.map(({ members }) => members)),
    };
  });
}

/** A tag that earlier lists lack goes right after the one before it in its own list. */
function orderOf(lists: readonly (readonly Member[])[]): number[] {
  const order: number[] = [];
  for (const list of lists) {
    let next = order.length;
    for (const { field } of list) {
      const place = order.indexOf(field.tag);
      if (place < 0) order.splice(next++, 0, field.tag);
      else next = place + 1;
    }
  }
  return order;
}

export function allLines(lines: readonly Line[]): Line[] {
  return lines.flatMap((line) => [line, ...allLines(line.group ?? [])]);
}
