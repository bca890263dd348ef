import { truncateSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { type LoadOptions, loadDictionary } from "../../generator/index.js";
import { writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { reportsOf, runCapped } from "./capped.js";
import { shapes } from "./programs/shapes.js";

const scratch = scratchFolders();
const write = (shape: string, size: number) => writeFiles(scratch(), { "shape.txt": shapes[shape]!(size) });
const errorsOf = (path: string, options?: LoadOptions) =>
  loadDictionary(path, options).diagnostics.flatMap(({ severity, message }) => (severity === "error" ? [message] : []));

/** Loads the shapes that the rows name, and expects the rest of each row. */
function expectUnderCaps(size: number, heapMegabytes: number, seconds: number, rows: string[][]) {
  const names = rows.map(([name]) => name!);
  expect(reportsOf("load-shapes", [scratch(), size, ...names], { heapMegabytes, seconds })).toEqual(rows);
}

describe("a limit on dictionaries", () => {
  it("refuses a file over 16 MB without reading it", () => {
    const path = writeFiles(scratch(), { "huge.json": "{" });
    truncateSync(path, 16 * 1024 * 1024 + 1);
    const { status, stderr } = runCapped("dist/generator/cli/main.js", ["check", path], {
      heapMegabytes: 60,
      seconds: 30,
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining("is larger than maxDictionaryBytes (16777216)")]);
  });

  it("takes a file of exactly maxDictionaryBytes", () => {
    const [path, size] = [write("values", 1), shapes["values"]!(1).length];
    expect(errorsOf(path, { maxDictionaryBytes: size })).toEqual([]);
    expect(errorsOf(path, { maxDictionaryBytes: size - 1 }).join()).toContain("maxDictionaryBytes");
  });

  it.each(["levels of groups", "levels of components"])("takes 63 %s, and 70 only when raised", (shape) => {
    expect(errorsOf(write(shape, 63))).toEqual([]);
    expect(errorsOf(write(shape, 70)).join()).toContain("maxNesting (64)");
    expect(errorsOf(write(shape, 70), { maxNesting: 80 })).toEqual([]);
  });

  it("takes a chain of 16 bases, and 17 only when raised", () => {
    const chain = (length: number) => {
      const links = Array.from({ length }, (_, index) => [`${index}.json`, { extends: `./${index + 1}.json` }]);
      return writeFiles(scratch(), { ...Object.fromEntries(links), [`${length}.json`]: shapes["values"]!(1) });
    };
    expect(errorsOf(chain(16))).toEqual([]);
    expect(errorsOf(chain(17))).toEqual(['The chain of "extends" is longer than maxExtends (16).']);
    expect(errorsOf(chain(17), { maxExtends: 17 })).toEqual([]);
  });

  it.each(["fields in one message", "messages", "slots of a list"])("counts the %s as members", (shape) => {
    expect(errorsOf(write(shape, 10), { maxMembers: 10 })).toEqual([]);
    expect(errorsOf(write(shape, 11), { maxMembers: 10 })).toEqual([
      "The dictionary unfolds into more members than maxMembers (10).",
    ]);
  });

  it.each([
    ["JSON", '{"beginString": "FIX.4.4", "messages": {"M": {"type": "U"}}}', 5],
    ["XML", '<fix major="4" minor="4"><header><field/></header></fix>', 5],
  ])("takes %s of exactly maxItems", (_, text, items) => {
    const path = writeFiles(scratch(), { "shape.txt": text });
    const isRefused = (maxItems: number) => errorsOf(path, { maxItems }).join().includes(`maxItems (${maxItems})`);
    expect([isRefused(items), isRefused(items - 1)]).toEqual([false, true]);
  });

  it("stays in force where its option is undefined", () => {
    const options = { maxNesting: undefined } as unknown as LoadOptions;
    expect(errorsOf(write("levels of groups", 70), options).join()).toContain("maxNesting (64)");
  });

  it("has a flag on every command that takes a dictionary", async () => {
    const { Command } = await import("commander");
    const flags = ["--max-dictionary-bytes", "--max-items", "--max-nesting", "--max-extends", "--max-members"];
    for (const name of ["init", "generate", "check", "decode", "sample", "docs", "simulate", "diff", "export"]) {
      const program = new Command();
      (await import(`../../generator/cli/commands/${name}.ts`)).register(program);
      expect(
        program.commands[0]!.options.map(({ long }) => long),
        name,
      ).toEqual(expect.arrayContaining(flags));
    }
  });
});

describe("under caps on memory and time", () => {
  it("a dictionary that doubles 40 times is refused, or left unexpanded", () => {
    expectUnderCaps(40, 100, 20, [
      ["levels of components that double", "refused", "maxMembers"],
      ["levels of entities that double", "loaded"],
      ["levels of plain groups that double", "refused", "maxMembers"],
      ["levels of conditional groups that double", "refused", "maxMembers"],
    ]);
  });

  it("2,200,000 members are refused before they are unfolded, and 1,990,000 are read", () => {
    expectUnderCaps(2200, 100, 10, [["uses of a component of 1,000 fields", "refused", "maxMembers"]]);
    expectUnderCaps(1990, 700, 40, [["uses of a component of 1,000 fields", "loaded"]]);
  });

  it("a million conditions, or 15 MB of small items, are refused", () => {
    expectUnderCaps(1000, 400, 30, [["uses of a component of 1,000 conditions", "refused", "maxMembers"]]);
    expectUnderCaps(250_000, 400, 30, [["fields in one message", "refused", "maxItems"]]);
  });

  it("a dictionary 10,000 levels deep is refused", () => {
    expectUnderCaps(10_000, 200, 40, [
      ["levels of JSON", "refused", "maxNesting"],
      ["levels of XML", "refused", "maxNesting"],
      ["levels of components", "refused", "maxNesting"],
      ["levels of QuickFIX components", "refused", "maxNesting"],
      ["levels of Orchestra components", "refused", "maxNesting"],
    ]);
  });

  it("rules that would name 4,000 fields 4,000 times are refused", () => {
    expectUnderCaps(4000, 300, 30, [["required fields of an optional component", "refused", "maxMembers"]]);
  });

  it.each([
    ["header fields", "loaded"],
    ["groups in one message", "loaded"],
    ["components in one message", "loaded"],
    ["unknown fields in conditions", "refused", "unknown-field"],
    ["records", "loaded"],
  ])("20,000 %s are read", (...row) => expectUnderCaps(20_000, 500, 40, [row]));

  it("50,000 values, or wrong items, are read", () => {
    expectUnderCaps(50_000, 500, 40, [
      ["values named in a condition", "loaded"],
      ["wrong items of a list", "refused", "invalid-value"],
    ]);
  });
});
