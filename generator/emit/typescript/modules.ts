import type { Dictionary } from "../../model/load.js";
import { fixModules } from "./fix/modules.js";
import type { ImportExtension, Modules } from "./module.js";
import { recordModules } from "./records/modules.js";

export function modulesOf(dictionary: Dictionary): Modules {
  return dictionary.protocol === "fix" ? fixModules(dictionary) : recordModules(dictionary);
}

/** The TypeScript for a dictionary: the text of each file, by its path within the output folder. */
export async function emitTypeScript(
  dictionary: Dictionary,
  importExtension: ImportExtension = "js",
): Promise<Map<string, string>> {
  // Loaded here, so that commands which print no code do not wait for ts-morph.
  const { printModules } = await import("./print.js");
  return printModules(modulesOf(dictionary), dictionary.id, importExtension);
}
