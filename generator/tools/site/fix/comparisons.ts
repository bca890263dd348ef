import type { FixDictionary } from "../../../model/fix/fix-model.js";
import { groupBy } from "../../../source/group-by.js";
import type { Page } from "../page.js";
import { COMPARISONS, comparisonPath } from "../paths.js";
import { type Column, rowsOf } from "./comparison-rows.js";
import { messageLink } from "./message-page.js";
import { MOST_ROWS, sizeOf } from "./tables.js";

/** For each message type that several dictionaries have, a table of what each asks of every field. */
export class Comparisons {
  readonly #byType: ReadonlyMap<string, readonly Column[]>;

  constructor(dictionaries: readonly FixDictionary[]) {
    const columns = dictionaries.flatMap((dictionary) =>
      dictionary.messages.map((message) => ({ dictionary, message, isLarge: sizeOf(message.members) > MOST_ROWS })),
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
        columns: columns.map(({ dictionary, message }) => ({ id: dictionary.id, ...messageLink(dictionary, message) })),
        rows: rowsOf(columns),
        isAbridged: columns.some(({ isLarge }) => isLarge),
      };
      yield { path: href, template: "comparison", title: `${label} side by side`, view };
    }
  }
}

function idsOf(columns: readonly Column[]): string[] {
  return [...new Set(columns.map(({ dictionary }) => dictionary.id))];
}

function usualName(columns: readonly Column[]): string {
  const names = [...groupBy(columns, ({ message }) => message.name)];
  return names.sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || a.length - b.length)[0]![0];
}
