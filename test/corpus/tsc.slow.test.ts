import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { generateInto, writeFiles } from "../support/compile.js";
import { corpus, lacksCorpus, root, scratchFolders } from "../support/environment.js";

const newFolder = scratchFolders();
const skipped = lacksCorpus();
const files = (skipped ? [] : ["standard/quickfix", "venues"]).flatMap((folder) =>
  readdirSync(join(corpus, folder)).flatMap((name) => (name.endsWith(".xml") ? [`${folder}/${name}`] : [])),
);

describe.skipIf(skipped)("the corpus", () => {
  it.each(files)("%s compiles to code that passes strict tsc", async (file) => {
    const folder = newFolder();
    await generateInto(folder, join(corpus, file));
    const compilerOptions = { noEmit: true, declaration: false, noUnusedParameters: true, rootDir: root };
    const project = writeFiles(folder, {
      "tsconfig.json": { extends: join(root, "tsconfig.json"), compilerOptions, include: ["."] },
    });
    // A process of its own gives the compiler's memory back after each file.
    const outcome = await new Promise((resolve) =>
      execFile(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), "-p", project], (error, stdout) =>
        resolve({ failed: error !== null, stdout }),
      ),
    );
    expect(outcome).toEqual({ failed: false, stdout: "" });
  });
});
