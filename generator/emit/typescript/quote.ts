// The only way by which a dictionary's text reaches generated code.
import { printableJson, withUnprintableAs } from "../../../src/text/printable.js";

export const LINE_WIDTH = 120;

/** A string literal. */
export function quote(text: string): string {
  return printableJson(text);
}

/** Plain data as an expression on one line. */
export function literal(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return `${value}n`;
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null) return String(value);
  const properties = Object.entries(value).flatMap(([key, item]) =>
    item === undefined ? [] : [`${propertyKey(key)}: ${literal(item)}`],
  );
  return properties.length === 0 ? "{}" : `{ ${properties.join(", ")} }`;
}

export function propertyKey(key: string): string {
  if (key === "__proto__") return `[${quote(key)}]`;
  return /^([A-Za-z_]\w*|[1-9]\d{0,8})$/.test(key) ? key : quote(key);
}

/** Text for a comment: it cannot end the comment, start a tag or directive, or be taken for markup on hover. */
function commentText(text: string): string {
  return withUnprintableAs(text, () => " ")
    .replace(/\s+/g, " ")
    .replaceAll("*/", "*\\/")
    .replace(/@|<(?=[A-Za-z/!])/g, "\\$&")
    .trim();
}

/** The `docs` of a ts-morph structure: sentences joined and wrapped for a comment at `indent`. */
export function docsOf(sentences: readonly (string | undefined)[], indent = 0): string[] {
  const text = commentText(sentences.filter((sentence) => sentence).join(" "));
  if (text === "") return [];
  if (text.length + indent + "/**  */".length <= LINE_WIDTH) return [text];
  const lines = [""];
  for (const word of text.split(" ")) {
    // A line that starts with "/" would close the comment against the margin's "*".
    if (lines.at(-1) !== "" && lines.at(-1)!.length + word.length + indent + 4 > LINE_WIDTH && !/^[/*]/.test(word))
      lines.push(word);
    else lines[lines.length - 1] += lines.at(-1) === "" ? word : ` ${word}`;
  }
  return [`\n${lines.join("\n")}`];
}

/** The same as a comment, for code that is written as text. */
export function docComment(sentences: readonly (string | undefined)[], indent = 0): string[] {
  const [text] = docsOf(sentences, indent);
  if (text === undefined) return [];
  return text.startsWith("\n")
    ? [
        "/**",
        ...text
          .slice(1)
          .split("\n")
          .map((line) => ` * ${line}`),
        " */",
      ]
    : [`/** ${text} */`];
}
