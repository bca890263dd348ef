import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { NEWEST_COMPILER, generateInto, typeErrors } from "../support/compile.js";
import { corpus, lacksCorpus, scratchFolders } from "../support/environment.js";

const newFolder = scratchFolders();
const skipped = lacksCorpus();
const files = (skipped ? [] : ["standard/quickfix", "venues"]).flatMap((folder) =>
  readdirSync(join(corpus, folder)).flatMap((name) => (name.endsWith(".xml") ? [`${folder}/${name}`] : [])),
);

describe.skipIf(skipped)("the corpus", () => {
  // The older compilers would take minutes over these files. They are tried on fewer, in test/package.
  it.each(files)("%s compiles to code that passes strict tsc", async (file) => {
    expect(typeErrors([await generateInto(newFolder(), join(corpus, file))], NEWEST_COMPILER)).toEqual([]);
  });
});
