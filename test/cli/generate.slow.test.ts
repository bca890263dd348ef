import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { applyChanges } from "../../generator/emit/output.js";
import { writeFiles } from "../support/compile.js";
import { root, scratchFolders } from "../support/environment.js";
import { runVenuec } from "../support/run-venuec.js";

const newFolder = scratchFolders();

const dictionary = (id: string, message = "Order", field = "ClOrdID") => ({
  id,
  extends: "venuec:fix44",
  messages: { [message]: { type: "D", fields: { [field]: "required" } } },
});

function snapshot(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  return names
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => [name, readFileSync(join(folder, name), "utf8")]);
}

describe("generate", () => {
  it("writes one dictionary into the folder, keeps it current, and leaves other files alone", () => {
    const folder = newFolder();
    const out = join(folder, "out");
    const path = writeFiles(folder, { "a.json": dictionary("a"), "out/messages/mine.ts": "export {};" });
    expect(runVenuec(["generate", path, "--out", out])).toMatchObject({ status: 0, stderr: "" });
    expect(readFileSync(join(out, "index.ts"), "utf8")).toContain("Order");
    expect(runVenuec(["generate", path, "--out", out, "--check"]).status).toBe(0);

    const before = snapshot(out);
    writeFiles(folder, { "a.json": dictionary("a", "Order", "ClOrdId") });
    const broken = runVenuec(["generate", path, "--out", out]);
    expect([broken.status, broken.stdout]).toEqual([2, ""]);
    expect(broken.stderr).toMatch(
      /a\.json:8:9: error unknown-field: .*\n 8 \| {9}"ClOrdId".*\n {3}\| {9}\^\n Did you mean "ClOrdID"\?/,
    );

    writeFiles(folder, { "a.json": dictionary("a", "Ticket") });
    const checked = runVenuec(["generate", path, "--out", out, "--check"]);
    expect([checked.status, checked.stdout]).toEqual([1, expect.stringMatching(/stale: .*Order\.ts/)]);
    expect(snapshot(out)).toEqual(before);

    runVenuec(["generate", path, "--out", out]);
    expect(["Order", "Ticket", "mine"].map((name) => existsSync(join(out, `messages/${name}.ts`)))).toEqual([
      false,
      true,
      true,
    ]);
  });

  it("writes nothing where a file of the user's is in the way", () => {
    const folder = newFolder();
    const path = writeFiles(folder, { "a.json": dictionary("a"), "out/index.ts": "// mine" });
    expect(runVenuec(["generate", path, "--out", join(folder, "out")])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("venuec did not write it"),
    });
    expect(snapshot(join(folder, "out"))).toEqual([["index.ts", "// mine"]]);
  });

  it("puts everything back when a write fails", () => {
    const folder = newFolder();
    writeFiles(folder, { "a.ts": "old", "stale.ts": "stale" });
    mkdirSync(join(folder, "b.ts/in-the-way"), { recursive: true });
    const change = (name: string, kind, text?: string) => ({ path: join(folder, name), kind, text });
    const changes = [
      change("stale.ts", "stale"),
      change("a.ts", "differs", "new"),
      change("sub/c.ts", "missing", "new"),
      change("b.ts", "missing", "new"),
    ];
    expect(() => applyChanges(changes)).toThrow(/left as it was/);
    expect(readdirSync(folder).sort()).toEqual(["a.ts", "b.ts", "stale.ts"]);
    expect(readFileSync(join(folder, "a.ts"), "utf8")).toBe("old");
  });

  it("gives each of several dictionaries a folder", () => {
    const folder = newFolder();
    runVenuec(["generate", writeFiles(folder, { "a.json": dictionary("a") }), "txse", "--out", join(folder, "out")]);
    expect(readdirSync(join(folder, "out"))).toEqual(["a", "txse"]);
  });

  it("follows the nearest config, and removes what it no longer names", () => {
    const folder = newFolder();
    const config = { dictionaries: ["venues/*.json"], out: "code" };
    writeFiles(folder, {
      "venuec.config.json": config,
      "venues/a.json": dictionary("a"),
      "venues/b.json": dictionary("b"),
    });
    const run = () =>
      spawnSync(process.execPath, [join(root, "dist/generator/cli/main.js"), "generate"], {
        cwd: join(folder, "venues"),
      });
    run();
    expect(readdirSync(join(folder, "code"))).toEqual(["a", "b"]);
    rmSync(join(folder, "venues/b.json"));
    run();
    expect(readdirSync(join(folder, "code"))).toEqual(["a"]);
  });

  it("warns where the runtime will not resolve", () => {
    const outside = mkdtempSync(join(tmpdir(), "venuec-"));
    const result = runVenuec(["generate", "txse", "--out", outside]);
    rmSync(outside, { recursive: true });
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining('"venuec/runtime" will not resolve') });
  });
});

describe("the command line", () => {
  it.each(["generate", "check", "list"])("has help with an example for %s", (command) => {
    expect(runVenuec([command, "--help"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`\n  venuec ${command}`),
    });
  });

  it.each([
    [["check", "polarsi"], 'Did you mean "polaris"?'],
    [["check", "nowhere.json"], "there is no such file"],
    [["chek"], "Did you mean check?"],
    [["check"], "missing required argument"],
  ])("exits 2 on %j", (args, words) => {
    expect(runVenuec(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  });

  it("lists the built-in dictionaries, which are all clean under --strict", () => {
    const ids = runVenuec(["list"])
      .stdout.trim()
      .split("\n")
      .map((line) => line.split(" ")[0]!);
    const expected =
      "txse edx nasdaq-ise-trade-drop nasdaq-ise-order-drop solid-fx jse quote-mtf a2x lch-equityclear apex-fs apex-fsmd apex-fsmem apex-fcmd " +
      "meff chi-x-cccfd triplecheck-equities triplecheck-options asx-trade24 ebroker polaris rofex equiduct-itchmd mgex-trx ice-span-csv " +
      "ice-span-sp5 cme-span-standard cme-span-expanded cme-span-paris cme-edit " +
      "binance-spot binance-spot-drop-copy binance-spot-market-data";
    const standard =
      "fix40 fix42 fix44 fixt11 fix40-full fix41-full fix42-full fix43-full fix44-full fix50-full fix50sp1-full fix50sp2-full";
    expect(ids).toEqual([...expected.split(" ").sort(), ...standard.split(" ")]);
    expect(runVenuec(["check", "--strict", ...ids])).toMatchObject({ status: 0, stderr: "" });
  });
});
