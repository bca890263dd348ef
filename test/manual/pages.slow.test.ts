import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { describe, expect, it } from "vitest";
import { generateInto, typeErrors, writeFiles } from "../support/compile.js";
import { root, scratchFolders } from "../support/environment.js";
import { againstSource, programsOf } from "../support/manual.js";

const newFolder = scratchFolders();
const pages = [
  "README.md",
  ...readdirSync(join(root, "docs")).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : [])),
];
const read = (page: string) => readFileSync(join(root, page), "utf8");

/** A folder with the page's own dictionary, if it has one, and the code for it. */
async function folderFor(page: string): Promise<string> {
  const folder = newFolder();
  if (page.endsWith("adding-a-venue.md")) {
    await generateInto(
      join(folder, "acme"),
      writeFiles(folder, { "acme.json": /```jsonc\n(.*?)```/s.exec(read(page))![1] }),
    );
  }
  return folder;
}

describe("the manual", () => {
  it("has only code samples that compile", async () => {
    const files: string[] = [];
    for (const page of pages) {
      const folder = await folderFor(page);
      files.push(
        ...programsOf(page).map(({ code }, index) =>
          writeFiles(folder, { [`${page.replace(/\W/g, "-")}-${index}.ts`]: code }),
        ),
      );
    }
    expect(files.length).toBeGreaterThan(10);
    expect(typeErrors(files)).toEqual([]);
  });

  it.each(["docs/generated-code.md", "docs/adding-a-venue.md"])("shows what the programs of %s print", async (page) => {
    const folder = await folderFor(page);
    const run = (code: string) =>
      execFileSync(process.execPath, ["--import", "tsx", writeFiles(folder, { "program.ts": code })], {
        ...againstSource(folder),
        encoding: "utf8",
      });
    const programs = programsOf(page);
    expect(programs.length).toBeGreaterThan(0);
    // Colour may be forced on by the environment.
    expect(programs.map(({ code }) => stripVTControlCharacters(run(code)))).toEqual(
      programs.map(({ output = "" }) => output),
    );
  });

  it("has no dead link", () => {
    const anchorsOf = (path: string) =>
      [...readFileSync(path, "utf8").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
    const dead = pages.flatMap((page) =>
      [
        ...read(page)
          .replace(/```.*?```|`[^`\n]*`/gs, "")
          .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
      ].flatMap(([link, file, anchor]) => {
        const path = file === "" ? join(root, page) : join(root, dirname(page), file);
        return existsSync(path) && (anchor === undefined || anchorsOf(path).includes(anchor))
          ? []
          : [`${page}: ${link}`];
      }),
    );
    expect(dead).toEqual([]);
  });
});
