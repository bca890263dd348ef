import * as edit from "venuec/venues/cme-edit";
import { describe, expect, it } from "vitest";
import { bytes, fieldsOf, line, reasonsOf, text } from "./lines.js";

const option = {
  1: "40",
  3: "ES",
  5: "C",
  6: "4500",
  10: "2403",
  14: "24075",
  19: "B",
  30: "20240300",
  38: "0004500",
  45: "+",
  46: "CME",
  51: "ESU",
  61: "20240600",
};

const records: [Record<number, string>, object][] = [
  [
    { 1: "00", 3: "123199" },
    { kind: "Header", headerDate: "1999-12-31" },
  ],
  [
    { 1: "10", 6: "ABC", 11: "MÜLLER", 25: "JOSÉ", 38: "017", 41: "2", 42: "ELFOC", 47: "CME", 52: "017" },
    {
      kind: "Broker",
      brokerSymbol: "ABC",
      brokerLastName: "MÜLLER",
      brokerFirstName: "JOSÉ",
      firmNumber: 17,
      brokerMarket: 2,
      brokerStatus: "E",
      secondBrokerStatus: "L",
      immBrokerStatus: "F",
      iomBrokerStatus: "O",
      gemBrokerStatus: "C",
      firmExchange: "CME",
      firmId: "017",
    },
  ],
  [
    { 1: "20", 6: "ACME FUTURE", 17: "555-0100", 25: "9", 26: "CBOE", 31: "00712", 36: "CBT", 41: "A1234" },
    {
      kind: "Firm",
      firmName: "ACME FUTURE",
      firmPhoneNumber: "555-0100",
      firmMarkets: "9",
      externalExchange: "CBOE",
      externalFirmNumber: "00712",
      firmExchange: "CBT",
      firmId: "A1234",
    },
  ],
  [
    { 1: "30", 5: "P", 6: "WEEKLY INDEX", 18: "2", 19: "083000", 25: "151500", 31: "0000005", 41: "EW1", 51: "CME" },
    {
      kind: "OptionProduct",
      putCallCode: "P",
      productName: "WEEKLY INDEX",
      marketIndicator: "2",
      marketOpenTime: "08:30:00",
      marketClosingTime: "15:15:00",
      cabinetPrice: "0000005",
      expandedProductCode: "EW1",
      productExchange: "CME",
    },
  ],
  [
    option,
    // Day 75 of a leap year: 31 + 29 + 15.
    {
      kind: "OptionContract",
      clearingProductCode: "ES",
      putCallCode: "C",
      strikePrice: 4500,
      contractMonth: "2403",
      lastDayOfTrading: "2024-03-15",
      strikePriceDecimalLocator: 2,
      contractPeriodCode: "20240300",
      expandedStrike: 4500,
      strikeSign: "+",
      productExchange: "CME",
      expandedUnderlyingProductCode: "ESU",
      underlyingProductPeriodCode: "20240600",
    },
  ],
  [
    { 1: "50", 3: "MS", 6: "SINGLE STOCK", 18: "4", 19: "000000", 25: "235959", 31: "MSFT1C", 41: "ONE" },
    {
      kind: "FuturesProduct",
      clearingProductCode: "MS",
      commodityName: "SINGLE STOCK",
      marketIndicator: 4,
      startTrading: "00:00:00",
      closeTrading: "23:59:59",
      expandedProductCode: "MSFT1C",
      productExchange: "ONE",
    },
  ],
  [
    { 1: "60", 6: "0512", 31: "DAILY", 41: "20051223", 49: "CME" },
    {
      kind: "FuturesContract",
      contractDate: "0512",
      expandedProductCode: "DAILY",
      contractPeriodCode: "20051223",
      productExchange: "CME",
    },
  ],
  [
    {
      1: "70",
      5: "P",
      6: "20260227",
      14: "-",
      15: "0012550",
      22: "SP",
      24: "20260300",
      32: "E",
      33: "J",
      34: "Y",
      41: "XPA",
      61: "CME",
    },
    {
      kind: "FlexOptionContract",
      putCallCode: "P",
      expirationDate: "2026-02-27",
      strikePrice: -12550,
      underlyingProductCode: "SP",
      underlyingContractPeriodCode: "20260300",
      expirationStyle: "E",
      strikePriceDecimalIndicator: -1,
      flexContractIndicator: "Y",
      expandedProductCode: "XPA",
      productExchange: "CME",
    },
  ],
];

describe("CME edit file", () => {
  it.each(records)("reads and writes %j", (columns, fields) => {
    expect(fieldsOf(edit.decode(bytes(line(columns, 80))))).toEqual(fields);
    const Class = edit[(fields as edit.AnyRecord).kind];
    expect(text(new Class(fields as never).encode())).toBe(`${line(columns, 80)}\n`);
  });

  it.each([
    ["23075", "2023-03-16"],
    ["24366", "2024-12-31"],
    ["00060", "2000-02-29"],
    ["99001", "1999-01-01"],
  ])("reads the Julian date %s", (julian, date) => {
    expect(fieldsOf(edit.decode(line({ ...option, 14: julian }))).lastDayOfTrading).toBe(date);
  });

  it.each(["23366", "24000", "24367"])("refuses the Julian date %s", (julian) => {
    expect(reasonsOf(edit.decode(line({ ...option, 14: julian })))).toEqual(["incorrect-data-format lastDayOfTrading"]);
  });

  it.each([
    ["{", 0],
    ["}", 0],
    ["I", 9],
    ["R", -9],
    ["3", 3],
    ["", undefined],
  ])("reads the signed digit %j", (digit, value) => {
    expect(fieldsOf(edit.decode(line({ ...option, 19: digit }))).strikePriceDecimalLocator).toBe(value);
  });

  it("refuses to write a date that two digits would turn into another", () => {
    expect(new edit.Header({ headerDate: "2070-01-01" }).validate()).toMatchObject([{ path: "headerDate" }]);
  });
});
