import { quote } from "../../emit/typescript/quote.js";

/** A dictionary's generated code: what it exports, and how an application imports it. */
export interface GeneratedCode {
  readonly exports: Readonly<Record<string, unknown>>;
  readonly module: string;
}

export interface Token {
  readonly text: string;
  readonly style: string | undefined;
}

/** A valid message or record, and the TypeScript that builds it. */
export interface Example {
  /** What the decoder is given: the example, with whatever else a file must have. */
  readonly input: string;
  readonly wire: readonly Token[];
  readonly code: readonly Token[];
  readonly decoderHref: string;
}

const WIDTH = 68;
const TOKEN = /("(?:[^"\\]|\\.)*")|\b(import|from|const|new|true|false)\b(?!:)|(?<![\p{L}\w])(-?\d+n?)\b/gu;

/** An object or array literal: on one line if it is short, or else an item a line. */
export function enclosed(open: "{" | "[", items: readonly string[]): string {
  const close = open === "{" ? "}" : "]";
  const gap = open === "{" && items.length > 0 ? " " : "";
  const line = open + gap + items.join(", ") + gap + close;
  if (line.length <= WIDTH / 2 && !line.includes("\n")) return line;
  return [open, ...items.map((item) => `${item},`.replace(/^/gm, "  ")), close].join("\n");
}

/** The import of `names`, then the statements, cut into tokens for colouring. */
export function program(module: string, names: Iterable<string>, statements: readonly string[]): Token[] {
  const listed = [...new Set(names)].sort();
  const inOneLine = `{ ${listed.join(", ")} }`;
  const imported = inOneLine.length + module.length < WIDTH - 16 ? inOneLine : enclosed("{", listed);
  const source = [`import ${imported} from ${quote(module)};`, ...statements].join("\n\n");
  const styles = [undefined, "string", "keyword", "number"];
  return source
    .split(TOKEN)
    .map((text, index) => ({ text, style: styles[index % styles.length] }))
    .filter(({ text }) => text);
}
