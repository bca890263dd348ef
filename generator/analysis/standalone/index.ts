import { Diagnostics } from "../../source/diagnostics.js";
import { FORMAT_VERSION, LayerReader } from "../../read/layers.js";
import { type ReadLimits, defaultReadLimits } from "../../read/read-limits.js";
import type { Dictionary } from "../../model/load.js";
import { mergeRecordLayers } from "../../model/records/source.js";
import { standaloneFix } from "./fix.js";
import { type Plain, settled } from "./plain.js";

export type { Plain } from "./plain.js";

/**
 * A dictionary with its bases folded in and an XML file's slips mended, in the JSON format. The model has lost its
 * components and the way its rules were put, so this starts again from `path`, which `dictionary` was loaded from.
 */
export function standaloneForm(
  dictionary: Dictionary,
  path: string,
  limits: Partial<ReadLimits> = {},
): Plain | undefined {
  const reader = new LayerReader(new Diagnostics(), { ...defaultReadLimits, ...limits });
  if (reader.read(path) === undefined) return undefined;
  const { id, title, version } = dictionary;
  const source =
    dictionary.protocol === "fix"
      ? standaloneFix(reader.layers)
      : (settled(mergeRecordLayers(reader.layers).source) as Plain);
  const { $schema, extends: bases, ...content } = source;
  const protocol = dictionary.protocol === "records" ? "records" : undefined;
  const identity = { format: FORMAT_VERSION, protocol, id, title: title === id ? undefined : title, version };
  // `identity` is given twice: first to put its keys at the top, and last so that its values win.
  return Object.assign({ ...identity }, content, identity);
}
