import { createRequire } from "node:module";
import type * as Parser from "fast-xml-parser";
import type * as Validator from "fast-xml-validator";
import type { Diagnostics } from "../source/diagnostics.js";
import type { Location, SourceFile } from "../source/location.js";
import { type ReadLimits, tooManyItems } from "./read-limits.js";

export interface XmlElement {
  /** In lower case, without a namespace prefix, as are the attributes' names. */
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly XmlElement[];
  readonly text: string;
  readonly at: Location;
}

type ParsedNode = Record<string | symbol, unknown>;

/** The root, a section, a message and the last member lie around the nested groups. */
const FIXED_LEVELS = 6;
const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
/** By the character after `<`: the end of a processing instruction, and of a declaration. */
const CLOSINGS: Readonly<Record<string, RegExp>> = { "?": /\?>/g, "!": />/g };
const CDATA = "#cdata";

// The libraries are loaded on first use, since most runs read no XML.
const require = createRequire(import.meta.url);

/** The root element; `undefined` if the file is not well formed. Entities that a DOCTYPE declares are left as text. */
export function parseXml(file: SourceFile, diagnostics: Diagnostics, limits: ReadLimits): XmlElement | undefined {
  const { maxNesting, maxItems } = limits;
  const text = withPlainInstructions(withoutProlog(file.text));
  const excess = startOfItem(text, maxItems + 1);
  if (excess !== undefined)
    return void diagnostics.error({ file, offset: excess }, "limit-exceeded", tooManyItems(limits));
  if (!isWellFormed(text, file, diagnostics)) return undefined;
  const { XMLParser } = require("fast-xml-parser") as typeof Parser;
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    ignorePiTags: true,
    parseTagValue: false,
    trimValues: false,
    cdataPropName: CDATA,
    processEntities: false,
    jPath: false,
    maxNestedTags: maxNesting + FIXED_LEVELS,
  });
  const position = XMLParser.getMetaDataSymbol() as unknown as symbol;
  try {
    const [root, second] = elementsOf(parser.parse(text) as ParsedNode[], file, position);
    if (second === undefined) return root;
    // The validator misses a second root where either root is an empty tag.
    diagnostics.error(second.at, "syntax", "This is not well-formed XML. It has a second root element.");
    return undefined;
  } catch (error) {
    const { message } = error as Error;
    const at = { file, offset: Math.max(0, text.indexOf("<")) };
    if (/nested/i.test(message))
      diagnostics.error(at, "limit-exceeded", `Elements are nested deeper than maxNesting (${maxNesting}) allows.`);
    else diagnostics.error(at, "syntax", `This XML cannot be read. ${message}`);
    return undefined;
  }
}

/** Where the nth element or attribute stands, if there are so many. */
function startOfItem(text: string, nth: number): number | undefined {
  let count = 0;
  for (const { index } of text.matchAll(/<[^/]|=\s*["']/g)) if (++count === nth) return index;
  return undefined;
}

function isWellFormed(text: string, file: SourceFile, diagnostics: Diagnostics): boolean {
  const { SyntaxValidator } = require("fast-xml-validator") as typeof Validator;
  try {
    // Real files have control characters in their prose.
    return SyntaxValidator.validate(text.replace(/[^\t\n -\uffff]/g, " "), { allowBooleanAttributes: true });
  } catch (error) {
    const { line = 1, col = 1, message } = error as Error & { line?: number; col?: number };
    const lineStart = text.split("\n", line - 1).reduce((length, earlier) => length + earlier.length + 1, 0);
    const isCutShort = message.startsWith("Invalid '[");
    const offset = isCutShort ? text.trimEnd().length : Math.min(text.length, lineStart + col - 1);
    const cause = isCutShort ? "The file ends before its elements are closed." : message.slice(0, 200);
    diagnostics.error({ file, offset }, "syntax", `This is not well-formed XML. ${cause}`);
    return false;
  }
}

/** Blanks what comes before the root, keeping every position. Real files put comments before `<?xml`. */
function withoutProlog(text: string): string {
  let end = 0;
  for (;;) {
    const start = text.indexOf("<", end);
    const subset = text.startsWith("<!DOCTYPE", start) && /^[^>]*\[/.test(text.slice(start, start + 1000));
    const closing = text.startsWith("<!--", start) ? /-->/g : subset ? /\]\s*>/g : CLOSINGS[text[start + 1] ?? ""];
    if (start < 0 || closing === undefined) break;
    closing.lastIndex = start;
    if (closing.exec(text) === null) break;
    end = closing.lastIndex;
  }
  return text.slice(0, end).replace(/[^\n]/g, " ") + text.slice(end);
}

/** The parser pairs the quotes in a processing instruction, and so may take the elements after it for a part of it. */
function withPlainInstructions(text: string): string {
  return text.replace(
    /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|(<\?[^]*?(?:\?>|$))/g,
    (whole, instruction?: string) => (instruction === undefined ? whole : instruction.replace(/["']/g, " ")),
  );
}

function elementsOf(nodes: readonly ParsedNode[], file: SourceFile, position: symbol): XmlElement[] {
  const elements: XmlElement[] = [];
  for (const node of nodes) {
    const tag = Object.keys(node).find((key) => key !== ":@")!;
    if (tag === "#text" || tag === CDATA) continue;
    const content = node[tag] as ParsedNode[];
    elements.push({
      name: localName(tag),
      attributes: attributesOf(node),
      children: elementsOf(content, file, position),
      text: content.map(textOf).join("").trim(),
      at: { file, offset: (node[position] as { startIndex: number } | undefined)?.startIndex ?? 0 },
    });
  }
  return elements;
}

function attributesOf(node: ParsedNode): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const [key, value] of Object.entries(node[":@"] ?? {})) {
    // As XML prescribes, and the parser does not, a tab or a line break in a value is a space.
    const [name, text] = [localName(key.slice(1)), String(value).replace(/[\t\n]/g, " ")];
    // Neither `xmlns:type` nor `xsi:type` may take the place of `type`.
    if (key.startsWith("@xmlns:") || (key.includes(":") && attributes.has(name))) continue;
    // Spaces around a value are a slip, but one space alone is a character that a field may hold.
    attributes.set(name, unescaped(text === " " ? text : text.trim()));
  }
  return attributes;
}

/** A child element counts as a space between the words around it. */
function textOf(node: ParsedNode): string {
  if (CDATA in node) return (node[CDATA] as ParsedNode[])[0]!["#text"] as string;
  return "#text" in node ? unescaped(node["#text"] as string) : " ";
}

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1).toLowerCase();
}

function unescaped(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(
    /&(?:(lt|gt|amp|quot|apos)|#(\d{1,7})|#x([\da-fA-F]{1,6}));/g,
    (whole, name?: string, decimal?: string, hex?: string) => {
      if (name !== undefined) return ENTITIES[name]!;
      const code = decimal === undefined ? Number.parseInt(hex!, 16) : Number(decimal);
      return code > 0x10ffff ? whole : String.fromCodePoint(code);
    },
  );
}

export function childrenNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}
