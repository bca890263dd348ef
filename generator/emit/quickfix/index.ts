import type { FixDictionary } from "../../model/fix/fix-model.js";
import { definitionsOf } from "./fields.js";
import { type Loss, lossesOf } from "./losses.js";
import { mergeLayouts } from "./merge.js";
import { obstaclesOf } from "./obstacles.js";
import { printXml } from "./xml.js";

export interface QuickFixExport {
  readonly xml: string;
  /** Invalid messages that break only these will pass. */
  readonly losses: readonly Loss[];
  /** Why some valid messages may not. */
  readonly obstacles: readonly string[];
}

export function emitQuickFix(dictionary: FixDictionary): QuickFixExport {
  const merged = mergeLayouts(dictionary);
  const definitions = definitionsOf(dictionary);
  return {
    xml: printXml(dictionary, merged, definitions),
    losses: lossesOf(dictionary, merged, definitions),
    obstacles: obstaclesOf(dictionary, merged, definitions),
  };
}
