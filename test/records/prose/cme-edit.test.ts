import { decode, readAll } from "venuec/venues/cme-edit";
import { describe } from "vitest";
import { line } from "../lines.js";
import { fileOf, holds } from "./cases.js";

type Columns = Record<number, string>;

const changed = (record: Columns) => (changes: Columns) => decode(line({ ...record, ...changes }, 80));

// prettier-ignore
describe.each([
  ["a broker", "10", 38, 52],
  ["a firm", "20", 3, 41],
])("%s", (_, type, number, id) => {
  holds<Columns>(changed({ 1: type }), [
    ["has no firm number beside an ID with letters", { [id]: "AB1" }, { [number]: "123", [id]: "AB1" }, "field-forbidden firmNumber"],
    ["has none beside a long ID", { [id]: "1234" }, { [number]: "123", [id]: "1234" }, "field-forbidden firmNumber"],
    ["has one beside a short number", { [number]: "017", [id]: "17" }, { [id]: "17" }, "required-field-missing firmNumber"],
    ["names one firm in both", { [number]: "017", [id]: "017" }, { [number]: "170", [id]: "017" }, "value-incorrect firmNumber"],
  ]);
});

// prettier-ignore
describe("a firm's external number", () => {
  holds<Columns>(changed({ 1: "20", 31: "777", 41: "AB1" }), [
    ["is for a firm whose external exchange is CBOE", { 26: "CBOE", 36: "CME" }, { 36: "CME" }, "field-forbidden externalFirmNumber"],
    ["is for a firm whose own exchange is CBOE", { 36: "CBOE" }, {}, "field-forbidden externalFirmNumber"],
  ]);
});

// prettier-ignore
describe("an option product", () => {
  holds<Columns>(changed({ 1: "30", 5: "C" }), [
    ["has a code", { 3: "ES" }, {}, "required-field-missing clearingProductCode"],
    ["has a short code in the short field", { 41: "EW1" }, { 41: "ES" }, "value-incorrect expandedProductCode"],
    ["has one code only", { 3: "ES", 41: "ES" }, { 3: "ES", 41: "EW1" }, "value-incorrect expandedProductCode"],
  ]);
});

// prettier-ignore
describe("an option contract", () => {
  holds<Columns>(changed({ 1: "40", 3: "ES", 5: "C", 10: "2706", 30: "20270600" }), [
    ["has a code", {}, { 3: "" }, "required-field-missing clearingProductCode"],
    ["has one code only", { 3: "", 20: "EW1" }, { 20: "EW1" }, "field-forbidden expandedClearingProductCode"],
    ["has a short code in the short field", { 3: "C" }, { 3: "", 20: "ES" }, "value-incorrect expandedClearingProductCode"],
    ["has a period code", {}, { 30: "" }, "required-field-missing contractPeriodCode"],
    ["starts its period code with a month", { 30: "202706W2" }, { 10: "", 30: "JUN2027" }, "value-incorrect contractPeriodCode"],
    ["has a real day in its period code", { 30: "20270630" }, { 30: "20270631" }, "value-incorrect contractPeriodCode"],
    ["has one month in both fields", { 10: "2709", 30: "20270900" }, { 10: "2709" }, "value-incorrect contractMonth"],
    ["has an underlying month", { 61: "20270900" }, { 61: "202713" }, "value-incorrect underlyingProductPeriodCode"],
    ["has a real underlying day", { 61: "20270930" }, { 61: "20270931" }, "value-incorrect underlyingProductPeriodCode"],
  ]);
});

// prettier-ignore
describe("a futures product", () => {
  holds<Columns>(changed({ 1: "50", 18: "1" }), [
    ["has a code", { 3: "ED" }, {}, "required-field-missing clearingProductCode"],
    ["has a short code in the short field", { 31: "LONGCODE10" }, { 31: "ED" }, "value-incorrect expandedProductCode"],
    ["has two codes only at OneChicago", { 3: "MS", 18: "4", 31: "MSFT1C" }, { 3: "MS", 31: "MSFT1C" }, "value-incorrect expandedProductCode"],
    ["has an ITC code at OneChicago", { 3: "MS", 18: "9" }, { 3: "MS", 18: "4" }, "required-field-missing expandedProductCode"],
    ["has an ITC code of six at most", { 3: "MS", 18: "9", 31: "MSFT1C" }, { 3: "MS", 18: "4", 31: "MSFT1CX" }, "value-incorrect expandedProductCode"],
  ]);
});

// prettier-ignore
describe("a futures contract", () => {
  holds<Columns>(changed({ 1: "60", 3: "ED", 6: "0512", 41: "20051200" }), [
    ["has a code", {}, { 3: "" }, "required-field-missing clearingProductCode"],
    ["has a short code in the short field", { 3: "", 31: "GE1" }, { 3: "", 31: "ED" }, "value-incorrect expandedProductCode"],
    ["has one code only at CME", { 31: "MSFT1C", 49: "ONE" }, { 31: "MSFT1C", 49: "CME" }, "value-incorrect expandedProductCode"],
    ["has an ITC code of six at most", { 31: "MSFT1C" }, { 31: "MSFT1CX" }, "value-incorrect expandedProductCode"],
    ["has a period code", {}, { 41: "" }, "required-field-missing contractPeriodCode"],
    ["starts its period code with a month", { 6: "" }, { 6: "", 41: "DEC2005" }, "value-incorrect contractPeriodCode"],
    ["has a real day in its period code", { 41: "20051223" }, { 41: "20051232" }, "value-incorrect contractPeriodCode"],
    ["has one month in both fields", { 6: "0603", 41: "20060300" }, { 6: "0603" }, "value-incorrect contractDate"],
  ]);
});

// prettier-ignore
describe("a flex option", () => {
  holds<Columns>(changed({ 1: "70", 3: "XP", 5: "P", 6: "20270226", 22: "SP" }), [
    ["has a code", {}, { 3: "" }, "required-field-missing clearingProductCode"],
    ["has one code only", { 3: "", 41: "XPA" }, { 41: "XPA" }, "field-forbidden expandedProductCode"],
    ["has a short code in the short field", { 3: "X" }, { 3: "", 41: "XP" }, "value-incorrect expandedProductCode"],
    ["has an underlying code", {}, { 22: "" }, "required-field-missing underlyingProductCode"],
    ["has one underlying code only", { 22: "", 51: "SPA" }, { 51: "SPA" }, "field-forbidden expandedUnderlyingProductCode"],
    ["has a short underlying code in the short field", { 22: "S" }, { 22: "", 51: "SP" }, "value-incorrect expandedUnderlyingProductCode"],
  ]);
});

describe("an edit file", () => {
  holds<string[]>(
    (lines) => readAll(fileOf(lines)),
    [["has its header first", ["00031527", "50ED", "30ESC"], ["50ED", "00031527"], "out-of-order"]],
  );
});
