// What the files of messages, entries and headers have in common.
import type { Layout } from "../../../model/fix/fix-model.js";
import { type Part, RUNTIME, bracketed, importOf, indented } from "../module.js";
import { literal, quote } from "../quote.js";
import { hasBreaches } from "./breaches.js";
import { checkLines } from "./checks.js";
import { type Subject, fillLines, readLines, writeLines } from "./codec.js";
import { type EntryNames, layoutConstant } from "./entry-names.js";
import { fieldTable } from "./field-table.js";
import { hasEnum } from "./value-code.js";

export const RUNTIME_IMPORT = `import * as fix from ${quote(RUNTIME)};`;

export interface Codec {
  readonly parts: Part[];
  /** The properties that hand the table and the functions to the runtime. */
  readonly properties: string[];
}

export interface CodecNames {
  readonly className: string;
  readonly object: "message" | "header" | "entry";
  /** Tells the names apart where a file has two layouts. */
  readonly suffix?: string;
}

export function codecOf(layout: Layout, entries: EntryNames, { className, object, suffix = "" }: CodecNames): Codec {
  const subject: Subject = { object, table: `field${suffix}` };
  // The runtime deals with trailers, and with a message's own header fields until the body starts.
  const written = layout.members.filter(({ placement }) => placement !== "trailer");
  const read = written.filter(({ placement }) => object === "header" || placement !== "header");
  const functions = (
    [
      ["fill", "input", `${className}Input`, fillLines(layout.members, subject)],
      ["read", "reader", "fix.Reader", readLines(read, subject)],
      ["write", "writer", "fix.Writer", writeLines(written, subject)],
      ["check", "report", "fix.Report", checkLines(layout, subject)],
    ] as const
  ).filter(([, , , statements]) => statements.length > 0);
  const parts = functions.map(([name, tool, type, statements]): Part => {
    const usesObject = name !== "check" || statements.some((line) => line.includes(`${object}.`));
    const parameters = [`${tool}: ${type}`, ...(usesObject ? [`${object}: fix.Draft<${className}>`] : [])];
    return [bracketed(`function ${name}${suffix}(`, parameters, "): void {"), ...indented(statements), "}"].join("\n");
  });
  const keys = ["field", ...functions.map(([name]) => name)];
  return {
    parts: [fieldTable(subject.table, layout, entries), ...parts],
    properties: [
      ...keys.map((key) => (suffix === "" ? key : `${key}: ${key}${suffix}`)),
      ...(object !== "entry" && layout.forbiddenTags?.length
        ? [`forbiddenTags: ${literal(layout.forbiddenTags)}`]
        : []),
    ],
  };
}

/** The imports of the enums and entries that the layouts use. `root` is the way to the dictionary's folder. */
export function memberImports(
  layouts: readonly Layout[],
  entries: EntryNames,
  root: string,
  groupsFolder = `${root}groups/`,
  withBreaches = true,
): string[] {
  const members = layouts.flatMap((layout) => layout.members);
  const enums = [...new Set(members.filter(hasEnum).map(({ field }) => field.enumName))].sort();
  const groups = new Map(
    members.flatMap(({ group }) => (group === undefined ? [] : [[entries.of(group), group] as const])),
  );
  const ofGroups = [...groups.keys()].sort().flatMap((name) => {
    const types = [
      name,
      ...(withBreaches && hasBreaches(groups.get(name)!) ? [`${name}Breaches`] : []),
      `${name}Input`,
    ];
    return importOf([...types.map((type) => `type ${type}`), layoutConstant(name)], `${groupsFolder}${name}.js`);
  });
  return [...ofGroups, ...importOf(enums, `${root}values.js`)];
}
