import { printable } from "../../../src/text/printable.js";
import type { Diagnostic } from "../../source/diagnostics.js";
import { shownPath } from "./shown-path.js";
import { type Palette, paletteFor } from "./palette.js";

export function showDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const palette = paletteFor(process.stderr);
  for (const diagnostic of diagnostics) process.stderr.write(render(diagnostic, palette));
}

function render(
  { severity, code, message, suggestion, file, line, column, excerpt }: Diagnostic,
  palette: Palette,
): string {
  const paint = severity === "error" ? palette.red : palette.yellow;
  const shown = (text: string): string => printable(text.replaceAll("\t", "  "));
  const lines = [
    `${palette.bold(`${shownPath(file)}:${line}:${column}`)}: ${paint(severity)} ${palette.dim(code)}: ${printable(message)}`,
  ];
  if (excerpt.text !== "") {
    const gutter = ` ${line} | `;
    const indent = " ".repeat(shown(excerpt.text.slice(0, excerpt.caret)).length);
    lines.push(
      palette.dim(gutter) + shown(excerpt.text),
      `${palette.dim("| ".padStart(gutter.length))}${indent}${paint("^")}`,
    );
  }
  if (suggestion !== undefined) lines.push(` ${palette.cyan(printable(suggestion))}`);
  return `${lines.join("\n")}\n\n`;
}
