import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { diffDictionaries } from "../../generator/analysis/diff/index.js";
import { exportAndReload } from "../emit/json-round-trip.js";
import { corpus, lacksCorpus, scratchFolders } from "../support/environment.js";

const scratch = scratchFolders();

describe.skipIf(lacksCorpus())("export of the corpus to JSON", () => {
  it.each(["standard/quickfix", "standard/orchestra", "venues"])("shows no change in any file of %s", (folder) => {
    const files = readdirSync(join(corpus, folder)).filter((name) => name.endsWith(".xml"));
    expect(files.length).toBeGreaterThan(3);
    for (const file of files) {
      const { original, copy } = exportAndReload(join(corpus, folder, file), scratch());
      expect.soft(diffDictionaries(original, copy), file).toEqual([]);
    }
  });
});
