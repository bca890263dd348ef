import { describe, expect, it } from "vitest";
import { diffDictionaries } from "../../generator/analysis/diff/index.js";
import { standaloneForm } from "../../generator/analysis/standalone/index.js";
import { scratchFolders } from "../support/environment.js";
import { compileDeal, load } from "./deal.js";
import { OWN_FIELDS, dictionaryOf } from "./kinds.js";

const scratch = scratchFolders();

describe("a rule that makes no sense", () => {
  const fields = { Symbol: {}, OrderQty: {}, TradeDate: {}, NoSides: { fields: { Side: {} } } };

  // prettier-ignore
  it.each([
    [{ OrderQty: { equals: { sum: ["OrderQty", "Symbol"] } } }, "This takes a number, and Symbol (55) is not one."],
    [{ OrderQty: { equals: { sum: ["OrderQty"] } } }, '"sum" takes a list of two or more values.'],
    [{ OrderQty: { equals: { sum: ["OrderQty", "CumQty"] } } }, "CumQty is not a field of this message or entry."],
    [{ OrderQty: { equals: { summ: [1, 2] } } }, 'There is no key "summ" in this value.'],
    [{ OrderQty: { max: { field: "OrderQty", plus: 1 } } }, 'There is no key "plus" in this value.'],
    [{ OrderQty: { equals: { field: "NoSides" } } }, 'The number of its entries is { "count": "NoSides" }.'],
    [{ OrderQty: { equals: { count: "Symbol" } } }, "Symbol is not a group, so it has no entries."],
    [{ OrderQty: { max: { field: "TradeDate" } } }, "OrderQty (38) and TradeDate (75) cannot be compared."],
    [{ TradeDate: { min: "soon" } }, 'TradeDate (75) and "soon" cannot be compared.'],
    [{ value: { days: ["TradeDate", "OrderQty"] }, max: 1 }, "This takes a date or a timestamp"],
    [{ value: { part: "Symbol", from: 4, to: 2 }, length: 1 }, '"from" and "to" are places in order'],
    [{ value: { part: "Symbol", to: 2 } }, "This tests nothing."],
    [{ Symbol: { form: "cusip" } }, '"form" on Symbol must be "isin", "lei"'],
    [{ OrderQty: { form: "isin" } }, '"form" on OrderQty needs a field that holds text.'],
    [{ Symbol: { dateForm: "YYYYMMDDHHMM" } }, '"dateForm" on Symbol must be a form such as "DDMMYY"'],
    [{ NoSides: { distinct: "Symbol" } }, "Symbol is not a single field of NoSides."],
    [{ NoSides: { entry: { 0: { Side: "Buy" } } } }, "The place of an entry is a number from 1"],
  ])("is refused: %j", (must, message) => {
    expect(() => load(scratch(), dictionaryOf({ fields, rules: [{ must }] }))).toThrow(message);
  });
});

describe("a conditional requirement in an optional component", () => {
  const withPrice = (more: object) =>
    dictionaryOf(
      { fields: { OrdType: "required", Terms: "optional" } },
      { components: { Terms: { fields: { Price: { required: { OrdType: "Limit" }, ...more }, StopPx: "optional" } } } },
    );

  it("gets a warning until it says where it applies", async () => {
    const unsaid = await compileDeal(scratch(), withPrice({}));
    expect(unsaid.diagnostics).toMatchObject([{ severity: "warning", code: "conditional-in-component" }]);
    expect([unsaid.problems("40=2").length, unsaid.problems("40=2|99=1").length]).toEqual([0, 1]);
  });

  it.each([
    ["component", []],
    ["message", ["Price (44) is required when OrdType (40) is Limit (2)"]],
  ])("can apply in the %s", async (requiredIn, expected) => {
    const { diagnostics, problems } = await compileDeal(scratch(), withPrice({ requiredIn }));
    expect([diagnostics, problems("40=2")]).toEqual([[], expected]);
  });
});

describe("a list of values that two fields share", () => {
  const desk = { tag: 9010, type: "Char", values: { Cash: "C", Swaps: "S" } };
  const withOther = (other: object, more = {}) =>
    dictionaryOf(
      { fields: { Desk: {}, OtherDesk: {} } },
      { fields: { ...OWN_FIELDS, OtherDesk: { tag: 9011, type: "Char", ...other }, Desk: { ...desk, ...more } } },
    );

  it("holds for both, and one may add to it", async () => {
    const { problems, path, dictionary } = await compileDeal(
      scratch(),
      withOther({ valuesOf: "Desk", addValues: { None: "N" } }),
    );
    expect(problems("9010=C|9011=N")).toEqual([]);
    expect(problems("9010=N|9011=X")).toEqual([
      'Desk (9010) must be Cash (C) or Swaps (S), not "N"',
      'OtherDesk (9011) must be Cash (C), Swaps (S) or None (N), not "X"',
    ]);
    expect(diffDictionaries(dictionary, load(scratch(), standaloneForm(dictionary, path)!).dictionary)).toEqual([]);
  });

  it("can be a standard field's, without the dictionary using that field", async () => {
    const { problems } = await compileDeal(scratch(), withOther({ valuesOf: "Side", values: ["Buy", "Sell"] }));
    expect([problems("9011=2"), problems("9011=5").length]).toEqual([[], 1]);
  });

  it("must exist", () => {
    expect(() => load(scratch(), withOther({ valuesOf: "Dusk" }))).toThrow("There is no field Dusk.");
    expect(() => load(scratch(), withOther({ valuesOf: "Rank" }))).toThrow("Rank has no values to share.");
    expect(() => load(scratch(), withOther({ valuesOf: "Desk" }, { valuesOf: "OtherDesk" }))).toThrow(
      "lead back to this field",
    );
  });
});
