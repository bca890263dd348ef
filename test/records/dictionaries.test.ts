import { describe, expect, it } from "vitest";
import { instantiate, loadDictionary } from "../../generator/index.js";
import type { RecordsDictionary } from "../../generator/model/records/record-model.js";
import { sampleFile } from "../../generator/analysis/samples/records.js";
import { writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { fieldsOf, problemsOf, reasonsOf, text } from "./lines.js";

const scratch = scratchFolders();

const load = (dictionary: object) =>
  loadDictionary(writeFiles(scratch(), { "acme.json": { format: 1, protocol: "records", ...dictionary } }));

const withFields = (fields: object, record: object = {}) => ({ records: { Row: { type: "R", fields, ...record } } });

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- these classes exist only at run time
async function compile(dictionary: object): Promise<Record<string, any>> {
  const loaded = load(dictionary);
  expect(loaded.diagnostics).toEqual([]);
  return instantiate(loaded.dictionary!);
}

describe("check", () => {
  it.each([
    [
      { A: { from: 2, to: 5 }, B: { from: 5, to: 6 } },
      "overlapping-fields",
      "B (columns 5-6) overlaps A (columns 2-5).",
    ],
    [{ A: { from: 1, to: 5 } }, "overlapping-fields", "overlaps The record's type"],
    [{ A: { from: 2, to: 5, type: "integer", sign: 6 }, B: { from: 6, to: 6 } }, "overlapping-fields", "The sign of A"],
    [{ A: { from: 2, to: 3, repeat: 3 }, B: { from: 7, to: 8 } }, "overlapping-fields", "A of entry 3 (columns 6-7)"],
    [{ A: { length: "rest" }, B: { from: 9, to: 9 } }, "overlapping-fields", "A (columns 2 on)"],
    [{ A: { from: 2, to: 5, length: 5 } }, "length-mismatch", "A has the length 5, but columns 2-5 make 4."],
    [{ A: { from: 5, to: 2 } }, "length-mismatch", "from column 5 to column 2"],
    [{ A: { length: 6, type: "date", pattern: "YYYYMMDD" } }, "length-mismatch", "6 columns, but its pattern has 8"],
    [{ A: { length: 4, type: "date", pattern: "YYMM" } }, "invalid-pattern", "pattern of a date"],
    [{ A: { from: 2 } }, "missing-key", "no last column"],
    [{ A: { length: 16, type: "integer" } }, "integer-too-wide", "16 digits"],
    [{ A: { length: 2, decimals: 1 } }, "misplaced-key", '"decimals" is for the type decimal'],
    [{ A: { length: 2, const: "ABC" } }, "invalid-value", "does not fit in 2 columns"],
    [{ A: { length: 2, type: "integer", default: "x" } }, "invalid-value", "not a whole number"],
    [{ A: { length: 2, repeat: 2, count: "N" } }, "unknown-field", 'no field "N"'],
    [{ A: { length: 2, enum: "Side" } }, "unknown-enum", 'no enum "Side"'],
    [{ A: { length: 2, requierd: true } }, "unknown-key", "requierd"],
  ])("finds the fault in %j", (fields, code, message) => {
    expect(load(withFields(fields)).diagnostics).toMatchObject([
      { severity: "error", code, message: expect.stringContaining(message) },
    ]);
  });

  it("finds a record that is shorter than its fields", () => {
    expect(load(withFields({ A: { from: 2, to: 81 } }, { length: 80 })).diagnostics).toMatchObject([
      { code: "length-mismatch" },
    ]);
  });

  it("finds records that cannot be told apart", () => {
    const { diagnostics } = load({ records: { One: { type: "A" }, Two: { type: "A" }, Three: {} } });
    expect(diagnostics.map(({ code }) => code)).toEqual(["ambiguous-record", "missing-key"]);
  });
});

describe("a user's dictionary", () => {
  it.each([
    ["000123M", "-12.34"],
    ["000123D", "12.34"],
    ["000120}", "-12.00"],
    ["000000J", "-0.01"],
  ])("reads and writes %s as a signed field with two implied decimals", async (digits, price) => {
    const { decode, Row } = await compile(
      withFields({ Price: { length: 7, type: "decimal", decimals: 2, sign: "overpunch" } }),
    );
    expect(fieldsOf(decode(`R${digits}`)).price).toBe(price);
    expect(text(new Row({ price }).encode())).toBe(`R${digits}\n`);
  });

  it("keeps every digit of a long decimal, and doubts one that is not against its right edge", async () => {
    const { decode } = await compile(
      withFields({ Price: { length: 20, type: "decimal", decimals: 6 }, End: { length: 1 } }),
    );
    expect(fieldsOf(decode("R00090071992547409931")).price).toBe("90071992547.409931");
    expect(fieldsOf(decode("R                  12")).price).toBe("0.000012");
    expect(reasonsOf(decode("R12                  E"))).toEqual(["incorrect-data-format price"]);
  });

  it("checks a trailer's count, and misses the trailer of a cut file", async () => {
    const trailer = {
      type: "T",
      role: "trailer",
      required: true,
      fields: { Count: { length: 2, type: "integer", countsRecords: true } },
    };
    const { readAll } = await compile({ records: { Row: { type: "R" }, Trailer: trailer } });
    expect(reasonsOf(readAll("R\nR\nT02\n"))).toEqual([]);
    expect(problemsOf(readAll("R\nT02\n"))).toMatchObject([{ reason: "incorrect-record-count", line: 2 }]);
    expect(reasonsOf(readAll("R\nR\n"))).toEqual(["cut-short"]);
  });

  it("writes out a default that an edit would otherwise change", async () => {
    const { decode, Row } = await compile(
      withFields({
        Code: { length: 1, default: "C" },
        Name: { length: 4, defaultBy: { Code: { A: "CLR", C: "CUST" } } },
      }),
    );
    const { message } = decode("R");
    expect(text(new Row({ ...message, code: "A" }, message.source).encode())).toBe("RACUST");
  });

  it("adds to a built-in one", async () => {
    const { decode } = await compile({
      extends: "venuec:cme-edit",
      records: { Header: { fields: { Desk: { from: 9, to: 12 } } }, Firm: null },
    });
    expect(fieldsOf(decode("00030527EAST"))).toEqual({ kind: "Header", headerDate: "2027-03-05", desk: "EAST" });
    expect(reasonsOf(decode("20"))).toEqual(["unknown-type"]);
  });
});

describe("samples", () => {
  const ids = [
    "mgex-trx",
    "cme-edit",
    "equiduct-itchmd",
    "ice-span-csv",
    "ice-span-sp5",
    "cme-span-expanded",
    "cme-span-paris",
    "cme-span-standard",
  ];

  it.each(ids)("of %s make a valid file in which each record reads as its own kind", async (id) => {
    const dictionary = loadDictionary(id, { strict: true }).dictionary as RecordsDictionary;
    const module = await instantiate(dictionary);
    const kindsIn = (wanted: RecordsDictionary["records"]) => {
      const records = sampleFile(dictionary, wanted).map(
        ({ record, values }) => new (module[record.name] as new (input: object) => never)(values),
      );
      return module.codec.readAll(module.codec.writeAll(records)).map((result) => fieldsOf(result).kind);
    };
    expect(kindsIn(dictionary.records).sort()).toEqual(dictionary.records.map(({ name }) => name).sort());
    for (const record of dictionary.records) expect(kindsIn([record])).toContain(record.name);
  });
});
