import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { beforeAll, describe, expect, it } from "vitest";
import { writeFiles } from "../support/compile.js";
import { root, scratchFolders } from "../support/environment.js";
import { textOf } from "./build-site.js";
import { acme, bolt, trades } from "./dictionaries.js";

const scratch = scratchFolders();

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name));
const contentsOf = (folder: string) =>
  Object.fromEntries(filesIn(folder).map((path) => [path, readFileSync(path, "utf8")]));

describe("venuec docs, from a package with only what is shipped", () => {
  let installed: string;
  const docs = (cwd: string, ...args: string[]) =>
    spawnSync(process.execPath, [join(installed, "dist/generator/cli/main.js"), "docs", ...args], {
      cwd,
      encoding: "utf8",
    });
  const project = (files: Parameters<typeof writeFiles>[1]) => dirname(writeFiles(scratch(), files));

  beforeAll(async () => {
    installed = scratch();
    const { files } = JSON.parse(readFileSync(join(root, "package.json"), "utf8")) as { files: string[] };
    for (const path of ["package.json", ...files.filter((each) => !each.startsWith("dist"))])
      cpSync(join(root, path), join(installed, path), { recursive: true });
    const entryPoints = ["src", "generator"]
      .flatMap((folder) => filesIn(join(root, folder)))
      .filter((path) => /(?<!browser\/.*)\.ts$/.test(path));
    await build({ entryPoints, outdir: join(installed, "dist"), outbase: root, format: "esm", target: "es2022" });
  });

  it("writes the site of a config beside it, says where, and imports each venue from where it is", () => {
    const folder = project({
      "venuec.config.json": { dictionaries: ["acme.json", "txse"] },
      "acme.json": acme,
      "deep/er.txt": "",
    });
    const { status, stdout, stderr } = docs(join(folder, "deep"));
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toContain(`for 2 dictionaries. Open ${pathToFileURL(join(folder, "site/index.html")).href}\n`);
    const page = (id: string) =>
      textOf(readFileSync(join(folder, "site/venues", id, "layouts/Heartbeat.html"), "utf8"));
    expect(page("acme")).toContain('from "./generated/acme/index.js"');
    expect(page("txse")).toContain('from "venuec/venues/txse"');
  });

  it("gives the decoder the standard, without pages, on a site of several built-in venues", () => {
    const folder = scratch();
    expect(docs(folder, "txse", "edx").status).toBe(0);
    for (const id of ["fix40-full", "fix44-full"])
      expect(readdirSync(join(folder, "site/venues", id))).toEqual(["codec.js"]);
  });

  it("removes the pages of an earlier run, and leaves every other file alone", () => {
    const folder = project({ "acme.json": acme, "bolt.json": bolt, "trades.json": trades });
    const out = join(folder, "out");
    expect(docs(folder, "acme.json", "bolt.json", "trades.json", "--out", "out").status).toBe(0);
    const kept = readFileSync(join(out, "venues/bolt/index.html"), "utf8");
    writeFiles(out, { CNAME: "docs", "venues/bolt/kept.html": kept, "assets/mine.css": "a {}" });
    expect(docs(folder, "acme.json", "--out", "out").status).toBe(0);
    expect(readdirSync(out).sort()).toEqual(["CNAME", "about.html", "assets", "decoder.html", "index.html", "venues"]);
    expect(readdirSync(join(out, "venues")).sort()).toEqual(["acme", "bolt"]);
    expect(readdirSync(join(out, "venues/bolt"))).toEqual(["kept.html"]);
    expect(existsSync(join(out, "assets/mine.css"))).toBe(true);
  });

  it.each([
    ["a page of someone else's is in the way", { "site/index.html": "<h1>Mine</h1>" }, [], /index\.html is in the way/],
    ["a file stands where a folder must", { "site/venues": "mine" }, [], /venues.* is in the way/],
    ["the output is a file", { site: "mine" }, [], /site is a file/],
    [
      "a dictionary has errors",
      { "bad.json": { ...acme, extends: "venuec:none" } },
      ["bad.json"],
      /bad\.json:\d+:\d+: error/,
    ],
    [
      "two dictionaries have one id",
      { "twin.json": { ...bolt, id: "ACME" } },
      ["twin.json"],
      /Two dictionaries have the id "acme"/,
    ],
  ])("writes nothing where %s", (_, files, others, error) => {
    const folder = project({ "acme.json": acme, ...files });
    const before = contentsOf(folder);
    const { status, stderr } = docs(folder, "acme.json", ...others);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(error) });
    expect(contentsOf(folder)).toEqual(before);
  });
});
