import * as csv from "venuec/venues/ice-span-csv";
import * as sp5 from "venuec/venues/ice-span-sp5";
import { describe, expect, it } from "vitest";
import { line, problemsOf, reasonsOf } from "../lines.js";
import { type Case, fileOf, holds } from "./cases.js";

const header = '10,"R",4,20120313,"F",20120313,193000,16';
const exchange = '20,"I","ICE","F"';
const combined = '30,"BRN","Brent","OIL","IPE","USD",2.0,35.0,1,1,10,1,""';
const contract = '40,"B","O","Options","USD",100,1,10.0,1.0,2,100,600,2';
const expiry = "50,20120500,1.0,0.15,0.15,1,20120500";
const series = `60,12450,"C",1,400,0.5666${",5".repeat(16)}`;
const conversion = '13,"GBP","USD",1.56,2,2';
const split = '21,"CSO","C","20110100",400,"T","F","20110100",0,+0.6';
const spread = (priority = 388, group = "OIL") =>
  `14,"${group}",${priority},10,95.00,0.48,2,"I","BRN",1,"A",1,"IPE","BSP",1,"B",1`;
const strategy = (priority = 1) => `35,${priority},50,2,20120500,1,"A",20120600,1,"B"`;

/** The line keeps the rule, and breaks it with this value in the cell. */
const cell = (
  rule: string,
  valid: string,
  at: number,
  value: string,
  path: string,
  reason = "value-incorrect",
): Case<string> => [
  rule,
  valid,
  valid
    .split(",")
    .with(at - 1, value)
    .join(","),
  `${reason} ${path}`,
];

const codes: [string, Record<number, string>][] = [
  [header, { 2: "fileType", 5: "fileIdentifier" }],
  ['11,"C","O","Call"', { 2: "contractType", 3: "genericContractType" }],
  [spread(), { 2: "contractGroup", 9: "legs[0].combinedContract" }],
  ['16,"IPE","Energy"', { 2: "initialMarginGroup" }],
  [exchange, { 2: "exchangeCode", 4: "fileIdentifier" }],
  [split, { 2: "contractCode", 6: "mappedContractCode" }],
  [combined, { 2: "combinedContractCode", 4: "contractGroup", 5: "initialMarginGroup" }],
  ['33,1,20120500,10,20,"L"', { 6: "charges[0].deltaSign" }],
  [contract, { 2: "contractCode", 3: "genericContractType" }],
  [series, { 3: "contractType" }],
];

// prettier-ignore
describe("an ICE record", () => {
  holds<string>(csv.decode, [
    ...codes.flatMap(([valid, cells]) => Object.entries(cells).map(([at, path]) => cell(`has ASCII in ${path}`, valid, Number(at), '"É"', path))),
    cell("12 names a currency", '12,"USD","Dollar",0', 2, '"840"', "currencyCode"),
    cell("12 has the exponent 0", '12,"USD","Dollar",0', 4, "2", "currencyExponent"),
    cell("13 converts from a currency", conversion, 2, '"POUND"', "contractCurrency"),
    cell("13 converts to a currency", conversion, 3, '"$"', "marginCurrency"),
    cell("30 is margined in a currency", combined, 6, '"123"', "marginCurrencyCode"),
    cell("40 is priced in a currency", contract, 5, '"us"', "contractCurrency"),
    cell("14 has a whole offset rate unless its method is 10", spread(), 4, "2", "offsetRate"),
    cell("14 has its legs at ICE", spread(), 13, '"CME"', "legs[1].exchangeCode"),
    cell("14 uses some delta", spread(), 12, "0", "legs[0].deltaSpreadRatio"),
    cell("32 uses some delta", '32,1,325,2,1,1,"A",2,1,"B"', 9, "-1", "legs[1].deltaSpreadRatio"),
    cell("35 uses some delta", strategy(), 6, "0", "legs[0].deltaSpreadRatio"),
    cell("15 is one of 16 scenarios", '15,16,"F-Extreme",0', 2, "17", "scenarioNumber"),
    cell("15 counts from 1", '15,1,"F+0 Vol Up",2', 2, "0", "scenarioNumber"),
    cell("15 is paired with one of 16", '15,15,"F+Extreme",16', 4, "17", "pairedScenarioNumber"),
    cell("21 has a strike for an option", split.replace("400", "-400"), 5, "", "strikePrice", "required-field-missing"),
    cell("21 has no strike for a future", '21,"T","F","20110100",,"T","F","20110100",,1', 5, "400", "strikePrice"),
    cell("21 has a mapped strike for an option", '21,"CSO","P","20110100",400,"CSO","P","20110100",400,1', 9, "", "mappedStrikePrice", "required-field-missing"),
    cell("21 has no mapped strike for a future", split, 9, "400", "mappedStrikePrice"),
    cell("21 has the day 00 for a monthly", '21,"T","M","20110100",0,"T","D","20110114",0,1', 4, "20110114", "expiryDate"),
    cell("21 has a day for a daily", '21,"T","D","20110114",0,"T","F","20110100",0,1', 4, "20110100", "expiryDate"),
    cell("21 has the mapped day 00 for a future", split, 8, "20110114", "mappedExpiryDate"),
    cell("21 has a mapped day for a daily", '21,"T","M","20110100",0,"T","D","20110114",0,2', 8, "20110100", "mappedExpiryDate"),
    cell("21 has an option's delta up to 1", split.replace("+0.6", "1"), 10, "1.01", "delta"),
    cell("21 has an option's delta down to -1", split.replace("+0.6", "-1"), 10, "-1.01", "delta"),
    cell("21 has a delta of seven decimals", split.replace("+0.6", "0.1234567"), 10, "0.12345678", "delta"),
    cell("31 starts at a month or a month number", "31,1,1,20120500,99999999", 4, "20120515", "tiers[0].startingExpiryGroup"),
    cell("31 ends at a month or a month number", "31,1,1,1,24", 5, "20121399", "tiers[0].endingExpiryGroup"),
    cell("31 does not end at an earlier month", "31,1,1,20120500,20120500", 5, "20120400", "tiers[0].startingExpiryGroup"),
    cell("31 does not end at an earlier month number", "31,1,1,3,3", 5, "2", "tiers[0].startingExpiryGroup"),
    cell("31 defines a tier once", "31,2,1,1,3,2,4,6", 6, "1", "tiers"),
    cell("34 does not end at an earlier tier", "34,1,1,2,2", 5, "1", "tiers[0].startingMonthTierNumber"),
    cell("34 defines a tier once", "34,2,1,1,3,2,4,6", 6, "1", "tiers"),
    cell("40 settles an option in one of two styles", contract, 13, "3", "settlementStyleMethod"),
    cell("60 has a delta of four decimals", series, 6, "0.56661", "compositeDelta"),
  ]);

  it.each([
    '10,"R",4,20120313,"F","","",16',
    '31,1,1,20140400,""',
    '31,1,1,"",20140400,,"",""',
    '33,1,"",10,20,"L"',
    '35,1,50,2,20120500,1,"A","",1,"B"',
    `${expiry},"",""`,
    '40,"B","F","Futures","USD",100,1,10.0,1.0,2,100,600,0',
    '21,"CSO","C","20110114",400,"T","F","20110100",0,0.6',
  ])("may be %s", (row) => {
    expect(reasonsOf(csv.decode(row))).toEqual([]);
  });

  it("has the same rules in fixed width", () => {
    expect(reasonsOf(sp5.decode(line({ 1: "3101", 5: "0120140400" }, 22)))).toEqual([]);
    expect(reasonsOf(sp5.decode("21CSOC2011010000000400T  F2011010000000000      1.5"))).toEqual(["value-incorrect delta"]);
  });
});

// prettier-ignore
describe("an ICE file", () => {
  const top = [header, exchange, combined];
  const tiers = "31,1,1,1,3";
  holds<string[]>((lines) => csv.readAll(fileOf(lines)), [
    ["has a header", [header, exchange], [exchange], "header-missing"],
    ["starts with it", [header, conversion], [conversion, header], "out-of-order"],
    ["has its common data before its exchange", [header, conversion, exchange], [header, exchange, conversion], "out-of-order"],
    ["has its splits before its combined contracts", [header, exchange, split, combined], [...top, split], "out-of-order"],
    ["has a combined contract under an exchange", top, [header, combined], "out-of-order"],
    ["has tiers under a combined contract", [...top, tiers], [header, exchange, tiers], "out-of-order"],
    ["has tiers before contracts", [...top, tiers, contract, combined, tiers], [...top, contract, tiers], "out-of-order"],
    ["has an expiry under a contract", [...top, contract, expiry], [...top, contract, combined, expiry], "out-of-order"],
    ["has a series under an expiry", [...top, contract, expiry, series], [...top, contract, expiry, contract, series], "out-of-order"],
    ["sorts each group's spreads by priority", [header, spread(5), spread(1, "GAS"), spread(5), spread(9)], [header, spread(5), spread(1, "GAS"), spread(4)], "out-of-order"],
    ["sorts each combined contract's strategies by priority", [...top, strategy(1), strategy(2), combined, strategy(1)], [...top, strategy(2), tiers, strategy(1)], "out-of-order"],
  ]);

  it("says which spread is out of turn, once, and is not written so", () => {
    const lines = [header, spread(50), spread(4), spread(5)];
    const problem = "IntercontractSpread must come in ascending order of SpreadPriority for each ContractGroup, but 4 follows 50";
    expect(problemsOf(csv.readAll(fileOf(lines)))).toMatchObject([{ message: `line 3: ${problem}` }]);
    expect(() => csv.writeAll(lines.map((row) => csv.decode(row)))).toThrow(problem);
  });
});
