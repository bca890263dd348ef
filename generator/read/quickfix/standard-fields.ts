import { builtInPath } from "../built-in.js";
import { Diagnostics } from "../../source/diagnostics.js";
import type { FixSource, SourceField } from "../../source/fix-source.js";
import { parseJson } from "../json.js";
import { defaultReadLimits } from "../read-limits.js";
import { readSourceFile } from "../source-file.js";

let standard: FixSource | undefined;

/** The standard's definition, for a name that a file uses and never defines. */
export function standardField(name: string): SourceField | undefined {
  const { maxDictionaryBytes, maxNesting } = defaultReadLimits;
  standard ??= parseJson(readSourceFile(builtInPath("fields")!, maxDictionaryBytes), new Diagnostics(), maxNesting)!;
  return standard.fields?.[name] ?? undefined;
}
