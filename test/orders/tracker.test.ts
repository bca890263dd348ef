import { OrderRuleError, type Trade, trackOrders } from "venuec/orders";
import { type Session, type Store, connect, listen, memoryStore } from "venuec/session";
import { MemoryTransport, TestClock } from "venuec/testing";
import * as a2x from "venuec/venues/a2x";
import { describe, expect, it, onTestFinished } from "vitest";

const { NewOrderSingle, ExecutionReport, TradeCaptureReport, TradeCaptureReportAck, venue } = a2x;
const TERMS = { symbol: "NPNj", side: a2x.Side.Buy, orderQty: 100, ordType: a2x.OrdType.Limit, price: "10" } as const;

/** A venue that says only what the test tells it to, to any client. */
async function market() {
  const clock = new TestClock();
  const transport = new MemoryTransport(clock);
  const ends = new Map<string, Session<a2x.Types, "venue">>();
  const got: Record<string, unknown>[] = [];
  const listener = await listen(venue, {
    ...{ port: 0, senderCompId: "A2X", peers: { ME: {}, COPY: {} }, clock, transport },
    quiet: ["unconfirmed"],
    onSession(session) {
      ends.set(session.id.targetCompId, session);
      session.onMessage((message) => void got.push({ ...message }));
    },
  });
  const sessions: Session<a2x.Types>[] = [];
  onTestFinished(async () => {
    await Promise.all(sessions.map((session) => session.close()));
    await clock.advanceUntil(listener.close());
  });
  const join = async (senderCompId = "ME", store: Store = memoryStore()) => {
    const options = { host: "venue", port: listener.port, senderCompId, targetCompId: "A2X", store, clock, transport };
    sessions.push(
      await clock.advanceUntil(connect(venue, { ...options, quiet: ["unconfirmed", "delivery-stopped", "rejected"] })),
    );
    return sessions.at(-1)!;
  };
  const say = async (message: Parameters<Session<a2x.Types, "venue">["send"]>[0], to = "ME") => {
    await ends.get(to)!.send(message);
    await clock.settle();
  };
  const report = (fields: object, to = "ME") => {
    const usual = {
      ...TERMS,
      price: undefined,
      clOrdId: "A",
      orderId: "1",
      execTransType: "0",
      avgPx: 0,
      lastPx: 0,
      lastQty: 0,
    };
    const ack = {
      execId: "E0",
      execType: "0",
      ordStatus: "0",
      cumQty: 0,
      leavesQty: 100,
      transactTime: new Date(clock.now()),
    };
    return say(new ExecutionReport({ ...usual, ...ack, ...fields } as never), to);
  };
  const fill = (execId: string, lastQty: number, cumQty: number, to = "ME") => {
    const state = cumQty < 100 ? "1" : "2";
    return report(
      { execId, execType: state, ordStatus: state, lastQty, lastPx: 10, cumQty, leavesQty: 100 - cumQty },
      to,
    );
  };
  return { clock, got, ends, join, say, report, fill };
}

describe("trackOrders", () => {
  it("places, replaces and cancels, and fills in what the venue wants repeated", async () => {
    const { join, got, report, clock } = await market();
    const orders = await trackOrders(await join());
    const order = await orders.place(NewOrderSingle, TERMS);
    await order.replace({ price: "11" });
    await order.cancel();
    await clock.settle();
    const [first, second, third] = got.map(({ clOrdId }) => clOrdId);
    expect(new Set([first, second, third]).size).toBe(3);
    expect(got.slice(1)).toMatchObject([
      {
        kind: "OrderCancelReplaceRequest",
        origClOrdId: first,
        side: "1",
        symbol: "NPNj",
        orderQty: "100",
        price: "11",
      },
      { kind: "OrderCancelRequest", origClOrdId: second, side: "1", symbol: "NPNj" },
    ]);
    await report({ clOrdId: first });
    await report({ clOrdId: second, origClOrdId: first, execId: "E1", execType: "5", ordStatus: "5" });
    expect(order).toMatchObject({ state: "open", terms: { price: "11" }, pending: [{ kind: "cancel" }] });
    await report({ clOrdId: third, origClOrdId: second, execId: "E2", execType: "4", ordStatus: "4", leavesQty: 0 });
    expect(await order.done()).toMatchObject({ ordStatus: "4", clOrdIds: [first, second, third] });
    expect([orders.get(second as string) === order, orders.open]).toEqual([true, []]);
  });

  it("refuses our own breach unless it is forced, and never a cancel", async () => {
    const { join, got, fill, clock } = await market();
    const orders = await trackOrders(await join());
    const problems: string[] = [];
    orders.onProblem(({ reason }) => problems.push(reason));
    const order = await orders.place(NewOrderSingle, { ...TERMS, clOrdId: "A" });
    await fill("E1", 100, 100);
    await expect(orders.place(NewOrderSingle, { ...TERMS, clOrdId: "A" })).rejects.toThrow(OrderRuleError);
    await expect(order.replace({ price: "11" })).rejects.toThrow("The order must be open");
    await expect(order.replace({ prise: "11" } as never)).rejects.toThrow('There is no field "prise" here');
    await order.replace({ price: "11" }, { force: true });
    await order.cancel();
    await clock.settle();
    expect([got.map(({ msgType }) => msgType), problems]).toEqual([
      ["D", "G", "F"],
      ["order-not-open", "order-not-open"],
    ]);
  });

  it("frees the id of an order that never went", async () => {
    const { join } = await market();
    const orders = await trackOrders(await join());
    await expect(orders.place(NewOrderSingle, { ...TERMS, price: "x", clOrdId: "A" })).rejects.toThrow("Price (44)");
    expect(orders.stateOf("A")).toBe("never-sent");
    expect(await orders.place(NewOrderSingle, { ...TERMS, clOrdId: "A" })).toMatchObject({ state: "pending" });
  });

  it("follows what the session sends by itself, and its refusal by a Reject", async () => {
    const { join, ends, got, clock } = await market();
    const session = await join();
    const orders = await trackOrders(session);
    await session.send(new NewOrderSingle({ ...TERMS, clOrdId: "A", transactTime: new Date() }));
    await clock.settle();
    await ends.get("ME")!.reject(got[0] as never, { text: "No" });
    expect(await orders.get("A")!.done()).toMatchObject({ ordStatus: "8" });
  });

  it("reports the venue's breach, and takes its word", async () => {
    const { join, fill } = await market();
    const orders = await trackOrders(await join());
    const heard: string[] = [];
    orders.onProblem(({ reason }, order) => heard.push(`${reason} ${order?.clOrdId}`));
    orders.onTrade(({ id }) => heard.push(id));
    const order = await orders.place(NewOrderSingle, { ...TERMS, clOrdId: "A" });
    await fill("E2", 70, 100);
    expect([heard, order.cumQty, order.filledQty]).toEqual([["missing-fill A", "E2"], "100", "70"]);
  });

  it("gives a trade once from a session and its drop copy, and holds both until it is booked", async () => {
    const { join, fill, clock } = await market();
    const [session, copy] = [await join(), await join("COPY")];
    const orders = await trackOrders([session, copy]);
    const booked: string[] = [];
    let release = () => {};
    orders.onTrade(({ id }) => new Promise<void>((resolve) => (release = () => resolve(void booked.push(id)))));
    await expect(orders.place(NewOrderSingle, TERMS)).rejects.toThrow("Several sessions can send this NewOrderSingle");
    const order = await orders.place(NewOrderSingle, { ...TERMS, clOrdId: "A" }, { session });
    await fill("E1", 30, 30, "COPY");
    await fill("E1", 30, 30);
    expect([order.filledQty, session.status.undelivered, copy.status.undelivered]).toEqual(["30", 1, 1]);
    release();
    await clock.settle();
    expect([booked, session.status.undelivered, copy.status.undelivered]).toEqual([["E1"], 0, 0]);
  });

  it("gives a trade again after its handler has thrown, and keeps those that found none", async () => {
    const { join, fill, clock } = await market();
    const session = await join("COPY");
    const orders = await trackOrders(session);
    await fill("E1", 30, 30, "COPY");
    const tried: string[] = [];
    orders.onTrade(({ id }) => {
      if (tried.push(id) === 2) throw new Error("The database is away.");
    });
    await fill("E2", 30, 60, "COPY");
    expect(session.status.healthy).toBe(false);
    session.resumeDelivery();
    await clock.settle();
    expect([tried, session.status.undelivered]).toEqual([["E1", "E2", "E2"], 0]);
  });

  it("is rebuilt after a restart, and gives only the trades that were not booked", async () => {
    const { join, fill, clock } = await market();
    const store = memoryStore();
    const first = await join("ME", store);
    const before = await trackOrders(first);
    before.onTrade(({ id }) => id === "E2" && Promise.reject(new Error("Killed")));
    for (const clOrdId of ["A", "B"]) await before.place(NewOrderSingle, { ...TERMS, clOrdId });
    await fill("E1", 30, 30);
    await fill("E2", 30, 60);
    await first.close();

    const orders = await trackOrders(await join("ME", store));
    const booked: Trade[] = [];
    orders.onTrade((trade) => booked.push(trade));
    await clock.settle();
    expect(["A", "B", "C"].map((id) => orders.stateOf(id))).toEqual(["open", "in-doubt", "never-sent"]);
    expect([booked.map(({ id }) => id), orders.get("A")!.filledQty]).toEqual([["E2"], "60"]);
    await expect(orders.place(NewOrderSingle, { ...TERMS, clOrdId: "B" })).rejects.toThrow('"B" has been used');
  });

  it("follows a trade report that we submit", async () => {
    const { join, say, clock } = await market();
    const orders = await trackOrders(await join());
    const terms = {
      trdSubType: 0,
      tradeReportId: "T",
      symbol: "NPNj",
      lastPx: 10,
      lastQty: 5,
      tradeDate: "20260302",
    } as const;
    const cross = { ...terms, transactTime: new Date(clock.now()) };
    await orders.send(new TradeCaptureReport(cross));
    await expect(orders.send(new TradeCaptureReport(cross))).rejects.toThrow('"T" has been used');
    expect(orders.submissions).toMatchObject([{ tradeReportId: "T", state: "unanswered" }]);
    await say(new TradeCaptureReportAck({ ...cross, execType: "F", execId: "X" }));
    expect(orders.submissions).toMatchObject([{ state: "accepted" }]);
  });

  it("lets go of a finished day by itself", async () => {
    const { join, fill, clock } = await market();
    const session = await join();
    const orders = await trackOrders(session);
    await orders.place(NewOrderSingle, { ...TERMS, clOrdId: "A" });
    await fill("E1", 100, 100);
    await clock.advanceUntil(session.pause());
    await clock.advanceTo("2026-03-02T22:30:00Z");
    expect([orders.all.length, orders.trades.length]).toEqual([0, 1]);
    await clock.advanceTo("2026-03-03T22:30:00Z");
    expect(orders.trades).toEqual([]);
  });

  it("does not take an order of a finished day for one that was never sent", async () => {
    const { join, fill, clock } = await market();
    const session = await join();
    const orders = await trackOrders(session);
    await orders.place(NewOrderSingle, { ...TERMS, clOrdId: "A" });
    await fill("E1", 100, 100);
    await clock.advanceUntil(session.pause());
    await clock.advanceTo("2026-03-09T09:00:00Z");
    const rebuilt = await trackOrders(session);
    expect([orders, rebuilt].flatMap((tracker) => [tracker.stateOf("A"), tracker.stateOf("B")])).toEqual([
      ...["done", "never-sent"],
      ...["done", "never-sent"],
    ]);
  });

  it("ends a wait when its session closes, and names a wrong option", async () => {
    const { join } = await market();
    const session = await join();
    await expect(trackOrders(session, { sinse: 1 } as never)).rejects.toThrow('There is no option "sinse"');
    const order = await (await trackOrders(session)).place(NewOrderSingle, TERMS);
    await Promise.all([expect(order.done()).rejects.toThrow("no longer tracked"), session.close()]);
  });
});
