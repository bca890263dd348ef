import { describe, expect, it } from "vitest";
import { loadDictionary } from "../../generator/index.js";
import { writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { reportsOf } from "./capped.js";

const scratch = scratchFolders();
const CAPS = { heapMegabytes: 300, seconds: 60 };

describe("random damage", () => {
  it.each(["fix.json", "overlay.json", "records.json", "quickfix.xml", "orchestra.xml"])(
    "to %s gives diagnostics, or a dictionary that compiles and runs",
    (name) => {
      const [outcome] = reportsOf("fuzz-dictionaries", [scratch(), name, 0, name.endsWith(".xml") ? 100 : 300], CAPS);
      expect(outcome).toMatchObject({ originalLoads: true, faults: [] });
      expect(Math.min(outcome.loaded, outcome.refused)).toBeGreaterThan(10);
    },
  );

  it("to messages, streams, logs and record files breaks no reader", () => {
    const outcomes = reportsOf("fuzz-streams", [0, 1500], CAPS);
    const readers = ["decoder", "framer", "log finder", "record reader"];
    expect(outcomes).toMatchObject(readers.map((reader) => ({ reader, originalIsValid: true, faults: [] })));
    for (const { valid, invalid } of outcomes) expect(Math.min(valid, invalid)).toBeGreaterThan(10);
  });
});

describe("a damaged dictionary", () => {
  const messagesOf = (content: string | object) =>
    loadDictionary(writeFiles(scratch(), { "damaged.json": content })).diagnostics.map(({ message }) => message);

  it("with a date's pattern on a number that has a default is told so", () => {
    const fields = { Size: { length: 3, type: "integer", default: 1, pattern: "YYYYMM" } };
    expect(messagesOf({ protocol: "records", records: { Trade: { type: "T", fields } } })).toEqual([
      '"pattern" is for the type date, period or time, but Size is integer.',
    ]);
  });

  it("that is empty is told so", () => expect(messagesOf(" \n")).toEqual(["The file is empty."]));
});
