import type { Diagnostics } from "../source/diagnostics.js";
import type { SourceFile } from "../source/location.js";
import { readOrchestra } from "./orchestra/dictionary.js";
import { readQuickFix } from "./quickfix/dictionary.js";
import type { ReadLimits } from "./read-limits.js";
import { addResendFields } from "./transport.js";
import { parseXml } from "./xml.js";

/** Picks the reader by the root element. */
export function readXmlDictionary(
  file: SourceFile,
  diagnostics: Diagnostics,
  limits: ReadLimits,
): Record<string, unknown> | undefined {
  const root = parseXml(file, diagnostics, limits);
  if (root === undefined) return undefined;
  if (root.name === "fix" || root.name === "repository") {
    const source = (root.name === "fix" ? readQuickFix : readOrchestra)(root, diagnostics);
    addResendFields(source);
    return source;
  }
  diagnostics.error(
    root.at,
    "unknown-format",
    `The root element is <${root.name}>. A QuickFIX dictionary has <fix>, and a FIX Orchestra file <repository>.`,
  );
  return undefined;
}
