import { describe, expect, it } from "vitest";
import { rehearse } from "./rehearsal.js";

const FAST = { reportSeconds: 0.05, fillSeconds: 0 };

describe("flows", () => {
  it.each(["jse", "quote-mtf", "nasdaq-ise-order-drop"])("%s copies orders from start to fill", async (id) => {
    const { next } = await rehearse(id, { ...FAST, reportSeconds: 3600 });
    const reports = await next(3);
    const order = { 11: reports[0]![11], 37: reports[0]![37], 38: "100" };
    expect(reports).toMatchObject([
      { ...order, 39: "0", 151: "100" },
      { ...order, 39: "1", 32: "50", 151: "50" },
      { ...order, 39: "2", 32: "50", 151: "0", 14: "100" },
    ]);
  });

  it("sends bare trades where the drop copy cannot tell an order's state", async () => {
    const { next } = await rehearse("nasdaq-ise-trade-drop", FAST);
    expect(await next(2)).toMatchObject([
      { 32: "100", 31: "100.00", 54: "1" },
      { 32: "200", 31: "100.75", 54: "2" },
    ]);
  });

  it.each(["edx", "apex-fs", "apex-fsmem", "meff"])("%s reports one new trade after another", async (id) => {
    const reports = await (await rehearse(id, FAST)).next(3);
    expect(reports.map((tags) => tags[35])).toEqual(["AE", "AE", "AE"]);
    expect(new Set(reports.map((tags) => tags[571])).size).toBe(3);
  });

  it.each(["apex-fs", "apex-fsmem"])("%s has a trade's quantity and price in its legs", async (id) => {
    expect(await (await rehearse(id, FAST)).next(2)).toMatchObject([
      { 10003: "100", 637: "100.00" },
      { 10003: "200", 637: "100.75" },
    ]);
  });

  it("waits for a subscription where each report must name one", async () => {
    const { send, next } = await rehearse("solid-fx", FAST);
    await send("TradeCaptureReportRequest", { tradeRequestId: "R1" });
    expect(await next(3)).toMatchObject(["AQ", "AE", "AE"].map((type) => ({ 35: type, 568: "R1" })));
  });

  it("gives market data for each instrument until the subscription ends", async () => {
    const { send, next, clock } = await rehearse("rofex");
    const relatedSym = [{ symbol: "AAA" }, { symbol: "BBB" }];
    const request = { mdReqId: "M1", relatedSym, mdEntryTypes: [{ mdEntryType: "0" }, { mdEntryType: "1" }] };
    const snapshots = relatedSym.map(({ symbol }) => ({ 35: "W", 262: "M1", 55: symbol, 268: "2" }));
    await send("MarketDataRequest", { subscriptionRequestType: "1", ...request });
    expect(await next(2)).toMatchObject(snapshots);
    await clock.advance(1000);
    expect(await next(2)).toMatchObject(snapshots);
    await send("MarketDataRequest", { subscriptionRequestType: "2", ...request });
    await send("SecurityListRequest");
    await next(1);
    await clock.advance(3000);
    await send("SecurityListRequest", { securityReqId: "L2" });
    expect(await next(1)).toMatchObject([{ 35: "y", 320: "L2" }]);
  });

  it("asks for market data where the client is the one that has it", async () => {
    expect(await (await rehearse("apex-fcmd")).next(1)).toMatchObject([{ 35: "V", 263: "1" }]);
  });
});

describe("other requests", () => {
  it.each([
    ["lch-equityclear", "TradeCaptureReport", { tradeReportId: "T9" }, [{ 35: "AR", 571: "T9", 939: "0" }]],
    ["chi-x-cccfd", "TradeCaptureReport", { tradeReportId: "T9" }, [{ 35: "AR", 571: "T9", 939: "0" }]],
    ["a2x", "TradeCaptureReport", { tradeReportId: "T9", lastPx: "7.5" }, [{ 35: "AR", 150: "F", 31: "7.5" }]],
    [
      "meff",
      "RequestForPositions",
      { posReqId: "P1" },
      [
        { 35: "AO", 710: "P1", 728: "0" },
        { 35: "AP", 710: "P1" },
      ],
    ],
    ["meff", "PositionMaintenanceRequest", { posReqId: "P1" }, [{ 35: "AM", 710: "P1", 722: "0" }]],
    ["meff", "AllocationInstruction", { allocId: "A1" }, [{ 35: "P", 70: "A1", 87: "0" }]],
    ["meff", "UserRequest", { userRequestId: "U1" }, [{ 35: "BF", 923: "U1", 926: "5" }]],
    [
      "asx-trade24",
      "AtBestRequest",
      { referenceNo: 12, symbol: "XTZ6", enable: true },
      [{ 5001: "13", 5036: "12", 55: "XTZ6" }],
    ],
    ["asx-trade24", "FilteredMarketStateDownloadRequest", {}, [{ 5001: "5" }]],
  ])("%s answers %s", async (id, kind, given, answers) => {
    const { send, next } = await rehearse(id, { reportSeconds: Infinity });
    await send(kind, given);
    expect(await next(answers.length)).toMatchObject(answers);
  });
});
