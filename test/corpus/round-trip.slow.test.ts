import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { instantiate, loadDictionary } from "../../generator/index.js";
import { sampleValues } from "../../generator/analysis/samples/index.js";
import { corpus, lacksCorpus } from "../support/environment.js";

const skip = lacksCorpus();
const files = (skip ? [] : ["standard/quickfix", "venues"]).flatMap((folder) =>
  readdirSync(join(corpus, folder))
    .filter((name) => /\.xml$/i.test(name))
    .map((name) => `${folder}/${name}`),
);

/** The values alone, as text: comparing thousands of nested members one by one would take minutes. */
function spelt(values: object): string {
  return JSON.stringify(values, function (key) {
    // From the holder, since the value that is passed in has had its secrets masked.
    const value = this[key];
    if (typeof value === "bigint") return `${value}n`;
    if (typeof value !== "object" || Array.isArray(value)) return value;
    const present = Object.entries(value).filter(([, held]) => held !== undefined);
    return Object.fromEntries(present.sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

describe.skipIf(skip)("the corpus", () => {
  it("has dictionaries in both folders", () => {
    expect(new Set(files.map((file) => file.split("/")[0]))).toEqual(new Set(["standard", "venues"]));
  });

  it.each(files)("%s: a minimal and a full sample of each message decode to what was encoded", async (file) => {
    const { dictionary } = loadDictionary(join(corpus, file));
    if (dictionary?.protocol !== "fix") throw new Error(`${file} was refused.`);
    const module = await instantiate(dictionary);
    const faults: string[] = [];
    for (const message of dictionary.messages) {
      for (const fullness of ["minimal", "full"] as const) {
        const { header, body } = sampleValues(dictionary, message, { fullness });
        const result = module.decode(new module[message.name](body).encode(header));
        const sent = { ...body, kind: message.name, msgType: message.msgType, header };
        if (!result.ok) faults.push(`${fullness} ${message.name}: ${result.problems[0].message}`);
        else if (spelt(result.message) !== spelt(sent)) faults.push(`${fullness} ${message.name} came back changed`);
      }
    }
    expect(faults).toEqual([]);
    expect(dictionary.messages.length).toBeGreaterThan(0);
  });
});
