import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { decoderFor } from "../../generator/cli/input/decoders.js";
import { type Dictionary, instantiate, loadDictionary } from "../../generator/index.js";
import { LogDecoder } from "../../generator/tools/logs/log-decoder.js";
import { LogReader } from "../../generator/tools/logs/log-reader.js";
import { framed } from "../logs/read-log.js";
import { corpus, lacksCorpus } from "../support/environment.js";

/** A FIX message, as `begin` and `fields`, or a record file, as `text`. `valid` is model-labelled. */
interface AuditCase {
  readonly id: string;
  readonly from: "client" | "venue";
  readonly name: string;
  readonly valid: boolean;
  readonly begin?: string;
  readonly fields?: string;
  readonly text?: string;
}

/** By "id: name", the cases whose specification we read otherwise, with words of the erratum that says so. */
const READ_OTHERWISE: Readonly<Record<string, { readonly reason: string; readonly erratum: string }>> = {};

const isSkipped = lacksCorpus();
const lines = isSkipped ? [] : readFileSync(join(corpus, "cases/audit.jsonl"), "utf8").trim().split("\n");
const cases = lines.map((line) => JSON.parse(line) as AuditCase);
const titleOf = ({ id, name }: AuditCase) => `${id}: ${name}`;

/** Gives the problems that `venuec decode --from` reports for a case. */
async function judgeBy(dictionary: Dictionary): Promise<(audited: AuditCase) => string[]> {
  if (dictionary.protocol === "records") {
    const { codec } = await instantiate(dictionary);
    return ({ text, from }) =>
      codec
        .readAll(Buffer.from(text!), { from })
        .flatMap((result) => (result.ok ? [] : result.problems.map(({ message }) => message)));
  }
  const { venue, options } = await decoderFor(dictionary, {});
  return ({ begin, fields, from }) => {
    const reader = new LogReader(new LogDecoder(venue, { ...options, from }, dictionary.fields.values()));
    const entries = [...reader.push(Buffer.from(framed(fields!.split("|"), "\x01", begin))), ...reader.end()];
    expect(entries.map(({ kind }) => kind)).toEqual(["message"]);
    return entries.flatMap((entry) => (entry.kind === "message" ? entry.problems.map(({ message }) => message) : []));
  };
}

function errataIn(node: unknown, seen = new Set<unknown>()): string[] {
  if (typeof node !== "object" || node === null || seen.has(node)) return [];
  seen.add(node);
  const { errata = [] } = node as { errata?: string[] };
  const parts: unknown[] = node instanceof Map ? [...node.values()] : Object.values(node);
  return [...errata, ...parts.flatMap((part) => errataIn(part, seen))];
}

describe.skipIf(isSkipped)("the audit's cases", () => {
  it("are there, and include each that we read otherwise", () => {
    expect(cases).not.toEqual([]);
    expect(cases.map(titleOf)).toEqual(expect.arrayContaining(Object.keys(READ_OTHERWISE)));
  });

  describe.each([...new Set(cases.map(({ id }) => id))])("of %s", (id) => {
    let dictionary: Dictionary;
    let judge: Awaited<ReturnType<typeof judgeBy>>;
    beforeAll(async () => {
      dictionary = loadDictionary(id).dictionary!;
      judge = await judgeBy(dictionary);
    });

    it.each(cases.filter((audited) => audited.id === id))("$name", (audited) => {
      const otherwise = READ_OTHERWISE[titleOf(audited)];
      const problems = judge(audited);
      expect(problems.length === 0, problems.join("\n")).toBe(otherwise === undefined ? audited.valid : !audited.valid);
      if (otherwise !== undefined)
        expect(errataIn(dictionary)).toContainEqual(expect.stringContaining(otherwise.erratum));
    });
  });
});
