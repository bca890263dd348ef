import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { LogDecoder } from "../../generator/tools/logs/log-decoder.js";
import { LogReader } from "../../generator/tools/logs/log-reader.js";
import { instantiate, loadDictionary } from "../../generator/index.js";
import type { FixDictionary } from "../../generator/model/fix/fix-model.js";
import { corpus, lacksCorpus } from "../support/environment.js";
import { sortedFields } from "../support/wire.js";

const compiled = new Map<string, ReturnType<typeof instantiate>>();

async function decodeLog(file: string, version: string) {
  if (!compiled.has(version)) {
    const { dictionary } = loadDictionary(join(corpus, "standard/quickfix", `${version}.xml`));
    compiled.set(version, instantiate(dictionary as FixDictionary));
  }
  const { venue } = await compiled.get(version)!;
  const reader = new LogReader(new LogDecoder(venue, { unknownTags: "keep" }));
  const log = readFileSync(join(corpus, "logs", file));
  const entries = [];
  for (let at = 0; at < log.length; at += 1000) entries.push(...reader.push(log.subarray(at, at + 1000)));
  entries.push(...reader.end());
  expect(entries.filter(({ kind }) => kind === "unreadable")).toEqual([]);
  return { venue, messages: entries.filter((entry) => entry.kind === "message") };
}

describe.skipIf(lacksCorpus())("the corpus logs", () => {
  it.each([
    ["cme-secdef.dat", "FIX50SP2", 216, false],
    ["fix41-banzai.fix", "FIX41", 16, true],
    ["fix42-atlas.log", "FIX42", 473, true],
    ["fix44-montran-qfj.log", "FIX44", 12, true],
    ["fix44-pipe-single.log", "FIX44", 1, false],
    ["fixt11-jse-indices.fix", "FIX50SP2", 13_888, false],
    ["logviewer-small.log", "FIX42", 84, false],
    ["logviewer-testMultiCharDelimiter.log", "FIX42", 20, true],
  ])("%s, read by %s, has %i messages, and each valid one encodes again", async (file, version, count, hasValid) => {
    const { venue, messages } = await decodeLog(file, version);
    expect(messages).toHaveLength(count);
    const valid = messages.filter(({ problems }) => problems.length === 0);
    expect(valid.length > 0).toBe(hasValid);
    for (const { wire } of valid) {
      const bytes = Buffer.from(wire, "latin1");
      expect(sortedFields(venue.decode(bytes, { unknownTags: "keep" }).message.encode())).toEqual(sortedFields(bytes));
    }
  });

  it("has two messages that their logger wrote over several lines, which come out whole", async () => {
    const { messages } = await decodeLog("fix42-atlas.log", "FIX42");
    const long = messages.filter(({ wire }) => wire.includes("\x019=11221\x01"));
    expect(long.map(({ line }) => line)).toEqual([10, 42]);
    expect(long.flatMap(({ problems }) => problems).filter(({ tag }) => tag === 9 || tag === 10)).toEqual([]);
  });
});
