import { describe, expect, it } from "vitest";
import { diffDictionaries } from "../../generator/analysis/diff/index.js";
import { sampleFile } from "../../generator/analysis/samples/records.js";
import { instantiate, loadDictionary } from "../../generator/index.js";
import type { RecordsDictionary } from "../../generator/model/records/record-model.js";
import { writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { FILE, POSITIONS } from "./positions.js";

const scratch = scratchFolders();

function load(source: object) {
  const { dictionary, diagnostics } = loadDictionary(writeFiles(scratch(), { "acme.json": source }));
  if (dictionary === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return dictionary as RecordsDictionary;
}

const dictionary = load(POSITIONS);
const acme = await instantiate(dictionary);
const problemsOf = (line: string) =>
  (acme.decode(line).problems ?? []).map(({ reason, path, message }) => `${reason} ${path} ${message}`);
const fileProblems = (...lines: string[]) =>
  acme.readAll(`${lines.join("\n")}\n`).flatMap(({ problems = [] }) => problems.map(({ message }) => message));
const withCell = (line: string, cell: number, value: string) =>
  line
    .split(",")
    .with(cell - 1, value)
    .join(",");
const { header, account, position, ladder } = FILE;

describe("the rules of a record", () => {
  it("pass what keeps them", () => {
    expect(
      [header, account, position, ladder, "P,GB0002634946,F,,9,4,5,20270305,20270308"].flatMap(problemsOf),
    ).toEqual([]);
  });

  // prettier-ignore
  it.each([
    [withCell(position, 2, "GB0002634947"), "value-incorrect isin line 1, column 2: Isin must be an ISIN with a valid check digit"],
    [withCell(position, 4, ""), "required-field-missing strike line 1, column 4: Strike is required when Kind is Option (O)"],
    [withCell(position, 3, "F"), "field-forbidden strike line 1, column 4: Strike is not allowed when Kind is Future (F)"],
    [withCell(position, 4, "0"), "value-incorrect strike line 1, column 4: Strike must be above 0"],
    [withCell(position, 7, "6"), "value-incorrect net line 1, column 7: Net must be equal to Long less Short"],
    [withCell(position, 9, "20270309"), "value-incorrect traded line 1, column 8: The number of days from Traded to Settles must be at most 3"],
    [withCell(ladder, 7, "3"), "value-incorrect rungs line 1, column 5: Rungs must number its entries 1, 2, 3 and so on in Level"],
    [withCell(ladder, 8, "11"), "value-incorrect rungs[1].size line 1, column 8: Size must be at most Cap"],
    [withCell(ladder, 4, "826"), "value-incorrect currencies[1] line 1, column 4: Currencies must be a currency code of three capitals"],
    [withCell(ladder, 4, "USD"), "value-incorrect currencies line 1, column 3: Currencies must have a different Currencies in each entry"],
    ["A,X1,,Ann,", "required-field-missing owner.country line 1, column 5: Country is required when Name is present"],
  ])("refuse %s", (line, problem) => {
    expect(problemsOf(line)).toEqual([problem]);
  });

  it("wait until each field is valid", () => {
    expect(problemsOf(withCell(position, 5, "x"))).toEqual([
      'incorrect-data-format long line 1, column 5: Long is "x", which is not a whole number',
    ]);
  });

  it("hold for what is written", () => {
    const { message } = acme.decode(position);
    expect(message.validate()).toEqual([]);
    expect(() => new acme.Position({ ...message, net: 1 }, message.source).encode()).toThrow(
      "Net must be equal to Long less Short",
    );
    expect(() => new acme.Position({ ...message, strike: " " }).encode()).toThrow(
      "Strike is required when Kind is Option (O)",
    );
  });

  it("leave a field that is ignored alone, and keep its text", () => {
    const line = withCell(account, 3, "soon");
    const { message } = acme.decode(line);
    expect([message.opened, Buffer.from(message.encode()).toString()]).toEqual([undefined, line]);
  });

  it("take a null date, but not a line that ends before it", () => {
    expect(problemsOf(withCell(position, 9, '""'))).toEqual([]);
    expect(problemsOf(position.replace(/,\d+$/, ""))).toEqual([expect.stringMatching(/^cut-short settles/)]);
  });

  // prettier-ignore
  it.each([
    [{ A: { required: { B: "x" } } }, "There is no field B."],
    [{ A: { type: "integer" }, B: { required: { A: "x" } } }, 'A is given the value "x", which is not a whole number.'],
    [{ A: { limits: { min: 1 } } }, '"min" on A needs a field that holds a number.'],
    [{ A: { limits: { mni: 1 } } }, 'There is no key "mni" here.'],
    [{ A: { distinct: "A" } }, 'A cannot have this "distinct".'],
  ])("are refused where they make no sense: %j", (fields, message) => {
    expect(() => load({ protocol: "records", delimiter: ",", records: { One: { type: "1", fields } } })).toThrow(message);
  });
});

describe("the order and nesting of a file", () => {
  it("are kept by accounts with their ladders and then their positions, and by a second file", () => {
    expect(fileProblems(header, account, ladder, position, position, account, ladder, header, account)).toEqual([]);
  });

  it.each([
    [[header, position], "line 2: Position must lie under a record Account, and none is open here"],
    [[header, account, header, position], "line 4: Position must lie under a record Account, and none is open here"],
    [[header, account, position, ladder], "line 4: Ladder must come before Position"],
    [[account, header], "line 2: Header must come before Account"],
  ])("are broken by %j", (lines, problem) => {
    expect(fileProblems(...lines)).toEqual([problem]);
  });

  it("hold for a new file, and not for a copy of a faulty one", () => {
    expect(() => acme.writeAll([acme.decode(position).message])).toThrow("Position must lie under a record Account");
    expect(Buffer.from(acme.writeAll(acme.readAll(`${position}\n`))).toString()).toBe(`${position}\n`);
  });

  it("pass over a record that an overlay removes", () => {
    const files = { "acme.json": { extends: "./base.json", records: { Account: null } }, "base.json": POSITIONS };
    expect(loadDictionary(writeFiles(scratch(), files)).diagnostics).toEqual([]);
  });

  it.each([
    [{ ascendingBy: "C" }, 'This record has no single field "C".'],
    [{ ascendingBy: "A", per: "C" }, 'This record has no single field "C".'],
    [{ ascendingBy: "B" }, "Records ascend by an integer, but B is text."],
    [{ per: "B" }, '"per" needs "ascendingBy".'],
  ])("cannot be sorted by %j", (keys, message) => {
    const records = { One: { type: "1", ...keys, fields: { A: { type: "integer" }, B: {} } } };
    expect(() => load({ protocol: "records", delimiter: ",", records })).toThrow(message);
  });

  it("must name records, and not in a circle", () => {
    const nested = (under: string) => ({
      protocol: "records",
      records: { One: { type: "1", under: "Two" }, Two: { type: "2", under } },
    });
    expect(() => load(nested("Three"))).toThrow("There is no record Three.");
    expect(() => load(nested("One"))).toThrow("The records above One lead round in a circle.");
  });
});

it("has samples that keep the rules and the order, with the records that they lie under", () => {
  const kindsIn = (wanted: RecordsDictionary["records"]) => {
    const file = acme.writeAll(
      sampleFile(dictionary, wanted).map(({ record, values }) => new acme[record.name](values)),
    );
    return acme.readAll(file).map(({ message }) => message?.kind);
  };
  expect(kindsIn(dictionary.records)).toEqual(["Header", "Account", "Ladder", "Position"]);
  expect(kindsIn(dictionary.records.filter(({ name }) => name === "Position"))).toEqual(["Account", "Position"]);
});

it("has the rules and the order in a diff", () => {
  const lax = structuredClone(POSITIONS);
  lax.records.Position.rules.pop();
  Object.assign(lax.records.Ladder, { under: null });
  Object.assign(lax.records.Position, { ascendingBy: "Long", per: "Isin" });
  const changes = diffDictionaries(load({ ...lax, order: ["Account", "Header"] }), dictionary);
  expect(changes.map(({ message }) => message)).toContain(
    "These records need no longer come in ascending order of Long for each Isin",
  );
  expect(changes.filter(({ breaking }) => breaking).map(({ message }) => message)).toEqual(
    expect.arrayContaining([
      "Header must now come before Account",
      "This record must now lie under Account",
      "There is a new rule: The number of days from Traded to Settles must be at most 3",
    ]),
  );
});
