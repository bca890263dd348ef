import * as csv from "venuec/venues/ice-span-csv";
import * as sp5 from "venuec/venues/ice-span-sp5";
import { describe, expect, it } from "vitest";
import { fieldsOf, line, problemsOf, reasonsOf, text } from "./lines.js";

const losses = [0, -1, 2, -30, 400, -5000, 60000, -700000, 9999999, 10, 11, 12, 13, 14, 15, -16];
const lossColumns = losses.map((loss) =>
  loss < 0 ? `-${String(-loss).padStart(6, "0")}` : String(loss).padStart(7, "0"),
);

// Each record in CSV, in SP5 and as fields.
const records: [string, Record<number, string>, object][] = [
  [
    '10,"R",4,20120313,"F",20120314,013005,16',
    { 1: "10R04", 6: "20120313F", 16: "20120314013005016" },
    {
      kind: "FileHeader",
      fileType: "R",
      formatVersion: 4,
      businessDate: "2012-03-13",
      fileIdentifier: "F",
      creationDate: "2012-03-14",
      creationTime: "01:30:05",
      numberOfScenarios: 16,
    },
  ],
  [
    '11,"C","O","Call, ""plain"""',
    { 1: "11C", 5: "O", 6: 'Call, "plain"' },
    {
      kind: "ContractTypeMapping",
      contractType: "C",
      genericContractType: "O",
      contractTypeDescription: 'Call, "plain"',
    },
  ],
  [
    '12,"USD","US dollar",0',
    { 1: "12USD", 6: "US dollar", 26: "00" },
    { kind: "Currency", currencyCode: "USD", currencyDescription: "US dollar", currencyExponent: 0 },
  ],
  [
    '13,"GBP","USD",1.5625,2.5,3.50',
    { 1: "13GBPUSD", 9: "00001.5625", 19: "0002.5", 25: "003.50" },
    {
      kind: "CurrencyConversion",
      contractCurrency: "GBP",
      marginCurrency: "USD",
      fxRate: "1.5625",
      fxShiftUp: "2.5",
      fxShiftDown: "3.50",
    },
  ],
  [
    '14,"OIL",388,10,95.00,0.48,3,"I","BRN",1,"A",1,"I","BSP",2,"B",3,"I","WBS",4,"B",5',
    {
      1: "14OIL",
      6: "000388",
      12: "10",
      14: "095.00",
      20: "0000.48",
      27: "03",
      29: "I  BRN01A01",
      40: "I  BSP02B03",
      51: "I  WBS04B05",
    },
    {
      kind: "IntercontractSpread",
      contractGroup: "OIL",
      spreadPriority: 388,
      spreadMethodCode: 10,
      spreadCreditRate: "95.00",
      offsetRate: "0.48",
      legs: [
        ["BRN", 1, "A", 1],
        ["BSP", 2, "B", 3],
        ["WBS", 4, "B", 5],
      ].map(([combinedContract, tierNumber, spreadSide, deltaSpreadRatio]) => ({
        exchangeCode: "I",
        combinedContract,
        tierNumber,
        spreadSide,
        deltaSpreadRatio,
      })),
    },
  ],
  [
    '15,11,"F+3/3 Vol Up",12',
    { 1: "15011", 6: "F+3/3 Vol Up", 21: "012" },
    { kind: "Scenario", scenarioNumber: 11, scenarioDescription: "F+3/3 Vol Up", pairedScenarioNumber: 12 },
  ],
  [
    '16,"IPE","Energy"',
    { 1: "16IPE", 6: "Energy" },
    { kind: "MarginGroup", initialMarginGroup: "IPE", initialMarginGroupDescription: "Energy" },
  ],
  [
    '20,"I","Futures","F"',
    { 1: "20I", 6: "Futures", 14: "F" },
    { kind: "Exchange", exchangeCode: "I", exchangeShortName: "Futures", fileIdentifier: "F" },
  ],
  [
    '21,"CSO","C","20100800",-500,"WBS","D","20100815",,-0.543428',
    { 1: "21CSOC20100800", 15: "-0000500", 23: "WBSD20100815", 43: "-0.543428" },
    {
      kind: "PositionSplitAllocation",
      contractCode: "CSO",
      contractType: "C",
      expiryDate: "20100800",
      strikePrice: -500,
      mappedContractCode: "WBS",
      mappedContractType: "D",
      mappedExpiryDate: "20100815",
      delta: "-0.543428",
    },
  ],
  [
    '30,"BRN","Brent","OIL","IPE","USD",2.0,35,7,1,10,2,""',
    { 1: "30BRNBrent", 26: "OILIPEUSD", 35: "02.0", 39: "000035", 45: "0000000007", 55: "011002" },
    {
      kind: "CombinedContract",
      combinedContractCode: "BRN",
      combinedContractName: "Brent",
      contractGroup: "OIL",
      initialMarginGroup: "IPE",
      marginCurrencyCode: "USD",
      extremePriceShift: "2.0",
      lossCovered: "35",
      shortOptionMinimumChargeRate: 7,
      strategySpreadMethodCode: 1,
      interpromptSpreadMethodCode: 10,
      promptDateMethodCode: 2,
    },
  ],
  [
    "31,2,1,0,20120500,2,20120600,99999999",
    { 1: "3102", 5: "010000000020120500", 23: "022012060099999999" },
    {
      kind: "MonthTiers",
      tiers: [
        { tierNumber: 1, startingExpiryGroup: 0, endingExpiryGroup: 20120500 },
        { tierNumber: 2, startingExpiryGroup: 20120600, endingExpiryGroup: 99999999 },
      ],
    },
  ],
  [
    '32,5,325,2,1,2,"A",3,4,"B"',
    { 1: "32005", 6: "0000000325", 16: "02", 18: "0102A", 23: "0304B" },
    {
      kind: "LegSpread",
      interpromptSpreadPriority: 5,
      spreadChargeRate: 325,
      legs: [
        { tierNumber: 1, deltaSpreadRatio: 2, marketSide: "A" },
        { tierNumber: 3, deltaSpreadRatio: 4, marketSide: "B" },
      ],
    },
  ],
  [
    '33,2,20120400,10,20,"L",20120500,30,40,"S"',
    {
      1: "3302",
      5: "20120400",
      13: "0000000010",
      23: "0000000020L",
      34: "20120500",
      42: "0000000030",
      52: "0000000040S",
    },
    {
      kind: "PromptDateCharges",
      charges: [
        { expiryGroup: "20120400", spreadCharge: 10, outrightCharge: 20, deltaSign: "L" },
        { expiryGroup: "20120500", spreadCharge: 30, outrightCharge: 40, deltaSign: "S" },
      ],
    },
  ],
  [
    "34,2,1,1,3,2,4,9",
    { 1: "3402", 5: "010103", 11: "020409" },
    {
      kind: "IntercontractTiers",
      tiers: [
        { intercontractTierNumber: 1, startingMonthTierNumber: 1, endingMonthTierNumber: 3 },
        { intercontractTierNumber: 2, startingMonthTierNumber: 4, endingMonthTierNumber: 9 },
      ],
    },
  ],
  [
    '35,6,70,2,20120400,1,"A",20120500,2,"B"',
    { 1: "35000006", 9: "0000000070", 19: "02", 21: "2012040001A", 32: "2012050002B" },
    {
      kind: "StrategySpread",
      strategySpreadPriority: 6,
      spreadChargeRate: 70,
      legs: [
        { expiryGroup: "20120400", deltaSpreadRatio: 1, marketSide: "A" },
        { expiryGroup: "20120500", deltaSpreadRatio: 2, marketSide: "B" },
      ],
    },
  ],
  [
    '40,"B","O","Options","USD",100,5,10.125,1.5,2,1000,600,2',
    {
      1: "40B",
      6: "OOptions",
      27: "USD000100000005",
      42: "0000000010.125",
      56: "000001.5",
      64: "000002001000",
      76: "00006002",
    },
    {
      kind: "Contract",
      contractCode: "B",
      genericContractType: "O",
      contractDescription: "Options",
      contractCurrency: "USD",
      tickDenominator: 100,
      minimumPriceFluctuation: 5,
      tickValue: "10.125",
      deltaDivisor: "1.5",
      decimalLocator: 2,
      strikeDenominator: 1000,
      scanningRange: 600,
      settlementStyleMethod: 2,
    },
  ],
  [
    "50,20120500,0.998,0.15,0.1,2,20120500,20120600",
    { 1: "5020120500", 11: "0000.998", 19: "000.15", 25: "0000.1", 31: "002", 34: "20120500", 42: "20120600" },
    {
      kind: "ContractExpiry",
      expiryDate: "20120500",
      discountFactor: "0.998",
      volatilityShiftUp: "0.15",
      volatilityShiftDown: "0.1",
      expiryGroups: ["20120500", "20120600"],
    },
  ],
  [
    `60,12450,"P",1000,37,-0.5666,${losses}`,
    { 1: "6000012450P", 13: "01000", 18: "00000037", 26: "-000.5666", 35: lossColumns.join("") },
    {
      kind: "Series",
      strikePrice: 12450,
      contractType: "P",
      lotSize: 1000,
      settlementPrice: 37,
      compositeDelta: "-0.5666",
      lossValues: losses,
    },
  ],
];

const file = records.map(([row]) => `${row}\r\n`).join("");

describe("ICE SPAN arrays", () => {
  it.each(records)("reads and writes %s in both forms", (row, columns, fields) => {
    const { kind } = fields as csv.AnyRecord;
    expect(fieldsOf(csv.decode(row))).toEqual(fields);
    expect(fieldsOf(sp5.decode(line(columns)))).toEqual(fields);
    expect(text(new csv[kind](fields as never).encode())).toBe(`${row}\n`);
    expect(text(new sp5[kind](fields as never).encode()).trimEnd()).toBe(line(columns));
  });

  it("reads numbers padded with spaces, and unused entries filled with zeros", () => {
    expect(fieldsOf(sp5.decode("32  5      -325 2 1 2A 3 4B0000 0000 "))).toMatchObject({
      spreadChargeRate: -325,
      legs: [{}, {}],
    });
  });

  it.each([
    ["34,3,1,1,3,2,4,9", "incorrect-entry-count tiers"],
    ["34,1,1,1,3,2,4,9", "incorrect-entry-count tiers"],
    ['32,5,325,1,1,2,"A"', "incorrect-entry-count legs"],
    ["34,99999999999,1,1,3", "incorrect-entry-count tiers"],
    ['32,5,325,2,1,2,"A",3,4,"C"', "value-incorrect legs[1].marketSide"],
    ['60,1,"P",1,37,0.5,1,2,3', "cut-short lossValues[3]"],
    ['16,"IPE","Ener', "cut-short"],
    ['16,"IPE","Energy","more"', "too-long"],
    ['12,"USD","US dollar",9007199254740993', "value-too-wide currencyExponent"],
  ])("refuses %s", (row, reason) => {
    expect(reasonsOf(csv.decode(row))).toEqual([reason]);
  });

  it.each([
    ["1", "unknown-type"],
    ["34,2,1,1,3", "incorrect-entry-count tiers"],
    ['12,"USD","US dollar",', "required-field-missing currencyExponent"],
    ["13,GBP,USD,1.5,2.5,-", "incorrect-data-format fxShiftDown"],
  ])("takes a file that stops at %s for one cut short", (rest, reason) => {
    const cut = file.slice(0, file.indexOf(`\n${rest.slice(0, 2)}`) + 1) + rest;
    expect(reasonsOf(csv.readAll(cut))).toEqual([reason, "cut-short"]);
    expect(reasonsOf(csv.readAll(`${cut}\n`))).toEqual([reason]);
  });

  it("drops only zeros that add nothing to fit a real in its columns", () => {
    const split = (delta: string) =>
      new sp5.PositionSplitAllocation({ ...(records[8]![2] as sp5.PositionSplitAllocation), delta });
    expect(text(split("-0.5434281").encode()).slice(42)).toBe("-.5434281\n");
    expect(split("-0.54342811").validate()).toMatchObject([{ reason: "value-too-wide", path: "delta" }]);
  });

  it.each([",", ";", "\t"])("reads a spreadsheet's copy with %j between cells, and writes it back", (delimiter) => {
    const rows = [
      ["10", "R", "4", "20120313", "F", "20120314", "13005", "16"],
      [],
      ["13", "GBP", "USD", "1.5625", "2.5", "3.5"].map((cell) => (delimiter === ";" ? cell.replace(".", ",") : cell)),
      ["20", "I"],
      ["30", "BRN", "", "", "", "USD", "2", "35", "1", "1", "10", "1"],
      ["34", "2", "1", "1", "3", "2", "4", "9"],
    ];
    const saved = rows
      .map((row) => `${Array.from({ length: 40 }, (_, at) => row[at] ?? "").join(delimiter)}\r\n`)
      .join("");
    const results = csv.readAll(saved);
    expect(results.map(fieldsOf).toSpliced(2, 2)).toEqual([
      records[0]![2],
      { ...records[3]![2], fxShiftDown: "3.5" },
      records[13]![2],
    ]);
    expect(text(csv.writeAll(results))).toBe(saved);
  });

  it("names the spreadsheet where it has written an exponent", () => {
    expect(problemsOf(csv.decode("13,GBP,USD,1.23E-05,1,1"))[0]?.message).toMatch(/FXRate is "1.23E-05".*spreadsheet/);
  });

  it("changes only the edited cells of a line", () => {
    const { message } = csv.decode("50,20120500,+.998,0.15,0.1,2,20120500,20120600") as { message: csv.ContractExpiry };
    const edited = new csv.ContractExpiry({ ...message, expiryGroups: ["20120700"] }, message.source);
    expect(text(edited.encode())).toBe("50,20120500,+.998,0.15,0.1,1,20120700");
  });

  it("tells each form from the other", () => {
    expect(problemsOf(sp5.readAll(file)).find(({ reason }) => reason === "wrong-format")?.message).toContain(
      "delimited",
    );
    expect(reasonsOf(csv.readAll(records.map(([, columns]) => line(columns)).join("\n")))).toContain("wrong-format");
  });
});

describe("a number with a point", () => {
  it.each([
    ["001.250", "1.250"],
    ["-00.05", "-0.05"],
    ["-120.5", "-120.5"],
    ["-0.00", "0.00"],
    [".5", "0.5"],
    ["12.", "12"],
    ["1.2.3", undefined],
    ["1-2.3", undefined],
  ])("%s is %s", (written, value) => {
    const result = csv.decode(`60,100,"C",1,1,${written},${losses.join(",")}`);
    expect(result.ok ? result.message.compositeDelta : undefined).toBe(value);
  });
});
