import { printable } from "../../../src/text/printable.js";

export function csvRow(cells: readonly string[]): string {
  return `${cells.join(",")}\r\n`;
}

/** With the mark by which a spreadsheet knows UTF-8. */
export function csvHeading(names: readonly string[]): string {
  return `\ufeff${csvRow(names)}`;
}

export function csvText(value: string): string {
  // A spreadsheet runs text that starts like a formula, and some split cells at semicolons whatever the quotes.
  const text = printable(value).replace(/(^|;)(?=[\s"]*[=+\-@])/g, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
