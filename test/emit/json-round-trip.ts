import { expect } from "vitest";
import { standaloneForm } from "../../generator/analysis/standalone/index.js";
import { printDictionary } from "../../generator/emit/json/print.js";
import { loadDictionary, pathOf } from "../../generator/model/load.js";
import { writeFiles } from "../support/compile.js";

/** Exports a dictionary into the folder, and reads it back. */
export function exportAndReload(name: string, folder: string) {
  const original = loadDictionary(name).dictionary!;
  const text = printDictionary(standaloneForm(original, pathOf(name))!);
  const { dictionary, diagnostics } = loadDictionary(writeFiles(folder, { "exported.json": text }));
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return { original, text, copy: dictionary!, warnings: diagnostics.map(({ code }) => code) };
}
