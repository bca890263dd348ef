import { unknownTagsOf } from "../../../../src/fix/policy.js";
import { countOf } from "../../../../src/text/wording.js";
import { senderOf } from "../../../analysis/samples/sample.js";
import type { FixDictionary, Layout, Member, Message } from "../../../model/fix/fix-model.js";
import { membersOf } from "../../../model/fix/walk.js";
import { groupBy } from "../../../source/group-by.js";
import { fieldPath } from "../paths.js";
import { type Usage, usageOf } from "./usage.js";

/** One venue's layout of a type. */
export interface Column {
  readonly dictionary: FixDictionary;
  readonly message: Message;
  readonly isLarge: boolean;
}

interface Cell {
  readonly id: string;
  /** Stands for the column's heading where there is no room for columns. */
  readonly label: string;
  readonly usage: (Usage & { href: string }) | undefined;
  /** What becomes of the tag, where the layout does not list it. */
  readonly absence: string | undefined;
  readonly noteCount: string | undefined;
  /** Cells of a row that ask the same have the same number. */
  readonly variant: number;
}

export interface Row {
  readonly tag: number;
  readonly name: string;
  readonly within: readonly string[];
  readonly isHeader: boolean;
  readonly differs: boolean;
  readonly cells: readonly Cell[];
}

interface Use {
  readonly column: Column;
  readonly layout: Layout;
  readonly member: Member;
}

/** The standard's tags mean the same everywhere, whatever their name. From here on, each venue has its own. */
const FIRST_CUSTOM_TAG = 5000;

/** A row for each field that one of the columns has, those of the header last. */
export function rowsOf(columns: readonly Column[]): Row[] {
  const tagsOf = ({ dictionary, message }: Column): Set<number> =>
    new Set(membersOf({ headers: dictionary.headers, messages: [message] }).map(({ field }) => field.tag));
  const headerOf = ({ dictionary, message }: Column): Layout => dictionary.headers[senderOf(message, "client")];
  const uses = columns.flatMap((column) => [...usesIn(column, column.message), ...usesIn(column, headerOf(column))]);
  return levelOf(new Map(columns.map((column) => [column, tagsOf(column)])), uses, []);
}

function usesIn(column: Column, layout: Layout | undefined): Use[] {
  return layout?.members.map((member) => ({ column, layout, member })) ?? [];
}

function keyOf({ member: { field } }: Use): string {
  return field.tag < FIRST_CUSTOM_TAG ? String(field.tag) : `${field.tag} ${field.name.toLowerCase()}`;
}

function levelOf(columns: ReadonlyMap<Column, ReadonlySet<number>>, uses: readonly Use[], within: string[]): Row[] {
  const isHeader = (same: readonly Use[]): boolean =>
    within.length === 0 && same.every(({ member }) => member.placement !== "body");
  return [...groupBy(uses, keyOf).values()]
    .filter((same) => within.length === 0 || same.some(({ column }) => !column.isLarge))
    .sort((a, b) => Number(isHeader(a)) - Number(isHeader(b)) || a[0]!.member.field.tag - b[0]!.member.field.tag)
    .flatMap((same) => {
      const { tag } = same[0]!.member.field;
      const name = [...new Set(same.map(({ member }) => member.field.name))].join(" / ");
      const own = [...columns.keys()].map((column) => useOf(same.filter((use) => use.column === column)));
      const cells = cellsOf(columns, own, tag);
      const row = {
        tag,
        name,
        within,
        cells,
        isHeader: isHeader(same),
        differs: cells.some(({ variant }) => variant > 0),
      };
      const inner = own.flatMap((use) => (use === undefined ? [] : usesIn(use.column, use.member.group)));
      return [row, ...levelOf(columns, inner, [...within, name])];
    });
}

/** A message's own line for a header field counts, unless only the header requires the field. */
function useOf(uses: readonly Use[]): Use | undefined {
  return uses.find(({ member }) => member.required) ?? uses[0];
}

function cellsOf(
  columns: ReadonlyMap<Column, ReadonlySet<number>>,
  uses: readonly (Use | undefined)[],
  tag: number,
): Cell[] {
  const variants: string[] = [];
  return [...columns].map(([column, tags], index) => {
    const { id } = column.dictionary;
    const use = uses[index];
    const usage = use && { ...usageOf(use.layout, use.member), href: fieldPath(id, tag) };
    const absence = usage === undefined ? absenceOf(column, tags, tag) : undefined;
    const demands = usage && [usage.presence, use.member.values?.toSorted(), usage.facts, usage.conditions];
    const variant = JSON.stringify(demands ?? absence, (key, value: unknown) => (key === "remark" ? undefined : value));
    if (!variants.includes(variant)) variants.push(variant);
    const notes = usage === undefined ? 0 : usage.notes.length + usage.errata.length;
    const isAlone = [...columns.keys()].every((other) => other === column || other.dictionary.id !== id);
    return {
      id,
      label: isAlone ? id : `${id} ${column.message.name}`,
      usage,
      absence,
      noteCount: notes === 0 ? undefined : countOf(notes, "note"),
      variant: variants.indexOf(variant),
    };
  });
}

function absenceOf({ dictionary, message }: Column, tags: ReadonlySet<number>, tag: number): string {
  if (message.forbiddenTags?.includes(tag) === true) return "Not allowed";
  if (tags.has(tag)) return "The tag has another place or name here";
  const policy = message.unknownTags ?? unknownTagsOf(dictionary.policy, senderOf(message, "client"));
  const isStated = message.unknownTags !== undefined || dictionary.policy.unknownTags !== undefined;
  return `Not listed: ${policy === "keep" ? "tolerated" : isStated ? "refused" : "refused by default"}`;
}
