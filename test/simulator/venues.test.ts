// Each case is written from the venue's specification.
import { describe, expect, it } from "vitest";
import { rawClient } from "./raw-client.js";

const RESEND_ALL = "2|7=1|16=0";
const reportsIn = (messages: Record<number, unknown>[]) => messages.filter((tags) => tags[35] === "8");

describe("A2X", () => {
  it.each(["54=2", "55=ABC", "59=3", "111=10"])("refuses a replace with %s", async (change) => {
    const { client } = await rawClient("a2x");
    const [ack] = await client.send("D|11=A");
    const refusal = { 35: "9", 11: "B", 41: "A", 37: ack![37], 39: "0", 434: "2" };
    expect(await client.send(`G|11=B|41=A|${change}`)).toMatchObject([refusal]);
  });

  it("cancels open orders when the line drops, and fills them no more", async () => {
    const { client, clock } = await rawClient("a2x", { fillSeconds: 1 });
    await client.send("D|11=A");
    await clock.advance(1000);
    await client.drop();
    await clock.advance(5000);
    await client.logOn();
    expect(reportsIn(await client.send(RESEND_ALL))).toMatchObject([
      { 39: "0" },
      { 39: "1", 14: "50" },
      { 150: "4", 39: "4", 11: "A", 14: "50", 151: "0" },
    ]);
  });

  it("keeps the orders of a member that has opted out", async () => {
    const { client, simulator } = await rawClient("a2x", { cancelOnDisconnect: false });
    await client.send("D|11=A");
    await client.drop();
    expect((await simulator.nextOrder()).state).toBe("open");
  });

  it("acts on a resent cancel, and not on a resent order or replace", async () => {
    const { client } = await rawClient("a2x");
    await client.send("D|11=A");
    expect(await client.send("D|97=Y|11=B")).toMatchObject([{ 35: "3" }]);
    expect(await client.send("G|97=Y|11=C|41=A|38=200")).toMatchObject([{ 35: "3" }]);
    expect(await client.send("F|97=Y|11=D|41=A")).toMatchObject([{ 39: "4", 11: "D", 41: "A", 38: "100" }]);
  });

  it("expires an order at its time, and refuses one that would outlive the day", async () => {
    const { client } = await rawClient("a2x");
    expect(await client.send("D|11=A|59=6|126=20260303-09:00:10")).toMatchObject([{ 35: "3" }]);
    await client.send("D|11=B|59=6|126=20260302-09:00:10");
    expect(await client.wait(9)).toEqual([]);
    expect(await client.wait(1)).toMatchObject([{ 150: "C", 39: "C", 11: "B", 151: "0" }]);
  });

  it("ends the day's orders at midnight in Johannesburg, and frees their ids", async () => {
    const { client } = await rawClient("a2x", { start: "2026-03-02T21:59:55Z" });
    await client.send("D|11=A");
    expect(await client.wait(4)).toEqual([]);
    expect(await client.wait(2)).toMatchObject([{ 39: "C", 11: "A" }]);
    expect(await client.send("D|11=A")).toMatchObject([{ 39: "0" }]);
  });

  it("restates an iceberg once its shown part has traded, under the same OrderID", async () => {
    const { client, simulator } = await rawClient("a2x");
    const [ack] = await client.send("D|11=A|111=20");
    const order = await simulator.nextOrder();
    order.fill(15);
    order.fill(5);
    const restatement = { 150: "D", 37: ack![37], 198: expect.any(String), 14: "20", 32: "0" };
    expect(await client.read()).toMatchObject([{ 150: "1" }, { 150: "1" }, restatement]);
  });

  it("echoes no Account where none was given, and the member of a service bureau", async () => {
    const [ack] = await (await rawClient("a2x")).client.send("D|115=MEMBER|11=A");
    expect([ack![1], ack![128]]).toEqual([undefined, "MEMBER"]);
  });
});

describe("ASX Trade24", () => {
  it("rests a limit order, and fills a fill-or-kill at once and whole", async () => {
    const { client } = await rawClient("asx-trade24");
    expect(await client.send("D|11=1|40=1")).toMatchObject([{ 20: "0", 39: "0", 40: "1", 58: "note" }]);
    expect(await client.send("D|11=2|40=3")).toMatchObject([{ 39: "0" }, { 39: "2", 32: "100", 44: "10", 11: "2" }]);
  });

  it("updates and cancels by OrderID", async () => {
    const { client } = await rawClient("asx-trade24");
    const id = (await client.send("D|11=1"))[0]![37];
    expect(await client.send(`G|11=2|37=${id}|38=70`)).toMatchObject([
      { 20: "2", 39: "5", 11: "2", 38: "70", 44: "10" },
    ]);
    expect(await client.send(`G|11=3|37=${id}|54=2`)).toMatchObject([{ 35: "9", 11: "3", 37: id, 102: "15" }]);
    expect(await client.send(`F|11=4|37=${id}`)).toMatchObject([{ 20: "1", 39: "4", 11: "4", 37: id }]);
    expect(await client.send("F|11=5|37=77")).toMatchObject([{ 35: "9", 37: "77", 102: "1", 58: "Order not found" }]);
  });

  it("cancels the rest of an order that is updated to less than has traded", async () => {
    const { client, simulator } = await rawClient("asx-trade24");
    const id = (await client.send("D|11=1"))[0]![37];
    (await simulator.nextOrder()).fill(60);
    expect(await client.send(`G|11=2|37=${id}|38=50`)).toMatchObject([{ 39: "1" }, { 39: "4", 11: "2", 14: "60" }]);
  });

  it.each([
    ["125=1", [0, 1, 2]],
    ["125=2", [2]],
    ["125=4|54=2", [1]],
    ["125=5|55=XTM6", [2]],
    ["125=8|1=OTHER1C", [1]],
  ])("cancels many orders for %s, under the request's ClOrdID", async (selection, expected) => {
    const { client } = await rawClient("asx-trade24");
    const ids: unknown[] = [];
    for (const order of ["11=1", "11=2|54=2|1=OTHER1C", "11=3|55=XTM6|81=T"])
      ids.push((await client.send(`D|${order}`))[0]![37]);
    expect(await client.send(`F|11=9|${selection}`)).toMatchObject(
      expected.map((at) => ({ 39: "4", 11: "9", 37: ids[at] })),
    );
  });

  it("keeps orders over a lost connection, and downloads them with the day's trades", async () => {
    const { client, simulator } = await rawClient("asx-trade24");
    const id = (await client.send("D|11=1|18=P"))[0]![37];
    await client.drop();
    const fill = (await simulator.nextOrder()).fill(30, "9.5");
    expect(await client.logOn()).toMatchObject([{ 35: "A" }]);
    expect(await client.send("U|5001=7")).toMatchObject([
      { 20: "D", 39: "0", 37: id, 11: "1", 38: "100", 14: "30" },
      { 20: "D", 39: "1", 37: id, 17: fill.id, 32: "30", 44: "9.5" },
      { 35: "U", 5001: "8" },
    ]);
  });

  it.each([
    ["5001=0", "1"],
    ["5001=2", "3"],
    ["5001=4", "5"],
    ["5001=11|5036=1|5033=0", "5"],
  ])("ends the download that %s asks for", async (request, record) => {
    const { client } = await rawClient("asx-trade24");
    expect((await client.send(`U|${request}`)).at(-1)).toMatchObject({ 5001: record, 5003: "1" });
  });

  it("sends at-best updates until they are disabled, for at most 20 contracts", async () => {
    const { client } = await rawClient("asx-trade24");
    expect(await client.send("U|5001=12|55=APH6|5036=1|5035=Y")).toMatchObject([{ 5001: "13", 5036: "1" }]);
    expect(await client.wait(2)).toHaveLength(2);
    await client.send("U|5001=12|55=APH6|5036=1|5035=N");
    expect(await client.wait(2)).toEqual([]);
    for (let n = 10; n < 30; n++) await client.send(`U|5001=12|55=AP${n}|5036=${n}|5035=Y`);
    expect(await client.send("U|5001=12|55=APH6|5036=99|5035=Y")).toMatchObject([
      { 5001: "9", 5053: "12", 5036: "99" },
    ]);
  });

  it("acknowledges a duplicate that is marked as one, and enters no second order", async () => {
    const { client, simulator } = await rawClient("asx-trade24");
    const id = (await client.send("D|11=1"))[0]![37];
    expect(await client.send("D|43=Y|122=NOW|11=1")).toMatchObject([{ 39: "0", 37: id }]);
    expect(await client.send("D|11=1")).toMatchObject([{ 39: "8", 103: "15" }]);
    expect(simulator.sessions[0]!.orders.filter(({ state }) => state === "open")).toHaveLength(1);
  });

  it("changes a trade's account, and cancels a trade under its own deal number", async () => {
    const { client, simulator } = await rawClient("asx-trade24");
    await client.send("D|11=1");
    const order = await simulator.nextOrder();
    const fill = order.fill(30);
    await client.read();
    const update = "U|5001=21|54=1|55=APH6|1=OTHER1C";
    expect(await client.send(`${update}|5036=1|17=${fill.id}`)).toMatchObject([{ 39: "m", 17: fill.id, 1: "OTHER1C" }]);
    expect(await client.send(`${update}|5036=2|17=5`)).toMatchObject([{ 5001: "9", 5053: "21", 5036: "2" }]);
    order.bust(fill);
    expect(await client.read()).toMatchObject([{ 39: "x", 17: fill.id, 32: "30" }]);
  });
});

describe("Polaris", () => {
  it.each(["54=2", "528=P", "1=OTHER"])("refuses a replace with %s, and says why", async (change) => {
    const { client } = await rawClient("polaris");
    await client.send("D|11=A");
    const refusal = { 35: "9", 434: "2", 58: expect.stringContaining(change.split("=")[0]!) };
    expect(await client.send(`G|11=B|41=A|${change}`)).toMatchObject([refusal]);
  });

  it("echoes the order in each report, with the MPID in 9128 and without its Text", async () => {
    const { client } = await rawClient("polaris", { fillSeconds: 1 });
    const terms = "1=ACC|528=P|7928=C|65=A|9116=SUB|9128=BADGE|50=TRADER|116=DESK|58=hello";
    const reports = [...(await client.send(`D|11=A|${terms}`)), ...(await client.wait(2))];
    const echo = { 1: "ACC", 528: "P", 7928: "C", 65: "A", 9116: "SUB", 9128: "MPID", 18: "n 1", 386: "1", 336: "2" };
    const route = { 50: "NYSEFB", 57: "TRADER", 115: "BROKER", 128: "FIRM1", 129: "DESK" };
    expect(reports).toMatchObject(["0", "1", "2"].map((status) => ({ 39: status, ...echo, ...route })));
    expect(reports.map((tags) => tags[58])).toEqual([undefined, undefined, undefined]);
  });

  it("takes a possible resend for a new message", async () => {
    const { client } = await rawClient("polaris");
    expect(await client.send("D|97=Y|11=A")).toMatchObject([{ 39: "0" }]);
    expect(await client.send("D|97=Y|11=A")).toMatchObject([{ 39: "8" }]);
  });

  it("gives a bust the DealID of its trade", async () => {
    const { client, simulator } = await rawClient("polaris");
    await client.send("D|11=A");
    const order = await simulator.nextOrder();
    order.bust(order.fill(30));
    const [fill, bust] = await client.read();
    expect(bust).toMatchObject({ 20: "1", 19: fill![17], 9483: fill![9483]!, 14: "0" });
  });
});

describe("TripleCheck", () => {
  const id = "triplecheck-equities";

  it.each([
    ["6867=Y", "done"],
    ["6867=N", "open"],
    ["", "open"],
  ])("after a Logon with '%s', a disconnection leaves an order %s", async (logon, state) => {
    const { client, simulator } = await rawClient(id, { logon });
    await client.send("D|11=A");
    await client.drop();
    expect((await simulator.nextOrder()).state).toBe(state);
  });

  it("cancels all of an account's orders for 1373=2, whatever 41 says", async () => {
    const { client } = await rawClient(id);
    const ids: unknown[] = [];
    for (const order of ["11=A", "11=B|55=ABC|54=2", "11=C|1=OTHER"])
      ids.push((await client.send(`D|${order}`))[0]![37]);
    expect(await client.send("F|1=ACCT|11=D|41=NONE|1373=2")).toMatchObject(
      ids.slice(0, 2).map((orderId) => ({ 39: "4", 11: "<none>", 37: orderId })),
    );
  });

  it("cancels the order after a refused replace that asks for it", async () => {
    const { client } = await rawClient(id);
    await client.send("D|11=A");
    const refusal = { 35: "9", 39: "0", 58: expect.stringMatching(/^TripleCheck: /) };
    expect(await client.send("G|11=B|41=A|54=2|9619=N")).toMatchObject([refusal]);
    expect(await client.send("G|11=C|41=A|54=2|9619=Y")).toMatchObject([refusal, { 35: "8", 39: "4" }]);
  });

  it("fills an order that a replace turns into a market order, and names its route", async () => {
    const { client } = await rawClient(id);
    expect(await client.send("D|11=A|5789=mine")).toMatchObject([{ 76: "XOFF", 5789: "mine" }]);
    expect(await client.send("G|11=B|41=A|40=1")).toMatchObject([{ 150: "5" }, { 150: "2", 11: "B" }]);
  });

  it("refuses a cancel with another OrderID, and a used ClOrdID with reason 6", async () => {
    const { client } = await rawClient(id);
    await client.send("D|11=A");
    expect(await client.send("F|11=B|41=A|37=WRONG")).toMatchObject([{ 35: "9", 102: "1" }]);
    expect(await client.send("F|11=A|41=A")).toMatchObject([{ 35: "9", 102: "6" }]);
  });

  it("cancels an order when its time to live is over", async () => {
    const { client } = await rawClient(id);
    await client.send("D|11=A|6232=2000");
    expect(await client.wait(1)).toEqual([]);
    expect(await client.wait(1)).toMatchObject([{ 39: "4" }]);
  });
});

describe("ROFEX", () => {
  it("cancels the earlier orders of the same account, side and instrument for 18=x", async () => {
    const { client } = await rawClient("rofex");
    for (const order of ["11=A", "11=B|54=2", "11=C|55=ABC", "11=D|1=OTHER"]) await client.send(`D|${order}`);
    expect(await client.send("D|11=E|18=x")).toMatchObject([
      { 11: "A", 39: "4", 58: "Canceled" },
      { 11: "E", 39: "0" },
    ]);
  });

  it("rejects a used ClOrdID with OrderID NONE, and keeps OrderID over a replace", async () => {
    const { client } = await rawClient("rofex");
    const id = (await client.send("D|11=A"))[0]![37];
    expect(await client.send("D|11=A")).toMatchObject([{ 150: "8", 37: "NONE" }]);
    expect(await client.send(`G|11=B|37=${id}|38=70`)).toMatchObject([
      { 150: "5", 39: "0", 37: id, 44: "10", 151: "70" },
    ]);
  });

  it("cancels one security's orders, and refuses to where none is named", async () => {
    const { client } = await rawClient("rofex");
    for (const order of ["11=A", "11=B|55=ABC"]) await client.send(`D|${order}`);
    expect(await client.send("q|115=FIRM1|530=1|11=C")).toMatchObject([{ 35: "j" }]);
    expect(await client.send("q|115=FIRM1|530=1|11=D|55=ABC")).toMatchObject([{ 531: "1" }, { 11: "B", 39: "4" }]);
  });
});

describe("eBroker", () => {
  it("passes over a possible resend of an order that it has", async () => {
    const { client } = await rawClient("ebroker");
    expect(await client.send("D|97=Y|11=A")).toMatchObject([{ 39: "0" }]);
    expect(await client.send("D|97=Y|11=A")).toEqual([]);
  });

  it("refuses a replace of what must match the order, and keeps a GTC order overnight", async () => {
    const { client } = await rawClient("ebroker", { start: "2026-03-02T23:59:55Z" });
    await client.send("D|11=A|59=1|48=US0378331005|22=4");
    await client.send("D|11=B");
    expect(await client.send("G|11=C|41=A|59=1|48=US5949181045|22=4")).toMatchObject([{ 35: "9", 11: "C", 41: "A" }]);
    expect(await client.wait(10)).toMatchObject([{ 11: "B", 151: "0" }]);
  });
});
