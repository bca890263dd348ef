import type { FixDictionary, Layout, Member, Message } from "../../../model/fix/fix-model.js";
import { groupBy } from "../../../source/group-by.js";
import type { Page } from "../page.js";
import { COMPARISONS, comparisonPath, fieldPath } from "../paths.js";
import { messageLink } from "./message-page.js";
import { MOST_ROWS, sizeOf } from "./tables.js";
import { type Usage, usageOf } from "./usage.js";

/** One venue's layout of the type. */
interface Column {
  readonly id: string;
  readonly message: Message;
  readonly isLarge: boolean;
}

interface Row {
  readonly tag: number;
  readonly name: string;
  readonly within: readonly string[];
  readonly cells: readonly { readonly id: string; readonly usage: (Usage & { href: string }) | undefined }[];
}

/** For each message type that several dictionaries have, a table of what each asks of every field. */
export class Comparisons {
  readonly #byType: ReadonlyMap<string, readonly Column[]>;

  constructor(dictionaries: readonly FixDictionary[]) {
    const columns = dictionaries.flatMap(({ id, messages }) =>
      messages.map((message) => ({ id, message, isLarge: sizeOf(message.members) > MOST_ROWS })),
    );
    const types = [...groupBy(columns, ({ message }) => message.msgType)];
    this.#byType = new Map(types.filter(([, ofType]) => idsOf(ofType).length > 1));
  }

  get size(): number {
    return this.#byType.size;
  }

  hrefOf(msgType: string): string | undefined {
    return this.#byType.has(msgType) ? comparisonPath(msgType) : undefined;
  }

  *pages(): Generator<Page> {
    if (this.size === 0) return;
    const types = [...this.#byType]
      .map(([code, columns]) => ({
        code,
        columns,
        label: usualName(columns),
        href: comparisonPath(code),
        ids: idsOf(columns),
      }))
      .sort((a, b) => b.ids.length - a.ids.length || (a.label < b.label ? -1 : 1));
    const isSession = ({ columns }: (typeof types)[number]): boolean => columns[0]!.message.category === "session";
    const lists = [
      { heading: "Application messages", types: types.filter((type) => !isSession(type)) },
      { heading: "Session messages", types: types.filter(isSession) },
    ].filter((list) => list.types.length > 0);
    yield { path: COMPARISONS, template: "comparisons", title: "Venues side by side", view: { lists } };
    for (const { code, label, href, ids, columns } of types) {
      const view = {
        code,
        ids,
        columns: columns.map(({ id, message }) => ({ id, ...messageLink(id, message) })),
        rows: rowsOf(
          columns,
          columns.map(({ message }) => message),
          [],
        ),
        isAbridged: columns.some(({ isLarge }) => isLarge),
      };
      yield { path: href, template: "comparison", title: `${label} side by side`, view };
    }
  }
}

function idsOf(columns: readonly Column[]): string[] {
  return [...new Set(columns.map(({ id }) => id))];
}

function usualName(columns: readonly Column[]): string {
  const names = [...groupBy(columns, ({ message }) => message.name)];
  return names.sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || a.length - b.length)[0]![0];
}

/** The standard's tags mean the same everywhere, whatever their name. From here on, each venue has its own. */
const FIRST_CUSTOM_TAG = 5000;

function keyOf({ field: { tag, name } }: Member): string {
  return tag < FIRST_CUSTOM_TAG ? String(tag) : `${tag} ${name.toLowerCase()}`;
}

/** `layouts` has, for each column, its message or its entry of the group in hand. */
function rowsOf(
  columns: readonly Column[],
  layouts: readonly (Layout | undefined)[],
  within: readonly string[],
): Row[] {
  const uses = layouts.flatMap((layout, column) => layout?.members.map((member) => ({ member, column })) ?? []);
  return [...groupBy(uses, ({ member }) => keyOf(member)).values()]
    .filter((same) => within.length === 0 || same.some(({ column }) => !columns[column]!.isLarge))
    .sort((a, b) => a[0]!.member.field.tag - b[0]!.member.field.tag)
    .flatMap((same) => {
      const { tag } = same[0]!.member.field;
      const name = [...new Set(same.map(({ member }) => member.field.name))].join(" / ");
      const members = columns.map((_, index) => same.find(({ column }) => column === index)?.member);
      const cells = members.map((member, index) => {
        const { id } = columns[index]!;
        return { id, usage: member && { ...usageOf(layouts[index]!, member), href: fieldPath(id, tag) } };
      });
      const groups = members.map((member) => member?.group);
      return [{ tag, name, within, cells }, ...rowsOf(columns, groups, [...within, name])];
    });
}
