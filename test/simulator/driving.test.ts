import { describe, expect, it } from "vitest";
import { rawClient } from "./raw-client.js";
import { type Untyped, rehearse } from "./rehearsal.js";

async function placed(id = "ebroker", options: Parameters<typeof rawClient>[1] = {}) {
  const stage = await rawClient(id, options);
  await stage.client.send("D|11=1");
  return { ...stage, order: await stage.simulator.nextOrder() };
}

describe("an order in a test's hands", () => {
  it("adds up over fills, a correction and a bust", async () => {
    const { client, order } = await placed();
    const [first, second] = [order.fill(30, "10.5"), order.fill(70, 9)];
    order.correct(second, { quantity: 10, price: "9.5" });
    order.bust(first);
    expect(await client.read()).toMatchObject([
      { 20: "0", 39: "1", 32: "30", 31: "10.5", 14: "30", 151: "70", 6: "10.5" },
      { 20: "0", 39: "2", 14: "100", 151: "0", 6: "9.45" },
      { 20: "2", 19: second.id, 39: "1", 32: "10", 31: "9.5", 14: "40", 151: "60", 6: "10.25" },
      { 20: "1", 19: first.id, 39: "1", 14: "10", 151: "90", 6: "9.5" },
    ]);
    expect([order.state, order.filledQty, order.fills]).toEqual([
      "open",
      "10",
      [{ id: second.id, quantity: "10", price: "9.5" }],
    ]);
  });

  it("is filled by the simulator only as far as the test has left it", async () => {
    const { client, order } = await placed("ebroker", { fillSeconds: 1 });
    order.fill(30);
    expect(await client.wait(3)).toMatchObject([{ 14: "30" }, { 32: "70", 14: "100" }]);
  });

  it.each([
    ["cancel", "4"],
    ["expire", "C"],
    ["reject", "8"],
  ] as const)("fills no more after %s", async (event, status) => {
    const { client, order } = await placed("a2x", { fillSeconds: 1 });
    order[event]();
    expect(await client.wait(3)).toMatchObject([{ 150: status, 39: status, 11: "1", 151: "0" }]);
    expect(() => order.fill(1)).toThrow("The order 1 is done.");
  });

  it("stays unanswered until the test says", async () => {
    const { client, simulator } = await rawClient("ebroker", { acknowledge: false });
    for (const id of "ABC") expect(await client.send(`D|11=${id}`)).toEqual([]);
    (await simulator.nextOrder()).reject("Halted");
    (await simulator.nextOrder()).accept();
    (await simulator.nextOrder()).fill(1);
    expect(await client.read()).toMatchObject([
      { 11: "A", 39: "8", 58: "Halted" },
      { 11: "B", 39: "0" },
      { 39: "0" },
      { 11: "C", 39: "1" },
    ]);
  });

  it("refuses what cannot be, and sends nothing", async () => {
    const { client, order } = await placed("rofex");
    const fill = order.fill(30);
    expect(() => order.fill(71)).toThrow("up to 70, not 71");
    expect(() => order.fill(0)).toThrow("not 0");
    expect(() => order.reject()).toThrow("has traded");
    expect(() => order.bust({ ...fill, id: "X" })).toThrow("has no fill X");
    expect(() => order.bust(fill)).toThrow("rofex has no valid report for a bust.");
    expect(await client.read()).toHaveLength(1);
  });

  it("refuses one request, of the order or of the session", async () => {
    const { client, order } = await placed();
    order.refuseNextRequest("In auction");
    expect(await client.send("D|11=2")).toMatchObject([{ 39: "0" }]);
    expect(await client.send("F|11=3|41=1")).toMatchObject([{ 35: "9", 39: "0", 58: "In auction" }]);
    order.session.refuseNextRequest("Closed");
    expect(await client.send("D|11=4")).toMatchObject([{ 39: "8", 58: "Closed" }]);
    expect(await client.send("F|11=5|41=1")).toMatchObject([{ 39: "4" }]);
  });

  it("busts each leg of a multileg fill", async () => {
    const { send, next, simulator } = await rehearse("triplecheck-options", { fillSeconds: Infinity });
    const legs = ["AAA", "BBB"].map((legSymbol, at) => ({
      legSymbol,
      legSide: "1",
      legRatioQty: at + 2,
      legRefId: `L${at}`,
    }));
    await send("NewOrderMultileg", { clOrdId: "A", ordType: "2", price: 2, orderQty: 10, legs });
    const order = await simulator.nextOrder();
    order.bust(order.fill(4));
    const [, , ...reports] = await next(6);
    expect(reports.slice(2)).toMatchObject(
      reports.slice(0, 2).map((fill) => ({ 20: "1", 19: fill[17], 55: fill[55], 14: "0" })),
    );
    expect(order.filledQty).toBe("0");
  });

  it("is no longer awaited once the simulator stops", async () => {
    const { simulator, clock } = await rawClient("ebroker");
    const waiting = expect(simulator.nextOrder()).rejects.toThrow("The simulator has stopped.");
    await clock.advanceUntil(simulator.close());
    await waiting;
  });
});

describe("the line", () => {
  it("drops messages, which a resend then brings", async () => {
    const { client, order } = await placed();
    order.session.dropNext(2);
    for (const quantity of [1, 2, 3]) order.fill(quantity);
    expect(await client.read()).toMatchObject([{ 34: "5", 32: "3" }]);
    expect(await client.send("2|7=3|16=4")).toMatchObject([1, 2].map((quantity) => ({ 43: "Y", 32: `${quantity}` })));
  });

  it("goes silent until the client gives up and connects again", async () => {
    const { send, simulator, session, clock, inbox } = await rehearse("ebroker", { fillSeconds: Infinity });
    simulator.sessions[0]!.goSilent();
    await send("NewOrderSingle", { clOrdId: "A" });
    await clock.advance(30_000);
    expect(inbox).toEqual([]);
    await clock.advance(90_000);
    expect([session.counters.logons, inbox]).toMatchObject([2, [{ clOrdId: "A", header: { possDupFlag: true } }]]);
  });

  it("refuses what is over the rate limit, each in its own way, until the window has passed", async () => {
    const { client, clock } = await placed("ebroker", { policy: { rateLimit: { messages: 2, seconds: 1 } } });
    await clock.advance(600);
    expect(await client.send("D|11=2")).toMatchObject([{ 39: "0" }]);
    expect(await client.send("D|11=3")).toMatchObject([{ 39: "8", 58: "Rate limit exceeded: 2 in 1 s" }]);
    expect(await client.send("F|11=4|41=1")).toMatchObject([{ 35: "9", 39: "0" }]);
    await clock.advance(400);
    expect(await client.send("D|11=5")).toMatchObject([{ 39: "0" }]);
    expect(await client.send("D|11=6")).toMatchObject([{ 39: "8" }]);
  });
});

describe("a scripted reply", () => {
  const scripted = (kind: string, values: object, then = false) => ({
    fillSeconds: 1,
    answers: {
      async onMessage(message: Untyped, session: Untyped) {
        if (message.kind === kind) await session.reply(message, "ExecutionReport", values);
        if (message.kind !== kind || then) session.answer(message);
      },
    },
  });

  it("that cancels an order stops its fills", async () => {
    const { client } = await placed("a2x", scripted("OrderCancelRequest", { execType: "4", ordStatus: "4" }));
    expect(await client.send("F|11=2|41=1")).toMatchObject([{ 39: "4", 11: "2", 41: "1", 151: "0", 20: "0" }]);
    expect(await client.wait(3)).toEqual([]);
  });

  it.each([
    { execType: "1", lastQty: 30 },
    { execType: "1", ordStatus: "1", cumQty: 30 },
  ])("%o is a fill that counts", async (values) => {
    const { client } = await rawClient("a2x", scripted("NewOrderSingle", values, true));
    expect(await client.send("D|11=1")).toMatchObject([{ 20: "0", 39: "1", 32: "30", 31: "10", 14: "30", 151: "70" }]);
    expect(await client.wait(1)).toMatchObject([{ 32: "70", 14: "100" }]);
  });
});
