import type {
  ClassDeclarationStructure,
  FunctionDeclarationStructure,
  InterfaceDeclarationStructure,
  OptionalKind,
  TypeAliasDeclarationStructure,
} from "ts-morph";
import { LINE_WIDTH, quote } from "./quote.js";

export type ClassStructure = OptionalKind<ClassDeclarationStructure>;
export type FunctionStructure = OptionalKind<FunctionDeclarationStructure>;

/** A top-level piece of a generated file: a ts-morph structure, or statements as text. */
export type Part =
  | { readonly class: ClassStructure }
  | { readonly interface: OptionalKind<InterfaceDeclarationStructure> }
  | { readonly type: OptionalKind<TypeAliasDeclarationStructure> }
  | { readonly function: FunctionStructure }
  | string;

/** The files of one dictionary, by their path within its folder. */
export type Modules = ReadonlyMap<string, readonly Part[]>;

/** What ends the path of an import between generated files. */
export const IMPORT_EXTENSIONS = ["js", "ts", "none"] as const;

export type ImportExtension = (typeof IMPORT_EXTENSIONS)[number];

export const RUNTIME = "venuec/runtime";

/** Lets a bundler drop what an application does not use. */
export const PURE = "/* @__PURE__ */";

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** `open`, the items and `close`: on one line if that fits, or else an item a line. */
export function bracketed(open: string, items: readonly string[], close: string): string {
  const gap = open.endsWith("{") && items.length > 0 ? " " : "";
  const line = `${open}${gap}${items.join(", ")}${gap}${close}`;
  return line.length <= LINE_WIDTH ? line : [open, ...indented(items.map((item) => `${item},`)), close].join("\n");
}

export function importOf(names: readonly string[], from: string): string[] {
  if (names.length === 0) return [];
  const onlyTypes = names.every((name) => name.startsWith("type "));
  const list = onlyTypes ? names.map((name) => name.slice("type ".length)) : names;
  return [bracketed(onlyTypes ? "import type {" : "import {", list, `} from ${quote(from)};`)];
}

/** A union type for an alias, a member a line where it is long. */
export function unionOf(members: readonly string[]): string {
  if (members.length === 0) return "never";
  const line = members.join(" | ");
  return line.length < LINE_WIDTH - 40 ? line : members.map((member) => `\n| ${member}`).join("");
}
