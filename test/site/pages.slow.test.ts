import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { emitSite } from "../../generator/tools/site/site.js";
import { builtInIds, emitTypeScript, instantiate } from "../../generator/index.js";
import { typeErrors, writeFiles } from "../support/compile.js";
import { corpus, lacksCorpus, root, scratchFolders } from "../support/environment.js";
import { linkFaults, load, siteOf, textOf } from "./build-site.js";
import { acme, bolt, trades, trapFix, trapRecords } from "./dictionaries.js";

const scratch = scratchFolders();

const blockOf = (html: string, id: string) =>
  textOf(new RegExp(`<pre id="${id}"[^>]*>(.*?)</pre>`, "s").exec(html)![1]!);
const layoutsIn = (files: ReadonlyMap<string, string>, id: string) =>
  [...files].filter(([path]) => path.startsWith(`venues/${id}/layouts/`));

/** Runs a page's TypeScript, which needs no types, with only the names that it imports. */
function runExample(html: string, module: Record<string, unknown>): Uint8Array {
  const code = blockOf(html, "typescript").replace(/^import (\{.*?\}) from .*?;/s, "const $1 = module;");
  return new Function("module", `${code}; return bytes;`)(module);
}

describe("the site of the built-in dictionaries", () => {
  const dictionaries = builtInIds().map(load);
  let site: Awaited<ReturnType<typeof emitSite>>;
  beforeAll(async () => {
    site = await emitSite(dictionaries, { packageRoot: root });
  });

  it("has no dead link, and none that leaves it", () => {
    expect(linkFaults(site.files)).toEqual([]);
    expect(site.files.get("assets/site.css")).not.toMatch(/@import|url\((?!"data:)/);
  });

  it("gives the session rules of a feed, and none for a file", () => {
    const text = textOf(site.files.get("venues/equiduct-itchmd/session.html")!);
    expect(text).toContain('LoginRejected has Reason "A" for wrong credentials, and "S" for an unknown session.');
    expect(text).toContain('starts with "S" takes the next number');
    expect(site.files.has("venues/mgex-trx/session.html")).toBe(false);
  });

  it("shows no regular expression, and none that is only read aloud", () => {
    const sentences = [...site.files]
      .filter(([path]) => /layouts|header/.test(path))
      .flatMap(([, html]) =>
        html
          .split('<h2 id="example">')[0]!
          .split(/<\/?(?:p|li|div|td)\b[^>]*>/)
          .map(textOf),
      );
    expect(sentences.length).toBeGreaterThan(10_000);
    expect(
      sentences.filter((text) => /the pattern \S*[[(\\]|\[\^|\w-\w\]|\\[dwx]|; or .*, then optionally/.test(text)),
    ).toEqual([]);
  });

  it("gives a choice between a record's fields on the row of each", () => {
    const rows = site.files.get("venues/cme-edit/layouts/OptionContract.html")!.split("<tr ").map(textOf);
    const choice = "One of ClearingProductCode and ExpandedClearingProductCode is required";
    expect(rows.filter((row) => row.includes(choice) && row.includes("Conditional"))).toHaveLength(2);
  });

  it("has no two paths that differ only in letter case", () => {
    expect(new Set([...site.files.keys()].map((path) => path.toLowerCase())).size).toBe(site.files.size);
  });

  it.each(dictionaries)(
    "has for each layout of $id a valid example, and code that writes just that",
    async (dictionary) => {
      const module = await instantiate(dictionary);
      const pages = layoutsIn(site.files, dictionary.id);
      expect(pages).toHaveLength((dictionary.protocol === "fix" ? dictionary.messages : dictionary.records).length);
      for (const [path, html] of pages) {
        const bytes = runExample(html, module);
        expect(Buffer.from(bytes).toString().replaceAll("\x01", "|").replace(/\n$/, ""), path).toBe(
          blockOf(html, "wire"),
        );
        expect((module.decode as (input: Uint8Array) => object)(bytes), path).toMatchObject({ ok: true });
      }
    },
  );
});

describe("the examples' TypeScript", () => {
  it("compiles against the generated code, also where names and docs are made to break out", async () => {
    const folder = scratch();
    const sources = { acme, trades, trapFix, trapRecords };
    const { files } = await siteOf(folder, sources);
    const examples: string[] = [];
    for (const id of Object.keys(sources)) {
      const dictionary = load(join(folder, `${id}.json`));
      writeFiles(join(folder, "generated", id), Object.fromEntries(await emitTypeScript(dictionary)));
      for (const [, html] of layoutsIn(files, id))
        examples.push(writeFiles(folder, { [`${examples.length}.ts`]: `${blockOf(html, "typescript")}\nvoid bytes;` }));
    }
    expect(examples.length).toBeGreaterThan(10);
    expect(typeErrors(examples)).toEqual([]);
    for (const id of ["trapFix", "trapRecords"]) {
      const module = await import(join(folder, "generated", id, "index.ts"));
      for (const [, html] of layoutsIn(files, id)) expect(module.decode(runExample(html, module)).ok).toBe(true);
    }
    expect(globalThis).not.toHaveProperty("sprung");
  });
});

describe("a site", () => {
  it("is the same on every run", async () => {
    const folder = scratch();
    expect(await siteOf(folder, { acme, bolt, trades })).toEqual(await siteOf(folder, { acme, bolt, trades }));
  });

  it("gives as the values of BeginString and MsgType only the venue's own", async () => {
    const { files } = await siteOf(scratch(), { bolt });
    const valuesOf = (tag: number) =>
      [...files.get(`venues/bolt/fields/${tag}.html`)!.matchAll(/<td class="tag">(.*?)<\/td>/g)].map(([, cell]) =>
        textOf(cell!),
      );
    expect(valuesOf(8)).toEqual(["FIX.4.2"]);
    expect(valuesOf(35).sort()).toEqual(["0", "1", "2", "3", "4", "5", "A", "D", "d"]);
  });

  it("offers no comparison for a single venue", async () => {
    const { files } = await siteOf(scratch(), { acme });
    expect([...files.keys()].filter((path) => path.startsWith("compare/"))).toEqual([]);
    expect(linkFaults(files)).toEqual([]);
  });

  it("says so where a message's rules allow no example, and is built all the same", async () => {
    const fields = { Side: { required: true, values: ["Buy"] }, Price: { required: true, forbidden: { Side: "Buy" } } };
    const { files, warnings } = await siteOf(scratch(), { odd: { ...bolt, messages: { Odd: { type: "D", fields } } } });
    expect(warnings).toEqual([expect.stringMatching(/^odd: Odd has no sample/)]);
    expect(files.get("venues/odd/layouts/Odd.html")).toContain("Odd has no sample");
  });
});

describe.skipIf(lacksCorpus())("the site of FIX 5.0 SP2", () => {
  it("gives the large pieces of a message pages of their own, and loses no field by that", async () => {
    const dictionary = load(join(corpus, "standard/quickfix/FIX50SP2.xml"));
    const { files, warnings } = await emitSite([dictionary], { packageRoot: root });
    expect(warnings).toEqual([]);
    expect(linkFaults(files)).toEqual([]);

    const tagsFrom = (path: string): number[] =>
      files
        .get(path)!
        .split('<tr id="')
        .slice(1)
        .flatMap((row) => {
          const [tag, part] = [
            /^[^>]*>\s*<td class="tag"><a [^>]*>(\d+)/,
            /<p><a href="[./]*([^"]*\/parts\/[^"#]*)">/,
          ].map((shape) => shape.exec(row)?.[1]);
          return [...(tag ? [Number(tag)] : []), ...(part ? tagsFrom(part) : [])];
        });
    type Layout = { members: readonly { field: { tag: number }; group: Layout | undefined }[] };
    const tagsOf = ({ members }: Layout): number[] =>
      members.flatMap(({ field, group }) => [field.tag, ...(group ? tagsOf(group) : [])]);
    const order =
      dictionary.protocol === "fix" ? dictionary.messages.find(({ msgType }) => msgType === "D")! : undefined;
    const path = "venues/FIX50SP2/layouts/NewOrderSingle.html";
    expect(tagsFrom(path)).toEqual(tagsOf(order!));
    expect(files.get(path)!.split("<tr ").length).toBeLessThan(500);
  });
});
