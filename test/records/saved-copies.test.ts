import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, it } from "vitest";
import * as csv from "venuec/venues/ice-span-csv";
import { root } from "../support/environment.js";
import { bytes, fieldsOf, problemsOf, text } from "./lines.js";

const HEADER = ["10", "R", "4", "20120313", "F", "20120314", "13005", "16"];
const rate = (...numbers: string[]) => ["13", "GBP", "USD", ...numbers];
const file = (delimiter: string, ...rows: string[][]) =>
  [HEADER, ...rows].map((row) => `${row.join(delimiter)}\n`).join("");
const rates = (input: string, options?: object) =>
  csv
    .readAll(input, options)
    .slice(1)
    .map((result) => fieldsOf(result).fxRate);
const messages = (input: string) => problemsOf(csv.readAll(input)).map(({ message }) => message);

describe.each([";", "\t"])("the decimal mark of a file with %j between cells", (delimiter) => {
  it.each(["1,000", "1.000", "250,125"])("is not guessed from %s", (number) => {
    expect(messages(file(delimiter, rate(number, "1", "1")))).toEqual([expect.stringMatching(/decimals or thousands/)]);
  });

  it("is one for a line, in either order, and for the file", () => {
    const other = /FXRate is "1.000", but the file's decimal mark is a comma/;
    expect(messages(file(delimiter, rate("1.000", "0,5", "1")))).toEqual([expect.stringMatching(other)]);
    expect(messages(file(delimiter, rate("0,5", "1", "1"), rate("1.000", "1", "1")))).toEqual([
      expect.stringMatching(other),
    ]);
    expect(messages(file(delimiter, rate("0.5", "1,000", "1")))).toEqual([expect.stringMatching(/mark is a point/)]);
  });

  it("is told by another number, or by the caller", () => {
    expect(rates(file(delimiter, rate("1,250", "0,5", "1"), rate("2,125", "1", "1")))).toEqual(["1.250", "2.125"]);
    expect(rates(file(delimiter, rate("0.125", "1", "1"), rate("1.250", "1", "1")))).toEqual(["0.125", "1.250"]);
    expect(rates(file(delimiter, rate("1,250", "1", "1")), { decimalMark: "," })).toEqual(["1.250"]);
  });

  it("is kept in an edited record", () => {
    const [header, { message }] = csv.readAll(file(delimiter, rate("1,5", "0,5", "1")));
    const edited = new message.constructor({ ...message, fxRate: "2.75" }, message.source);
    expect(text(csv.writeAll([header, edited]))).toBe(file(delimiter, rate("2,75", "0,5", "1")));
  });
});

describe("a file in windows-1252", () => {
  const saved = file(",", ["11", '"C"', '"O"', '"Trader\x92s \x80 caf\xe9"']);

  it.each([undefined, "windows-1252"])("is read, and written back, with the encoding %s", (encoding) => {
    const results = csv.readAll(bytes(saved), { encoding });
    expect(Object.values(fieldsOf(results[1]))).toContain("Trader’s € café");
    expect(text(csv.writeAll(results))).toBe(saved);
  });

  it("keeps its bytes where Latin-1 is asked for", () => {
    expect(Object.values(fieldsOf(csv.readAll(bytes(saved), { encoding: "latin1" })[1]))).toContain(
      "Trader\x92s \x80 caf\xe9",
    );
  });

  it("takes an edit that the encoding can hold, and no other", () => {
    const { message } = csv.readAll(bytes(saved))[1];
    const edited = (description: string) =>
      new message.constructor({ ...message, contractTypeDescription: description }, message.source);
    expect(text(edited("“5 €”").encode())).toBe('11,"C","O","\x935 \x80\x94"\n');
    expect(() => edited("5 ₹").encode()).toThrow(/which windows-1252 cannot hold/);
  });
});

describe("writeAll", () => {
  const original = file(",", rate("1.5", "1", "1"));

  it("writes the edit of a record that another copy of the package made", async () => {
    const entryPoints = [join(root, "generated/ice-span-csv/index.ts")];
    const [bundle] = (await build({ entryPoints, bundle: true, format: "esm", write: false })).outputFiles;
    const other = await import(`data:text/javascript;base64,${Buffer.from(bundle.contents).toString("base64")}`);
    const [header, { message }] = other.readAll(original);
    const edited = new message.constructor({ ...message, fxRate: "2.75" }, message.source);
    expect(other.codec).not.toBe(csv.codec);
    expect(text(csv.writeAll([header, edited]))).toBe(file(",", rate("2.75", "1", "1")));
  });

  it("refuses a plain copy of a record", () => {
    const { message } = csv.readAll(original)[1];
    expect(() => csv.writeAll([{ ...message, source: message.source, fxRate: "2.75" }])).toThrow(/Only records and/);
  });

  it("refuses a number with a rounding error", () => {
    const { message } = csv.readAll(original)[1];
    expect(() => csv.writeAll([new message.constructor({ ...message, fxRate: 0.1 + 0.2 })])).toThrow(
      /15 significant digits/,
    );
  });
});
