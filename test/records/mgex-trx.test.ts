import { Header, Trade, decode, readAll, writeAll } from "venuec/venues/mgex-trx";
import { describe, expect, it } from "vitest";
import { fieldsOf, line, problemsOf, reasonsOf, text, trxHeader, trxTrade } from "./lines.js";

const block = line({ 1: "A8", 10: "2001", 20: "00000000000", 31: "0062483333330000" }, 49);

describe("MGEX TRX", () => {
  it("reads the header, also where a space stands for the date's first zero", () => {
    const header = { businessDate: "2021-03-31", messageTime: "17:02:21", numberOfRecords: 3418, finalIndicator: "F" };
    expect(fieldsOf(decode("03312021 170221 03418 F"))).toEqual({ kind: "Header", ...header });
    expect(fieldsOf(decode(" 3312021 170221  3418 F"))).toEqual({ kind: "Header", ...header });
  });

  it("reads every field of a trade", () => {
    expect(fieldsOf(decode(trxTrade({ 158: "C" })))).toEqual({
      ...{ kind: "Trade", messageId: "MGE", messageTime: "13:24:30", messageLength: 184, actionCode: "A" },
      ...{ tradeRoute: "1", tradeDate: "2021-03-05", exchangeId: "09", clearingFirm: "XX", traderId: "2A3D" },
      ...{ transactionType: "T", buySellCode: "B", commodityCode: "W", contractYearMonth: "20240500", putCall: "C" },
      ...{ strikePrice: "730", tradePrice: "645750", quantity: 82 },
      ...{ accountId: "C0794903", ctiCode: 4, originCode: 1, cardOrderId: "116A", subTradeType: "C" },
      ...{ openCloseIndicator: "O", tradeIdSeqNumber: 25489, tradeIdSourceCode: "MGX", orderType: "ST", cabinet: "C" },
      ...{ giveUpIndicator: "G", allocationIndicator: "O", apsGusIndicator: "O", apsGroupId: 93035 },
      ...{ orderExecutionTime: "13:24:30", businessCycleCode: "ETH" },
    });
    expect(fieldsOf(decode(trxTrade({ 45: "", 76: "YY", 81: "3F5L", 146: "TEM", 180: "RTH" })))).toMatchObject({
      oppositeMember: "YY",
      oppositeBroker: "3F5L",
    });
  });

  it("takes each price's sign from its own byte", () => {
    expect(fieldsOf(decode(trxTrade({ 75: "-" })))).toMatchObject({ strikePrice: "-730", tradePrice: "645750" });
    expect(fieldsOf(decode(trxTrade({ 1: "BT", 35: "BTNL", 100: "-", 146: "BT" })))).toMatchObject({
      strikePrice: "730",
      tradePrice: "-645750",
    });
    expect(problemsOf(decode(trxTrade({ 100: "x" })))).toMatchObject([{ columns: { from: 100, to: 100 }, found: "x" }]);
  });

  it("reads a blank number as absent, not zero", () => {
    const trade = fieldsOf(decode(trxTrade({ 66: "", 67: "", 101: "00000" })));
    expect(trade).not.toHaveProperty("strikePrice");
    expect(trade.quantity).toBe(0);
  });

  it("reads an A8 block on its own line or after its trade", () => {
    const fields = { groupCode: "2001", roundedPrice: "0", extendedPrice: "62483333330000" };
    expect(fieldsOf(decode(block))).toEqual({ kind: "ApsSpecialBlock", ...fields });
    const trade = fieldsOf(decode(trxTrade() + block));
    expect(trade.apsBlock).toEqual({ block: "A8", ...fields });
    expect(text(new Trade(trade).encode())).toBe(`${(trxTrade() + block).trimEnd()}\n`);
  });

  it("names the line, the columns, the field and what it found, and goes on", () => {
    const results = readAll([trxHeader(2), trxTrade({ 101: "00x82" }), trxTrade()].join("\n"));
    expect(results.map(({ ok }) => ok)).toEqual([true, false, true]);
    expect(results[1]).toMatchObject({ partial: { kind: "Trade", accountId: "C0794903", quantity: undefined } });
    expect(problemsOf(results)).toEqual([
      {
        ...{ reason: "incorrect-data-format", line: 2, columns: { from: 101, to: 105 }, field: "Quantity" },
        ...{ path: "quantity", found: "00x82" },
        message: 'line 2, columns 101-105: Quantity is "00x82", which is not a whole number',
      },
    ]);
  });

  it.each([
    [{ 27: "20210230" }, "incorrect-data-format tradeDate"],
    [{ 58: "20241300" }, "incorrect-data-format contractYearMonth"],
    [{ 174: "246000" }, "incorrect-data-format orderExecutionTime"],
    [{ 52: "X" }, "value-incorrect buySellCode"],
    [{ 52: "" }, "required-field-missing buySellCode"],
    [{ 21: "0185" }, "value-incorrect messageLength"],
    [{ 101: "-0082" }, "incorrect-data-format quantity"],
    [{ 240: "x" }, "too-long"],
  ])("refuses %j", (changes, reason) => {
    expect(reasonsOf(decode(trxTrade(changes)))).toEqual([reason]);
  });

  it("checks the header's count, in which blocks and bad lines take part", () => {
    const body = [trxTrade(), block, "junk"];
    expect(reasonsOf(readAll([trxHeader(3), ...body].join("\n")))).toEqual(["unknown-type"]);
    expect(problemsOf(readAll([trxHeader(1), trxTrade(), block].join("\n")))).toMatchObject([
      {
        reason: "incorrect-record-count",
        message: "line 1, columns 17-21: NumberOfRecords is 1, but the file has 2 records",
      },
    ]);
    expect(problemsOf(readAll(`${trxHeader(2)}\n${trxTrade()}\n`))[0]?.message).toContain("cut short");
    expect(reasonsOf(readAll(trxTrade()))).toEqual(["header-missing"]);
  });

  it("writes a new file in the table's columns, and refuses a wrong count", () => {
    const header = (numberOfRecords: number) =>
      new Header({ businessDate: "2021-03-31", messageTime: "17:02:21", numberOfRecords, finalIndicator: "F" });
    const trade = new Trade({ ...fieldsOf(decode(trxTrade())), tradePrice: -645750 });
    expect(text(writeAll([header(1), trade]))).toBe(`${trxHeader(1)}\n${trxTrade({ 100: "-" })}\n`);
    expect(() => writeAll([header(2), trade])).toThrow("NumberOfRecords is 2, but the file has 1 record");
  });
});
