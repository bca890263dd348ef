import { decode } from "venuec/venues/mgex-trx";
import { describe, expect, it } from "vitest";
import { line, reasonsOf } from "../lines.js";
import { holds } from "./cases.js";

const manual = {
  ...{ 1: "MGE", 5: "17000000", 21: "0184A1", 27: "20270315", 35: "09", 40: "101", 52: "B", 53: "W", 58: "20270500" },
  ...{
    86: "00000000645750",
    101: "00005",
    109: "ACC1",
    119: "401",
    140: "000001",
    146: "TEM",
    174: "100000",
    180: "RTH",
  },
};
const electronic = { 146: "MGX", 180: "ETH" };
const bitnomial = { 1: "BT", 35: "BTNL", 146: "BT", 180: "ETH" };
const giveUp = { 50: "T", 165: "G", 166: "O", 168: "O", 169: "00229" };
const takeUp = { ...giveUp, 166: "I", 168: "I" };
const trade = (changes: Record<number, string>) => decode(line({ ...manual, ...changes }, 184));

describe("a TRX trade", () => {
  // prettier-ignore
  holds<Record<number, string>>(trade, [
    ["has a trader only if electronic", { ...electronic, 45: "2A3D" }, { 45: "2A3D" }, "field-forbidden traderId"],
    ["has no opposite member if electronic", { 76: "102" }, { ...electronic, 76: "102" }, "field-forbidden oppositeMember"],
    ["has no opposite broker if electronic", { 81: "3F5L" }, { ...bitnomial, 81: "3F5L" }, "field-forbidden oppositeBroker"],
    ["is in regular hours if manual", {}, { 180: "ETH" }, "value-incorrect businessCycleCode"],
    ["is in electronic hours if electronic", bitnomial, { ...electronic, 180: "RTH" }, "value-incorrect businessCycleCode"],
    ["of MGEX names that exchange", { 35: "MGEX" }, { 35: "BTNL" }, "value-incorrect exchangeId"],
    ["of Bitnomial names that exchange", { 1: "BT", 35: "BTNL" }, { 1: "BT" }, "value-incorrect exchangeId"],
    ["of MGEX does not come through Bitnomial", electronic, { ...electronic, 146: "BT" }, "value-incorrect tradeIdSourceCode"],
    ["of Bitnomial does not come through MGEX", bitnomial, { ...bitnomial, 146: "MGX" }, "value-incorrect tradeIdSourceCode"],
    ["has a strike if an option", { 66: "C", 67: "00000730" }, { 66: "P" }, "required-field-missing strikePrice"],
    ["has no strike if a future", { 67: "00000000" }, { 67: "00000730" }, "value-incorrect strikePrice"],
    ["is numbered from 1", { 140: "999999" }, { 140: "000000" }, "value-incorrect tradeIdSeqNumber"],
    ["is a transfer if given up", giveUp, { ...giveUp, 50: "B" }, "value-incorrect transactionType"],
    ["is a transfer if taken up", takeUp, { ...takeUp, 50: "" }, "value-incorrect transactionType"],
    ["is marked GO or GI if an allocation", { 165: "G" }, { ...giveUp, 165: "" }, "value-incorrect giveUpIndicator"],
    ["is a give-up in both indicators", giveUp, { ...giveUp, 168: "I" }, "value-incorrect apsGusIndicator"],
    ["is a take-up in both indicators", takeUp, { ...takeUp, 168: "" }, "value-incorrect apsGusIndicator"],
    ["is an allocation in both or in neither", { 168: "G" }, { 168: "O" }, "required-field-missing allocationIndicator"],
    ["has no sub-trade type if regular", { ...giveUp, 132: "C" }, { 132: "C" }, "field-forbidden subTradeType"],
    ["has zeros for a rounded price", { 185: "A8", 204: "00000000000" }, { 185: "A8", 204: "00000000001" }, "value-incorrect apsBlock.roundedPrice"],
  ]);

  it("may have its sub-trade type on the trade that is given up, as in the example", () => {
    expect(reasonsOf(trade({ 50: "C", 132: "C", 168: "G", 169: "00229", 174: "000000" }))).toEqual([]);
  });
});

describe("an A8 block", () => {
  holds<string>(
    (price) => decode(line({ 1: "A8", 10: "2001", 20: price, 31: "62483333330000" }, 49)),
    [["has zeros for a rounded price", "0000000000", "00000645750", "value-incorrect roundedPrice"]],
  );
});
