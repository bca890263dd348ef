import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import ts from "typescript";
import { describe, expect, it, onTestFinished } from "vitest";
import { root } from "../support/environment.js";

describe("an application without pg", () => {
  it("bundles, runs, and is told what to install when it opens a PostgreSQL store", async () => {
    const folder = mkdtempSync(join(tmpdir(), "venuec-without-pg-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const contents = `import { memoryStore, postgresStore } from "./src/session.ts";
      const id = { beginString: "FIX.4.4", senderCompId: "A", targetCompId: "B", qualifier: "" };
      console.log((await memoryStore().open(id)).state.nextOutbound);
      await postgresStore("postgres://127.0.0.1:1/none").open(id).catch((error) => console.log(error.message));`;
    const { metafile, warnings } = await build({
      stdin: { contents, resolveDir: root },
      outfile: join(folder, "app.mjs"),
      bundle: true,
      minify: true,
      metafile: true,
      platform: "node",
      format: "esm",
    });
    expect([warnings, Object.keys(metafile.inputs).filter((path) => path.includes("node_modules"))]).toEqual([[], []]);
    expect(spawnSync(process.execPath, ["app.mjs"], { cwd: folder, encoding: "utf8" }).stdout).toBe(
      '1\nThe PostgreSQL store needs the package "pg". Run: npm install pg\n',
    );
  });

  it("meets no type of pg in the declarations of the store", () => {
    const reached = new Set(["src/stores/postgres/postgres-store.ts"]);
    for (const path of reached) {
      const { outputText } = ts.transpileDeclaration(readFileSync(join(root, path), "utf8"), { fileName: path });
      for (const { fileName } of ts.preProcessFile(outputText).importedFiles) {
        expect(fileName, `an import of ${path}`).toMatch(/^(\.|node:)/);
        if (fileName.startsWith(".")) reached.add(join(path, "..", fileName.replace(/\.js$/, ".ts")));
      }
    }
    expect(reached).toContain("src/stores/postgres/options.ts");
  });
});
