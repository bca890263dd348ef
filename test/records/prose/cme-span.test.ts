import * as expanded from "venuec/venues/cme-span-expanded";
import * as paris from "venuec/venues/cme-span-paris";
import * as standard from "venuec/venues/cme-span-standard";
import { describe } from "vitest";
import { line } from "../lines.js";
import { fileOf, holds } from "./cases.js";

const header = (format: string) => `0 CME   20270315SFC1700202703151800${format}NN`;
const exchange = "101270315F 2703151800U";

// prettier-ignore
describe.each([
  ["an expanded type 0", expanded, header("U2"), 51],
  ["a Paris type 0", paris, header("UP"), 51],
  ["a standard type 0", standard, header("U2"), 51],
  ["a standard type 1", standard, exchange, 24],
])("the rate codes of %s", (_, { decode }, start, column) => {
  const codes = (text: string) => decode(line({ 1: start, [column]: text }));
  const [account, accountName] = ["value-incorrect accountTypeCode", "value-incorrect accountTypeAcronym"];
  holds<string>(codes, [
    ["call clearing CLR", "A CLR", "A CUST", "value-incorrect clearingOrCustomerAcronym"],
    ["call a customer CUST", "  CUST", "C CLR", "value-incorrect clearingOrCustomerAcronym"],
    ["have no clearing hedger", "A CLR   M MBR", "A CLR   H HEDGE", account],
    ["have no clearing speculator", "A CLR   N", "A CLR   S", account],
    ["have no normal customer", "C CUST  M MBR", "C CUST  N NRML", account],
    ["call a normal account NRML", "A CLR     NRML", "A CLR     HEDGE", accountName],
    ["call a member MBR", "C CUST  M", "C CUST  M SPEC", accountName],
    ["call a hedger HEDGE", "          HEDGE", "C CUST  H MBR", accountName],
    ["call a speculator SPEC", "C CUST  S SPEC", "C CUST  S HEDGE", accountName],
    ["call the core class CORE", "C CUST  H HEDGE 1 CORE", "C CUST  H HEDGE 1 RESRV", "value-incorrect performanceBondClassAcronym"],
    ["call the reserve class RESRV", "C CUST  H HEDGE 2 RESRV", "C CUST  H HEDGE 2 CORE", "value-incorrect performanceBondClassAcronym"],
    ["call maintenance MAINT", "C CUST  H HEDGE 1 CORE  M MAINT", "C CUST  H HEDGE 1 CORE  M INIT", "value-incorrect maintenanceOrInitialAcronym"],
    ["call initial INIT", "C CUST  H HEDGE 1 CORE  I INIT", "C CUST  H HEDGE 1 CORE  I MAINT", "value-incorrect maintenanceOrInitialAcronym"],
  ]);
});

const tierSpread = "C GOLD  1001020000100010101A020201B";
const seriesSpread = "E GOLD  0000100002502709   010000A";
const below = (parents: string[], record: string) =>
  [
    `has ${record} below ${parents.at(-1)}`,
    [...parents, record],
    [...parents.slice(0, -1), record],
    "out-of-order",
  ] as const;

// prettier-ignore
describe.each([
  ["an expanded file", expanded, header("U2"), [seriesSpread, "4 GOLD  11", "V CMEGA"], []],
  ["a Paris file", paris, header("UP"), ["B CMEGC          FUT"], ["P CMEGC          FUT", line({ 1: "81CMEGC", 30: "FUT", 70: "00000001+".repeat(7) }), line({ 1: "82CMEGC", 30: "FUT" }), line({ 1: "83CMEGC", 30: "FUT" })]],
])("%s", (_, { readAll }, first, subrecords, ofExchange) => {
  const [one, two] = ["1 CME  01", "2 CME GOLD"];
  holds<readonly string[]>((lines) => readAll(fileOf(lines)), [
    ["has a type 0", [first, one], [one], "header-missing"],
    ["starts with it", [first, one, one], [one, first], "out-of-order"],
    ["closes a combined commodity with its exchange", [first, one, two, one, two, "3 GOLD"], [first, one, two, one, "3 GOLD"], "out-of-order"],
    ...[two, ...ofExchange].map((record) => below([first, one], record)),
    ...["3 GOLD  10", "4 GOLD  10", tierSpread, "S GOLD  01", ...subrecords].map((record) => below([first, one, two], record)),
  ]);
});

// prettier-ignore
describe("a standard file", () => {
  const ofExchange = [
    ...["2GLD", "5MET", "6MET0100065GLD01A01", `8101GC 2706${" ".repeat(10)}${"00012-".repeat(9)}`, "8201GC", "R01GC"],
    ...["04", "20"].map((method) => line({ 1: "6MET0100065GLD01A01", 79: method })),
    ...["91", "92"].map((type) => line({ 1: `${type}01`, 16: "912828AB1" })),
    ...["P CMEGC        FUT", "T EUREUSD$0001085000", "X SGC", "Y GC        OG", line({ 1: "Z CMEGC", 36: "001A001GC" })],
  ];
  const subrecords = ["3GLD01", "3GLD10", "4GLD01", "4GLD02", "4GLD06", "B01GC", "CGLD", seriesSpread, "SGLD01", "V01GC"];
  holds<readonly string[]>((lines) => standard.readAll(fileOf(lines)), [
    ["has any type 0 ahead of its exchanges", [header("U2"), exchange], [exchange, header("U2")], "out-of-order"],
    ...ofExchange.map((record) => below([exchange], record)),
    ...subrecords.map((record) => below([exchange, "2GLD"], record)),
  ]);
});
