import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { loadFix, typeErrors, writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { runVenuec, venuecPath } from "../support/run-venuec.js";

const scratch = scratchFolders();

const acme = (version: string, fields: object) => ({
  id: "acme",
  title: "Acme",
  version,
  extends: "venuec:fix44",
  messages: { NewOrderSingle: { type: "D", from: "client", fields: { ClOrdID: "required", ...fields } } },
});
const first = acme("1.0", { OrdType: { required: true, values: ["Market", "Limit"] }, Price: "optional" });
const second = acme("1.1", {
  OrdType: { required: true, values: ["Market", "Limit", "Stop"] },
  Price: { required: { OrdType: "Limit" } },
});

function versions(before: object, after: object): [string, string] {
  return [writeFiles(scratch(), { "acme.json": before }), writeFiles(scratch(), { "acme.json": after })];
}

describe("a new version of a venue", () => {
  it("is named by diff, generated, and fails tsc on just the line that must change", () => {
    const [before, after] = versions(first, second);
    const folder = scratch();
    const application = writeFiles(folder, {
      "application.ts": [
        'import { NewOrderSingle, OrdType } from "./acme/index.js";',
        'export const market = new NewOrderSingle({ clOrdId: "1", ordType: OrdType.Market });',
        'export const unpriced = new NewOrderSingle({ clOrdId: "2", ordType: OrdType.Limit });',
        'export const priced = new NewOrderSingle({ clOrdId: "3", ordType: OrdType.Limit, price: "1.5" });',
      ].join("\n"),
    });
    expect(runVenuec(["generate", before, "--out", join(folder, "acme")]).status).toBe(0);
    expect(typeErrors([application])).toEqual([]);

    expect(runVenuec(["diff", before, after])).toMatchObject({
      status: 1,
      stdout: `Breaking
  NewOrderSingle (D), sent by the client
    Price (44) is now required when OrdType (40) is Limit (2)

Not breaking
  NewOrderSingle (D), sent by the client
    OrdType (40) now also takes Stop (3)

2 changes, 1 breaking.
`,
    });

    expect(runVenuec(["generate", after, "--out", join(folder, "acme")]).status).toBe(0);
    expect(typeErrors([application])).toEqual([
      {
        file: expect.stringMatching(/application\.ts$/),
        line: 3,
        text: expect.stringContaining("Price (44) is required"),
      },
    ]);
  });
});

describe("diff", () => {
  it("prints one JSON object", () => {
    const { status, stdout } = runVenuec(["diff", ...versions(first, second), "--json"]);
    const place = { part: "message", from: "client", type: "D", name: "NewOrderSingle" };
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toEqual({
      old: { id: "acme", title: "Acme", version: "1.0" },
      new: { id: "acme", title: "Acme", version: "1.1" },
      breaking: true,
      changes: [
        {
          kind: "rule-added",
          breaking: true,
          ...place,
          path: ["Price"],
          tag: 44,
          message: "Price (44) is now required when OrdType (40) is Limit (2)",
        },
        {
          kind: "values-added",
          breaking: false,
          ...place,
          path: ["OrdType"],
          tag: 40,
          message: "OrdType (40) now also takes Stop (3)",
        },
      ],
    });
  });

  it("keeps a dictionary's text as text in Markdown, and exits 0 without a break", () => {
    const noted = { ...first, notes: "<b>*See*</b> [this](x)\n# now\u001b" };
    const { status, stdout } = runVenuec(["diff", ...versions(first, noted), "--markdown"]);
    expect(status).toBe(0);
    expect(stdout.split("\n\n")).toEqual([
      "# From Acme 1.0 to Acme 1.0",
      "1 change, none breaking.",
      "## Not breaking",
      "### Dictionary",
      String.raw`- The dictionary has a new note: \<b\>\*See\*\</b\> \[this\](x)\\x0a\# now\\x1b` + "\n",
    ]);
  });

  it("escapes in JSON the controls that a terminal would obey", () => {
    const { stdout } = runVenuec(["diff", ...versions(first, { ...first, notes: "a\u009bb\u202ec" }), "--json"]);
    expect(stdout).toContain(String.raw`a\u009bb\u202ec`);
  });

  it("leaves out the other side's messages with --from", () => {
    expect(runVenuec(["diff", ...versions(first, second), "--from", "venue"])).toMatchObject({
      status: 0,
      stdout: "No changes.\n",
    });
  });

  it("refuses to compare FIX with records", () => {
    expect(runVenuec(["diff", "mgex-trx", "edx"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("edx describes FIX messages and mgex-trx records"),
    });
  });
});

describe("export", () => {
  const [, path] = versions(first, second);

  it("prints XML that reads back, and warns of the rules that it lacks", () => {
    const { status, stdout, stderr } = runVenuec(["export", path, "--format", "quickfix"]);
    expect(status).toBe(0);
    expect(stderr).toBe(`warning: QuickFIX XML cannot hold 2 rules, which other engines will not check.
  In NewOrderSingle:
    Only the client sends it
    Price (44) is required when OrdType (40) is Limit (2)
`);
    const { dictionary, warnings } = loadFix(writeFiles(scratch(), { "acme.xml": stdout }));
    expect(warnings).toEqual([]);
    expect(dictionary.messages.find(({ msgType }) => msgType === "D")!.members).toMatchObject([
      { field: { tag: 11 }, required: true },
      { field: { tag: 40 }, required: true, values: ["1", "2", "3"] },
      { field: { tag: 44 }, required: false },
    ]);
  });

  it("names the session's rules in words, and values so that they read back", () => {
    const fields = { Mode: { tag: 5000, type: "Char", values: { WithoutAValue: "1" } } };
    const source = { ...acme("1.0", { Mode: "optional" }), fields, session: { heartbeat: { max: 60 } } };
    const { stdout, stderr } = runVenuec([
      "export",
      writeFiles(scratch(), { "acme.json": source }),
      "--format",
      "quickfix",
    ]);
    expect(stderr).toContain("  In the session:\n    Heartbeats: The interval is at most 60 seconds\n");
    expect(stdout).toContain('description="WITHOUT_A_VALUE"');
  });

  it("prints no XML under --strict where a rule would be lost", () => {
    expect(runVenuec(["export", path, "--format", "quickfix", "--strict"])).toMatchObject({ status: 1, stdout: "" });
  });

  it("gives records as JSON, and says why not as XML", () => {
    expect(JSON.parse(runVenuec(["export", "mgex-trx", "--format", "json"]).stdout)).toMatchObject({
      protocol: "records",
      id: "mgex-trx",
    });
    expect(runVenuec(["export", "mgex-trx", "--format", "quickfix"])).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("holds only FIX messages"),
    });
  });
});

describe("init", () => {
  it("starts a project that generates without a warning, and never writes over one", () => {
    const folder = join(scratch(), "new project");
    expect(runVenuec(["init", folder, "--id", "acme"]).status).toBe(0);
    expect(runVenuec(["generate", "--strict", "--config", join(folder, "venuec.config.json")])).toMatchObject({
      status: 0,
      stderr: "",
    });
    expect(existsSync(join(folder, "generated/acme/messages/NewOrderSingle.ts"))).toBe(true);
    expect(runVenuec(["init", folder, "--id", "other"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("exists already"),
    });
    expect(readdirSync(join(folder, "dictionaries"))).toEqual(["acme.json"]);
  });

  it.each(["examples/overlay/venue.xml", "mgex-trx"])("lays an empty dictionary over %s", (base) => {
    const folder = scratch();
    expect(runVenuec(["init", folder, "--extends", base]).status).toBe(0);
    expect(runVenuec(["diff", base, join(folder, "dictionaries/my-venue.json")]).stdout).toBe("No changes.\n");
  });

  it("says so where its folder is a file", () => {
    const file = writeFiles(scratch(), { project: "" });
    expect(runVenuec(["init", file])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("project is a file"),
    });
  });

  it("writes nothing for a base that is not there", () => {
    const folder = scratch();
    expect(runVenuec(["init", folder, "--extends", "nowhere.xml"]).status).toBe(2);
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe("generate --watch", () => {
  it("follows a base, outlives an error and a missing config, and finds a new file of the config", async () => {
    const folder = scratch();
    const config = writeFiles(folder, {
      "venuec.config.json": { dictionaries: ["venues/*.json"] },
      "venues/acme.json": { extends: "../base.json" },
      "base.json": first,
    });
    const child = spawn(process.execPath, [venuecPath, "generate", "--watch"], { cwd: folder });
    onTestFinished(() => void child.kill());
    const nextRun = async () => {
      let said = "";
      while (!said.includes("Watching for changes")) said += String((await once(child.stderr, "data"))[0]);
      return said;
    };
    const values = () => readFileSync(join(folder, "generated/acme/values.ts"), "utf8");

    await nextRun();
    expect(values()).not.toContain('Stop: "3"');

    writeFiles(folder, { "base.json": "{ broken" });
    expect(await nextRun()).toContain("error syntax");
    expect(values()).toContain('Limit: "2"');

    // As many editors save.
    renameSync(writeFiles(folder, { "base.tmp": second }), join(folder, "base.json"));
    await nextRun();
    expect(values()).toContain('Stop: "3"');

    renameSync(config, `${config}.away`);
    expect(await nextRun()).toContain("venuec.config.json: there is no such file");
    renameSync(`${config}.away`, config);
    expect(await nextRun()).not.toContain("venuec:");

    writeFiles(folder, { "venues/other.json": { extends: "../base.json" } });
    await nextRun();
    expect(existsSync(join(folder, "generated/other/index.ts"))).toBe(true);
  });
});
