import type { Diagnostics } from "../source/diagnostics.js";
import type { SourceFile } from "../source/location.js";
import { readOrchestra } from "./orchestra/dictionary.js";
import { readQuickFix } from "./quickfix/dictionary.js";
import { parseXml } from "./xml.js";

/** Picks the reader by the root element. */
export function readXmlDictionary(
  file: SourceFile,
  diagnostics: Diagnostics,
  maxNesting: number,
): Record<string, unknown> | undefined {
  const root = parseXml(file, diagnostics, maxNesting);
  if (root === undefined) return undefined;
  if (root.name === "fix") return readQuickFix(root, diagnostics);
  if (root.name === "repository") return readOrchestra(root, diagnostics);
  diagnostics.error(
    root.at,
    "unknown-format",
    `The root element is <${root.name}>. A QuickFIX dictionary has <fix>, and a FIX Orchestra file <repository>.`,
  );
  return undefined;
}
