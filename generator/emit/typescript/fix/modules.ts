import type { Field, FixDictionary } from "../../../model/fix/fix-model.js";
import { membersOf } from "../../../model/fix/walk.js";
import { type Modules, type Part, bracketed } from "../module.js";
import { quote } from "../quote.js";
import { dialectFile } from "./dialect-file.js";
import { entryFile } from "./entry-file.js";
import { EntryNames } from "./entry-names.js";
import { headerFile } from "./header-file.js";
import { messageFile } from "./message-file.js";
import { ordersFile } from "./orders-file.js";
import { hasEnum } from "./value-code.js";
import { namesInValuesFile, valuesFile } from "./values-file.js";
import { venueFile } from "./venue-file.js";

export function fixModules(dictionary: FixDictionary): Modules {
  const entries = new EntryNames(dictionary);
  const enums = [
    ...new Set(
      membersOf(dictionary)
        .filter(hasEnum)
        .map(({ field }) => field),
    ),
  ].sort((a, b) => a.tag - b.tag);
  const modules = new Map<string, Part[]>([
    ["index.ts", indexFile(dictionary, entries, enums)],
    ["venue.ts", venueFile(dictionary)],
    ["dialect.ts", dialectFile(dictionary)],
    ["header.ts", headerFile(dictionary.headers, entries)],
  ]);
  if (dictionary.orders !== undefined) modules.set("orders.ts", ordersFile(dictionary));
  if (enums.length > 0) modules.set("values.ts", valuesFile(enums));
  for (const message of dictionary.messages) modules.set(`messages/${message.name}.ts`, messageFile(message, entries));
  for (const [shape, name] of entries.all) modules.set(`groups/${name}.ts`, entryFile(shape, name, entries));
  return modules;
}

/** Every export is named: where tsx runs these files as CommonJS, an ES module sees nothing that `export *` passes on. */
function indexFile({ messages }: FixDictionary, entries: EntryNames, enums: readonly Field[]): Part[] {
  const exportOf = (open: string, names: string[], path: string): string =>
    bracketed(open, names, `} from ${quote(`./${path}.js`)};`);
  const sections = [
    [
      exportOf(
        "export {",
        ["type AnyMessage", "type ClientMessage", "type Types", "type VenueMessage", "decode", "venue"],
        "venue",
      ),
      exportOf("export type {", ["Header", "HeaderInput"], "header"),
      ...(enums.length > 0 ? [exportOf("export {", namesInValuesFile(enums), "values")] : []),
    ],
    messages.map(({ name }) => exportOf("export {", [name, `type ${name}Input`], `messages/${name}`)),
    entries.all.map(([, name]) => exportOf("export type {", [name, `${name}Input`], `groups/${name}`)),
  ];
  return sections.filter((lines) => lines.length > 0).map((lines) => lines.join("\n"));
}
