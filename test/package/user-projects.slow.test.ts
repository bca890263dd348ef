import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { NEWEST_COMPILER, OLDEST_COMPILER, OWN_COMPILER, typeErrors, writeFiles } from "../support/compile.js";
import { corpus, lacks, lacksCorpus, root } from "../support/environment.js";
import { runVenuec } from "../support/run-venuec.js";

const outside = mkdtempSync(join(tmpdir(), "venuec-projects-"));
afterAll(() => rmSync(outside, { recursive: true, force: true }));

// A copy, since a compiler treats a package differently when a link leads out of node_modules.
const installed = join(outside, "node_modules/venuec");
for (const name of ["package.json", "dist/src", "dist/generator", "dist/generated/a2x"])
  cpSync(join(root, name), join(installed, name), { recursive: true });
symlinkSync(join(root, "node_modules"), join(installed, "node_modules"), "junction");

/** A project that has the built package installed, and nothing else. */
function newProject(files: Parameters<typeof writeFiles>[1]): string {
  const project = mkdtempSync(join(outside, "project-"));
  writeFiles(project, files);
  return project;
}

function node(cwd: string, args: string[], program = process.execPath): string {
  const { stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8" });
  return stdout + stderr;
}

const tsc = (cwd: string, compiler: string, ...args: string[]) =>
  node(cwd, [join(root, "node_modules", compiler, "bin/tsc"), ...args]);

const programFor = (index: string) => `import { NewOrderSingle, OrdType, Side, decode } from "${index}";
export const order = new NewOrderSingle({
  clOrdId: "A1", symbol: "NPNj", side: Side.Sell, orderQty: 100, ordType: OrdType.Limit, price: 1.5, transactTime: new Date(),
});
export const result = decode(order.encode({ senderCompId: "ME", targetCompId: "A2X", msgSeqNum: 2, sendingTime: new Date() }));
if (!result.ok || result.message.kind !== "NewOrderSingle" || result.message.price !== "1.5") throw new Error("misread");
`;

const SETTINGS = {
  nodenext: { module: "nodenext" },
  bundler: { module: "esnext", moduleResolution: "bundler" },
  commonjs: { module: "commonjs", verbatimModuleSyntax: false },
};

describe.skipIf(lacksCorpus())("a FIX venue, a record format, a foreign XML file and every entry point", () => {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const entryPoints = Object.keys(exports)
    .filter((path) => !path.endsWith(".json"))
    .map((path) => `venuec${path.slice(1).replace("*", "a2x")}`);
  const reexports = (paths: string[]) =>
    paths.map((path, index) => `export * as part${index} from "${path}";`).join("\n");
  let project: string;

  beforeAll(() => {
    const generated = ["a2x", "mgex-trx", "ctrader-FIX44"].map((id) => `./${id}/index.js`);
    project = newProject({
      "package.json": { type: "module" },
      "app.ts": programFor("./a2x/index.js") + reexports([...generated, ...entryPoints]),
      "browser.ts": programFor("./a2x/index.js") + reexports(generated),
    });
    runVenuec(["generate", "a2x", "mgex-trx", "--out", project]);
    runVenuec(["generate", join(corpus, "venues/ctrader-FIX44.xml"), "--out", join(project, "ctrader-FIX44")]);
  });

  describe.each([OLDEST_COMPILER, OWN_COMPILER, NEWEST_COMPILER])("under %s", (compiler) => {
    it.each(Object.keys(SETTINGS))("compile with %s, declarations and all", (name) => {
      const settings = { ...SETTINGS[name], lib: ["es2022"], types: [], skipLibCheck: false };
      expect(typeErrors([join(project, "app.ts")], compiler, settings)).toEqual([]);
    });
  });

  it("need no types of Node's for the generated code", () => {
    const settings = { ...SETTINGS.bundler, lib: ["es2022"], types: [], skipLibCheck: false };
    expect(typeErrors([join(project, "browser.ts")], "typescript-5.9", settings)).toEqual([]);
  });
});

describe("a project made by npm init -y and tsc --init", () => {
  it(`compiles and runs under ${OLDEST_COMPILER}, whose modules are CommonJS`, () => {
    const project = newProject({ "package.json": { type: "commonjs" }, "app.ts": programFor("./a2x") });
    tsc(project, OLDEST_COMPILER, "--init");
    expect(runVenuec(["generate", "a2x", "--out", join(project, "a2x")]).stderr).toBe("");
    expect(tsc(project, OLDEST_COMPILER) + node(project, ["--no-warnings", "app.js"])).toBe("");
  });

  it("compiles and runs under the newest compiler, and is told which line lets its own .ts files import", () => {
    const project = newProject({
      "package.json": { type: "commonjs" },
      "app.mts": programFor("./generated/a2x/index.js"),
    });
    tsc(project, NEWEST_COMPILER, "--init");
    const advice = /^warning: .*package.json makes each .ts file CommonJS.*Set "type": "module" in it.\n$/;
    expect(runVenuec(["init", project, "--id", "acme"]).stderr).toMatch(advice);
    const generate = () =>
      runVenuec(["generate", "a2x", join(project, "dictionaries/acme.json"), "--out", join(project, "generated")]);
    expect(generate().stderr).toMatch(advice);
    expect(tsc(project, NEWEST_COMPILER) + node(project, ["app.mjs"])).toBe("");

    writeFiles(project, { "package.json": { type: "module" } });
    expect(generate().stderr).toBe("");
    expect(existsSync(join(project, "generated/a2x/package.json"))).toBe(false);
  });

  it.each([
    [{ module: "commonjs", verbatimModuleSyntax: true }, 'Set "verbatimModuleSyntax": false'],
    [{ target: "es5" }, 'Set "target": "es2022"'],
  ])("is told what to change in %j", (compilerOptions, advice) => {
    const project = newProject({ "tsconfig.json": { extends: "./base.json" }, "base.json": { compilerOptions } });
    expect(runVenuec(["generate", "mgex-trx", "--out", join(project, "out")]).stderr).toContain(advice);
  });
});

describe("a project made by npm init -y alone", () => {
  it("runs an .mts program under tsx, which takes the generated files for CommonJS", () => {
    const records = 'import { Side as Way } from "./positions/index.js"; console.log(order.side, Way.Short);';
    const project = newProject({
      "package.json": { type: "commonjs" },
      "positions.json": {
        format: 1,
        protocol: "records",
        typeAt: { from: 1, to: 1 },
        enums: { Side: { Long: "L", Short: "S" } },
        records: { Position: { type: "P", fields: { Side: { from: 2, to: 2, enum: "Side" } } } },
      },
      "app.mts": programFor("./a2x/index.js") + records,
    });
    runVenuec(["generate", "a2x", join(project, "positions.json"), "--out", project]);
    expect(node(project, [join(root, "node_modules/tsx/dist/cli.mjs"), "--no-warnings", "app.mts"])).toBe("2 S\n");
  });
});

describe("imports between generated files", () => {
  const stripper = process.env.VENUEC_NODE24 ?? (process.features.typescript ? process.execPath : undefined);

  it.skipIf(lacks("a Node that strips types (set VENUEC_NODE24)", stripper !== undefined))(
    "end in .ts for Node's own type stripping",
    () => {
      const program = `${programFor("./a2x/index.ts")}import { codec } from "./mgex-trx/index.ts"; console.log(order.side, typeof codec.read);`;
      const project = newProject({ "package.json": { type: "commonjs" }, "app.mts": program });
      runVenuec(["generate", "a2x", "mgex-trx", "--out", project, "--import-extension", "ts"]);
      expect(node(project, ["--no-warnings", "app.mts"], stripper)).toBe("2 function\n");
    },
  );

  it.each([
    [{ rewriteRelativeImportExtensions: true }, {}, '"./codec.ts"'],
    [{ allowImportingTsExtensions: true }, { importExtension: "none" }, '"./codec"'],
  ])("follow %j, unless the config says %j", (compilerOptions, config, specifier) => {
    const project = newProject({
      "tsconfig.json": { compilerOptions },
      "venuec.config.json": { dictionaries: ["mgex-trx"], ...config },
    });
    runVenuec(["generate", "--config", join(project, "venuec.config.json")]);
    expect(readFileSync(join(project, "generated/mgex-trx/index.ts"), "utf8")).toContain(`from ${specifier};`);
  });
});

describe("a bundle of venuec/generator", () => {
  it.each([
    ["cjs", "out.cjs"],
    ["esm", "out.mjs"],
  ] as const)("says what to do, as %s", (format, name) => {
    const project = newProject({
      "package.json": {},
      "app.js": 'import { loadDictionary } from "venuec/generator"; loadDictionary("a2x");',
    });
    buildSync({
      entryPoints: [join(project, "app.js")],
      outfile: join(project, name),
      bundle: true,
      platform: "node",
      format,
      logLevel: "silent",
    });
    expect(node(project, [name])).toMatch(/^Error: venuec\/generator cannot be bundled.*as external/m);
  });
});
