import { describe, expect, it } from "vitest";
import { rehearse } from "./rehearsal.js";

const RESTING = { fillSeconds: Infinity };

describe.each(["a2x", "ebroker", "polaris", "rofex", "triplecheck-equities", "triplecheck-options"])(
  "order entry at %s",
  (id) => {
    const terms = { symbol: "XYZ", side: "2", ordType: "2", price: "12.5", orderQty: 301 };

    it("acknowledges an order, then fills half of it and the rest at its limit", async () => {
      const { send, next } = await rehearse(id, { fillSeconds: 0 });
      await send("NewOrderSingle", { clOrdId: "71", ...terms });
      const reports = await next(3);
      const echo = { 35: "8", 11: "71", 55: "XYZ", 54: "2", 38: "301", 44: "12.5", 37: reports[0]![37] };
      expect(reports).toMatchObject([
        { ...echo, 39: "0", 14: "0" },
        { ...echo, 39: "1", 14: "150", 32: "150" },
        { ...echo, 39: "2", 14: "301", 32: "151" },
      ]);
      expect(new Set(reports.map((tags) => tags[17])).size).toBe(3);
    });

    it("replaces and cancels a resting order, and refuses to cancel it twice", async () => {
      const { send, next } = await rehearse(id, RESTING);
      await send("NewOrderSingle", { clOrdId: "71", ...terms });
      const orderId = (await next(1))[0]![37];
      await send("OrderCancelReplaceRequest", { clOrdId: "72", origClOrdId: "71", orderId, ...terms, orderQty: 400 });
      await send("OrderCancelRequest", { clOrdId: "73", origClOrdId: "72", orderId, ...terms });
      await send("OrderCancelRequest", { clOrdId: "74", origClOrdId: "73", orderId, ...terms });
      expect(await next(3)).toMatchObject([
        { 35: "8", 37: orderId, 11: "72", 38: "400" },
        { 35: "8", 37: orderId, 11: "73", 39: "4" },
        { 35: "9", 11: "74", 58: expect.stringContaining("Too late: the order is canceled") },
      ]);
    });

    it("refuses to cancel an unknown order", async () => {
      const { send, next } = await rehearse(id, RESTING);
      await send("OrderCancelRequest", { clOrdId: "73", origClOrdId: "72", ...terms });
      expect(await next(1)).toMatchObject([{ 35: "9", 11: "73", 58: expect.stringContaining("Unknown order") }]);
    });

    it("rejects a second order with the same ClOrdID", async () => {
      const { send, next } = await rehearse(id, RESTING);
      await send("NewOrderSingle", { clOrdId: "71", ...terms });
      await send("NewOrderSingle", { clOrdId: "71", ...terms });
      expect((await next(2))[1]).toMatchObject({
        35: "8",
        11: "71",
        39: "8",
        58: expect.stringContaining("Duplicate ClOrdID"),
      });
    });
  },
);

describe("fills", () => {
  const terms = { symbol: "XYZ", side: "1", ordType: "2" };

  it("weighs the average price over a replace that moves the limit", async () => {
    const { send, next, clock } = await rehearse("ebroker", { fillSeconds: 1 });
    await send("NewOrderSingle", { clOrdId: "A", ...terms, orderQty: 200, price: "10.10" });
    await next(1);
    await clock.advance(1000);
    await send("OrderCancelReplaceRequest", { clOrdId: "B", origClOrdId: "A", ...terms, orderQty: 100, price: "10.2" });
    await send("OrderCancelReplaceRequest", { clOrdId: "C", origClOrdId: "A", ...terms, orderQty: 300, price: "10.2" });
    expect(await next(3)).toMatchObject([
      { 150: "1", 32: "100", 31: "10.10", 151: "100", 6: "10.1" },
      { 35: "9", 434: "2", 39: "1", 58: "OrderQty must be above the 100 filled" },
      { 150: "5", 39: "1", 11: "C", 41: "A", 14: "100", 151: "200" },
    ]);
    await clock.advance(1000);
    // (100 × 10.10 + 200 × 10.20) / 300
    expect(await next(1)).toMatchObject([{ 150: "2", 11: "C", 32: "200", 31: "10.2", 151: "0", 6: "10.16666667" }]);
  });

  it("keeps each order's own terms through a burst", async () => {
    const { send, next } = await rehearse("ebroker", { fillSeconds: 0 });
    const orders = Array.from({ length: 60 }, (_, n) => ({
      clOrdId: `N${n}`,
      symbol: `S${n}`,
      side: `${1 + (n % 2)}`,
      orderQty: 2 * n + 2,
      price: `${n}.5`,
    }));
    await Promise.all(orders.map((order) => send("NewOrderSingle", { ordType: "2", ...order })));
    const reports = await next(180);
    expect(new Set(reports.map((tags) => tags[17])).size).toBe(180);
    for (const { clOrdId, symbol, side, orderQty, price } of orders) {
      const half = { 55: symbol, 54: side, 32: String(orderQty / 2), 31: price, 6: price };
      expect(reports.filter((tags) => tags[11] === clOrdId)).toMatchObject([{ 151: String(orderQty) }, half, half]);
    }
  });

  it("fills a market order at once, even where orders rest", async () => {
    const { send, next } = await rehearse("ebroker", RESTING);
    await send("NewOrderSingle", { clOrdId: "A", ...terms, ordType: "1", orderQty: 7 });
    expect(await next(2)).toMatchObject([{ 39: "0" }, { 39: "2", 32: "7", 31: "100", 6: "100" }]);
  });

  it("tells a fill by ExecType F from FIX 4.3 on", async () => {
    const { send, next } = await rehearse("rofex", { fillSeconds: 0 });
    await send("NewOrderSingle", { clOrdId: "A", ...terms, orderQty: 1, price: 5 });
    expect(await next(2)).toMatchObject([{ 150: "0" }, { 150: "F", 39: "2", 32: "1", 151: "0" }]);
  });

  it("reports each leg by itself where the dictionary has such a report", async () => {
    const { send, next } = await rehearse("triplecheck-options", { fillSeconds: 0 });
    const legs = [
      { legSymbol: "AAA", legSide: "1", legRatioQty: 1, legRefId: "L1" },
      { legSymbol: "BBB", legSide: "2", legRatioQty: 3, legRefId: "L2" },
    ];
    await send("NewOrderMultileg", { clOrdId: "A", ordType: "2", price: 2, orderQty: 10, legs });
    const reports = await next(6);
    expect(reports.slice(4)).toMatchObject([
      { 442: "2", 654: "L1", 55: "AAA", 54: "1", 38: "10", 32: "5", 14: "10", 37: reports[0]![37] },
      { 442: "2", 654: "L2", 55: "BBB", 54: "2", 38: "30", 32: "15", 14: "30", 37: reports[1]![37] },
    ]);
    expect(reports[1]![37]).toBe(reports[0]![37]);
  });

  it("knows an order of a user-defined type by its fields", async () => {
    const { send, next } = await rehearse("asx-trade24", { fillSeconds: 0 });
    await send("NewCustomOrder", { clOrdId: "9", orderQty: 4, ordType: "1" });
    const legs = ["2", "2", "4", "4"].map((cumQty) => ({ 14: cumQty }));
    expect(await next(5)).toMatchObject([{ 35: "U", 5001: "20", 11: "9", 14: "0" }, ...legs]);
  });

  it("answers through the parties that an order came by", async () => {
    const { send, next } = await rehearse("polaris", RESTING);
    await send("NewOrderSingle", { onBehalfOfCompId: "AAAA", deliverToCompId: "BBBB", senderSubId: "DESK" });
    expect(await next(1)).toMatchObject([{ 128: "AAAA", 115: "BBBB", 57: "DESK" }]);
  });
});

describe("status and mass cancel", () => {
  const terms = { side: "1", ordType: "2", price: 5, orderQty: 10 };

  it("reports one order, all open orders, and that none is left", async () => {
    const { send, next } = await rehearse("rofex", RESTING);
    await send("NewOrderSingle", { clOrdId: "A", symbol: "AAA", ...terms });
    await send("NewOrderSingle", { clOrdId: "B", symbol: "BBB", ...terms });
    await next(2);
    await send("OrderStatusRequest", { clOrdId: "B", ordStatusReqId: "S1", symbol: "BBB" });
    expect(await next(1)).toMatchObject([{ 150: "I", 790: "S1", 11: "B", 39: "0", 151: "10" }]);
    await send("OrderMassStatusRequest", { massStatusReqId: "M1" });
    expect(await next(2)).toMatchObject([
      { 150: "I", 584: "M1", 11: "A", 911: "2", 912: "N" },
      { 150: "I", 584: "M1", 11: "B", 911: "2", 912: "Y" },
    ]);
    await send("OrderMassCancelRequest", { clOrdId: "C", massCancelRequestType: "7" });
    expect(await next(3)).toMatchObject([
      { 35: "r", 531: "7" },
      { 11: "A", 39: "4" },
      { 11: "B", 39: "4" },
    ]);
    await send("OrderMassStatusRequest", { massStatusReqId: "M2" });
    expect(await next(1)).toMatchObject([{ 150: "I", 584: "M2", 37: "0", 912: "Y" }]);
  });
});
