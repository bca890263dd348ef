import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { emitQuickFix } from "../../generator/emit/quickfix/index.js";
import { builtInIds, loadDictionary } from "../../generator/index.js";
import type { FixDictionary } from "../../generator/model/fix/fix-model.js";
import { sampleValues } from "../../generator/analysis/samples/index.js";
import { loadFix, writeFiles } from "../support/compile.js";
import { lacksProgram, root, scratchFolders } from "../support/environment.js";
import { frame, show } from "../support/wire.js";

const scratch = scratchFolders();
const venues = builtInIds().filter((id) => loadDictionary(id).dictionary?.protocol === "fix");

describe.skipIf(lacksProgram("g++"))("QuickFIX C++ with an exported dictionary", () => {
  let program: string;
  beforeAll(() => {
    program = join(scratch(), "validate");
    const source = join(root, "test/interop/drivers/quickfix-validate.cpp");
    execFileSync("g++", ["-std=c++14", "-w", source, "-lquickfix", "-lpthread", "-o", program]);
  });

  function verdicts(dictionary: FixDictionary, messages: readonly Uint8Array[]): string[] {
    const path = writeFiles(scratch(), { "exported.xml": emitQuickFix(dictionary).xml });
    const input = Buffer.concat(messages.flatMap((bytes) => [bytes, Buffer.from("\n")]));
    return execFileSync(program, [path], { input }).toString().trimEnd().split("\n");
  }

  /** Every message from each of its senders, with the fewest fields and with the most. */
  async function refusedSamples(id: string) {
    const { dictionary } = loadFix(id);
    const classes = await import(`../../generated/${id}/index.ts`);
    const samples = dictionary.messages.flatMap((message) =>
      (message.from === "both" ? (["client", "venue"] as const) : [message.from]).flatMap((from) =>
        (["minimal", "full"] as const).map((fullness): Uint8Array => {
          const { header, body } = sampleValues(dictionary, message, { from, fullness });
          return new classes[message.name](body).encode(header, { from });
        }),
      ),
    );
    const found = verdicts(dictionary, samples);
    expect(found).toHaveLength(samples.length);
    const refused = found.flatMap((verdict, index) =>
      verdict === "ok" ? [] : [`${verdict}: ${show(samples[index]!)}`],
    );
    return { refused, samples, obstacles: emitQuickFix(dictionary).obstacles };
  }

  it.each(venues.filter((id) => id !== "asx-trade24"))("accepts the samples of %s", async (id) => {
    expect((await refusedSamples(id)).refused).toEqual([]);
  });

  it("refuses those of ASX, and the export says why", async () => {
    const { refused, samples, obstacles } = await refusedSamples("asx-trade24");
    expect(refused).toHaveLength(samples.length);
    expect(obstacles).toContain("The header has no TargetCompID (56), without which QuickFIX holds no session.");
  });

  it.each([
    ["data whose length is not in the tag before", { Blob: "required" }, "5000=3|5005=a|b", /length of Blob/],
    ["picoseconds", { TransactTime: { precision: [12] } }, "60=20260302-14:30:00.123456789012", /fraction digits/],
  ])("refuses %s, and the export says so", (_, fields, body, obstacle) => {
    const source = {
      extends: "venuec:fix44",
      fields: { Size: { tag: 5000, type: "Length" }, Blob: { tag: 5005, type: "Data", lengthField: "Size" } },
      messages: { Order: { type: "D", fields } },
    };
    const { dictionary } = loadFix(writeFiles(scratch(), { "acme.json": source }));
    expect(verdicts(dictionary, [frame(`35=D|49=A|56=B|34=1|52=20260302-14:30:00|${body}`)])).not.toEqual(["ok"]);
    expect(emitQuickFix(dictionary).obstacles).toEqual([expect.stringMatching(obstacle)]);
  });

  it("refuses what the XML can hold, and lets through what the export lists as lost", () => {
    const fields = {
      Side: { required: true, values: ["Buy"] },
      OrdType: "required",
      Price: { required: { OrdType: "Limit" } },
    };
    const source = { extends: "venuec:fix44", messages: { Order: { type: "D", fields } } };
    const { dictionary } = loadFix(writeFiles(scratch(), { "acme.json": source }));
    const bodies = ["54=1|40=1", "40=1", "54=2|40=1", "54=1|40=2|44=x", "54=1|40=2"];
    const orders = bodies.map((body) => frame(`35=D|49=A|56=B|34=1|52=20260302-14:30:00|${body}`));
    expect(verdicts(dictionary, orders)).toEqual([
      "ok",
      expect.stringMatching(/^Required tag missing/),
      expect.stringMatching(/^Value is incorrect/),
      expect.stringMatching(/^Incorrect data format/),
      "ok",
    ]);
    expect(emitQuickFix(dictionary).losses).toEqual([
      { rule: "Price (44) is required when OrdType (40) is Limit (2)", places: ["Order"] },
    ]);
  });
});
