import { printableJson } from "../../../src/text/printable.js";
import type { Plain } from "../../analysis/standalone/index.js";
import { isNode } from "../../model/merge.js";

const INDENT = "  ";
const WIDTH = 120;
/** Keys that hold one row for each field, message or record. */
const TABLES = new Set([
  "fields",
  "header",
  "trailer",
  "messages",
  "components",
  "records",
  "enums",
  "session",
  "orders",
  "types",
]);

type Entry = readonly [string, unknown];

/** Prints a dictionary as a person would write it: one line for each field, like the venue's own table. */
export function printDictionary(dictionary: Plain): string {
  const schema = dictionary["protocol"] === "records" ? "records.schema.json" : "schema.json";
  return `${block({ $schema: `./node_modules/venuec/dictionaries/${schema}`, ...dictionary }, "", property)}\n`;
}

function entriesOf(node: Plain): Entry[] {
  return Object.entries(node).filter(([, value]) => value !== undefined);
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (!isNode(value)) return printableJson(value);
  const entries = entriesOf(value).map(([key, item]) => `${printableJson(key)}: ${inline(item)}`);
  return entries.length === 0 ? "{}" : `{ ${entries.join(", ")} }`;
}

function block(node: Plain, indent: string, print: (entry: Entry, indent: string) => string): string {
  const inner = indent + INDENT;
  const lines = entriesOf(node).map((entry) => `${inner}${printableJson(entry[0])}: ${print(entry, inner)}`);
  return lines.length === 0 ? "{}" : `{\n${lines.join(",\n")}\n${indent}}`;
}

function property([key, value]: Entry, indent: string): string {
  if (isNode(value) && TABLES.has(key))
    return block(value, indent, key === "session" || key === "orders" ? property : row);
  const line = inline(value);
  if (!Array.isArray(value) || indent.length + line.length <= WIDTH) return line;
  return `[\n${value.map((item) => indent + INDENT + inline(item)).join(",\n")}\n${indent}]`;
}

function row([, value]: Entry, indent: string): string {
  if (!isNode(value)) return inline(value);
  if (isNode(value["fields"])) return block(value, indent, property);
  const { values, ...rest } = value;
  if (!isNode(values) || inline(values).length <= WIDTH) return inline(value);
  const list = block(values, indent, ([, item]) => inline(item));
  return `${inline({ ...rest, values: {} }).slice(0, -"{} }".length)}${list} }`;
}
