import { printParseErrorCode, visit } from "jsonc-parser";
import { compareDecimals, isDecimalText, toDecimal } from "../../src/text/decimal.js";
import type { Diagnostics } from "../source/diagnostics.js";
import { type Location, type SourceFile, newNode, placed, setLocated } from "../source/location.js";
import { type ReadLimits, tooManyItems } from "./read-limits.js";

/** A level of groups takes up to four levels of JSON. */
const LEVELS_PER_NESTING = 4;

const SYNTAX_FAULTS: Readonly<Record<string, string>> = {
  CommaExpected: "A comma is missing before this.",
  ColonExpected: "A colon is missing before this.",
  ValueExpected: "A value is missing here.",
  PropertyNameExpected: "A key in double quotes is missing here.",
  CloseBraceExpected: 'A closing "}" is missing.',
  CloseBracketExpected: 'A closing "]" is missing.',
  EndOfFileExpected: "There is more after the end of the document.",
  InvalidSymbol: "This is not JSON. Keys and text need double quotes.",
  UnexpectedEndOfString: "This string has no closing quote.",
  InvalidEscapeCharacter: "This string has an unknown escape. A backslash is written twice.",
};

class OverLimit extends Error {}

/** Parses JSON with comments and trailing commas into located nodes; `undefined` if it is not an object in good syntax. */
export function parseJson(
  file: SourceFile,
  diagnostics: Diagnostics,
  limits: ReadLimits,
): Record<string, unknown> | undefined {
  const { maxNesting, maxItems } = limits;
  const at = (offset: number): Location => ({ file, offset });
  if (file.text.trim() === "") return void diagnostics.error(at(0), "syntax", "The file is empty.");
  const result: unknown[] = [];
  const open: object[] = [result];
  let key = { name: "", at: at(0) };
  let lastFaultLine = -1;
  let items = 0;

  const count = (offset: number): void => {
    if (++items <= maxItems) return;
    diagnostics.error(at(offset), "limit-exceeded", tooManyItems(limits));
    throw new OverLimit();
  };
  const add = (value: unknown, offset: number): void => {
    count(offset);
    const parent = open.at(-1)!;
    if (Array.isArray(parent)) return setLocated(parent, String(parent.length), value, at(offset));
    if (key.name in parent) diagnostics.error(key.at, "duplicate-key", `"${key.name}" appears twice in this object.`);
    setLocated(parent, key.name, value, key.at, at(offset));
  };
  const begin = (node: object, offset: number): void => {
    add(node, offset);
    if (open.push(node) <= (maxNesting + 2) * LEVELS_PER_NESTING) return;
    diagnostics.error(at(offset), "limit-exceeded", `This is nested deeper than maxNesting (${maxNesting}) allows.`);
    throw new OverLimit();
  };

  try {
    visit(
      file.text,
      {
        onObjectBegin: (offset) => begin(newNode(at(offset)), offset),
        onArrayBegin: (offset) => begin(placed([], at(offset)), offset),
        onObjectEnd: () => void open.pop(),
        onArrayEnd: () => void open.pop(),
        onObjectProperty: (name, offset) => void (key = { name, at: at(offset) }),
        onLiteralValue: (value, offset, length) => add(exact(value, file.text.slice(offset, offset + length)), offset),
        onError: (code, offset, _length, line) => {
          count(offset);
          const name = printParseErrorCode(code);
          // Only a line's first fault is reported, since the others mostly follow from it.
          if (line !== lastFaultLine)
            diagnostics.error(at(offset), "syntax", SYNTAX_FAULTS[name] ?? `This is not valid JSON (${name}).`);
          lastFaultLine = line;
        },
      },
      { allowTrailingComma: true },
    );
  } catch (error) {
    if (error instanceof OverLimit) return undefined;
    throw error;
  }
  if (lastFaultLine >= 0) return undefined;
  const [root] = result;
  if (typeof root === "object" && root !== null && !Array.isArray(root)) return root as Record<string, unknown>;
  diagnostics.error(at(0), "syntax", "The file must hold one JSON object.");
  return undefined;
}

/** A number that a double cannot hold stays the text that was written. */
function exact(value: unknown, written: string): unknown {
  if (typeof value !== "number") return value;
  if (!Number.isFinite(value)) return written;
  return isDecimalText(written) && compareDecimals(toDecimal(value), written) !== 0 ? written : value;
}
