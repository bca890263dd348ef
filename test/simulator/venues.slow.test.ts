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

  it("refuses a cancel of an unknown order with OrderID 0", async () => {
    const { client } = await rawClient("a2x");
    expect(await client.send("F|11=B|41=A")).toMatchObject([{ 35: "9", 37: "0", 39: "8", 11: "B", 41: "A", 434: "1" }]);
  });

  it("rests an order for the close, lets its capacity change, and restates it before it trades whole", async () => {
    const { client } = await rawClient("a2x", { fillSeconds: 1 });
    expect(await client.send("D|11=A|40=5|44=")).toMatchObject([{ 150: "0" }]);
    expect(await client.send("G|11=B|41=A|40=5|44=|47=A")).toMatchObject([{ 150: "5", 47: "A" }]);
    expect(await client.wait(1)).toMatchObject([
      { 150: "D", 378: "4", 38: "100" },
      { 150: "2", 32: "100", 40: "5", 851: "4", 30: "A2XX" },
    ]);
  });

  it("sends no pending report, since it has none", async () => {
    const { client } = await rawClient("a2x", { pendingReports: true });
    expect(await client.send("D|11=A")).toMatchObject([{ 150: "0" }]);
    expect(await client.send("G|11=B|41=A|38=200")).toMatchObject([{ 150: "5" }]);
  });

  it("takes a cross once, and refuses its TradeReportID the second time", async () => {
    const { client } = await rawClient("a2x");
    const cross = "AE|828=1|829=0|571=T1|55=XYZ|31=10|32=1000|60=NOW|75=20260302";
    expect(await client.send(cross)).toMatchObject([{ 35: "AR", 150: "F", 571: "T1", 31: "10", 32: "1000" }]);
    expect(await client.send(cross)).toMatchObject([{ 35: "AR", 150: "8", 571: "T1", 31: "0", 32: "0" }]);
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
    expect(await client.send(`G|11=3|37=${id}|54=2`)).toMatchObject([{ 35: "9", 11: "3", 37: id, 102: "11" }]);
    expect(await client.send(`F|11=4|37=${id}`)).toMatchObject([{ 20: "1", 39: "4", 11: "4", 37: id }]);
    expect(await client.send("F|11=5|37=77")).toMatchObject([{ 35: "9", 37: "77", 102: "1", 58: "Order not found" }]);
  });

  it.each([
    ["38=0", "5", "Invalid volume"],
    ["38=100000", "5", "Invalid volume"],
    ["1=NOSUFFIX", "6", "Invalid account"],
    ["40=11", "7", "Invalid order type"],
    ["81=X", "8", "Invalid ProcessCode"],
    ["18=X", "9", "Invalid ExecInst"],
    ["54=3", "11", "Invalid Side"],
  ])("refuses an order and an update with %s by the code %s", async (field, code, text) => {
    const { client } = await rawClient("asx-trade24");
    expect(await client.send(`D|11=1|${field}`)).toMatchObject([{ 35: "8", 39: "8", 11: "1", 103: code, 58: text }]);
    const id = (await client.send("D|11=2"))[0]![37];
    expect(await client.send(`G|11=3|37=${id}|${field}`)).toMatchObject([{ 35: "9", 11: "3", 102: code, 58: text }]);
  });

  it("gives a trade the order's first ClOrdID, or 0 and the trader where the order is shared", async () => {
    const { client, simulator } = await rawClient("asx-trade24");
    await client.send(`G|11=2|37=${(await client.send("D|11=1"))[0]![37]}|38=70`);
    await client.send("D|11=3|5030=S|5029=4");
    for (const order of simulator.sessions[0]!.orders) order.fill(30);
    expect(await client.read()).toMatchObject([
      { 11: "1", 38: "70", 5030: "N" },
      { 11: "0", 5030: "S", 5029: "4", 5059: "DESK1" },
    ]);
  });

  it.each([
    ["APH6M6", ["APH6", "4"], ["APM6", "4"]],
    ["XTH6YTH61031", ["XTH6", "40"], ["YTH6", "124"]],
  ])("confirms the spread %s by its own symbol, and its trades by their legs", async (symbol, near, far) => {
    const { client, simulator } = await rawClient("asx-trade24");
    expect(await client.send(`D|11=1|55=${symbol}`)).toMatchObject([{ 55: symbol }]);
    const order = await simulator.nextOrder();
    order.fill(4);
    const trades = await client.read();
    expect(trades.map((tags) => [tags[55], tags[32]])).toEqual([near, far]);
    expect([order.filledQty, order.leavesQty]).toEqual(["4", "96"]);
    const downloaded = (await client.send("U|5001=7")).filter((tags) => 32 in tags);
    expect(downloaded.map((tags) => tags[17])).toEqual(trades.map((tags) => tags[17]));
  });

  it("trades each leg of a custom order at its own price, side and ratio, and refuses legs out of order", async () => {
    const { client, simulator } = await rawClient("asx-trade24");
    const custom = "U|5001=19|1=ACCT1C|100=SFE|38=10|40=1|81=N|18=R|5030=N|58=note";
    const [ap, ir] = ["55=APZ2|44=10|5040=2|5041=B", "55=IRU2|44=20|5040=3|5041=S"];
    expect(await client.send(`${custom}|11=1|5038=2|${ap}|${ir}`)).toMatchObject([{ 5001: "20", 39: "0", 5038: "2" }]);
    (await simulator.nextOrder()).fill(4);
    const trades = await client.read();
    expect(trades).toMatchObject([
      { 35: "8", 55: "APZ2", 54: "1", 44: "10", 32: "8" },
      { 35: "8", 55: "IRU2", 54: "2", 44: "20", 32: "12" },
    ]);
    expect(await client.send(`U|5001=21|5036=1|17=${trades[1]![17]}|54=2|55=IRU2|1=OTHER1C`)).toMatchObject([
      { 39: "m", 17: trades[1]![17], 55: "IRU2", 1: "OTHER1C" },
    ]);
    expect(await client.send(`${custom}|11=2|5038=2|${ir}|${ap}`)).toMatchObject([{ 5001: "20", 39: "8", 103: "17" }]);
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
    expect(await client.send("D|43=Y|122=NOW|11=1|38=5")).toMatchObject([{ 39: "8", 103: "15" }]);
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

  it("reports each request as pending first when asked to, and has a LastPx and a LastQty of 0 on all of these", async () => {
    const { client } = await rawClient("polaris", { pendingReports: true });
    const reports = [];
    for (const request of ["D|11=A", "G|11=B|41=A|38=200", "F|11=C|41=B"])
      reports.push(...(await client.send(request)));
    expect(reports).toMatchObject(
      [
        { 150: "A", 39: "A", 11: "A" },
        { 150: "0", 39: "0", 11: "A" },
        { 150: "E", 39: "E", 11: "B", 41: "A", 38: "100" },
        { 150: "5", 11: "B", 41: "A", 38: "200" },
        { 150: "6", 39: "6", 11: "C", 41: "B", 151: "200" },
        { 150: "4", 39: "4", 11: "C", 41: "B", 151: "0" },
      ].map((tags) => ({ ...tags, 31: "0", 32: "0" })),
    );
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
      ["A", "B"].map((clOrdId, at) => ({ 39: "4", 11: "<none>", 41: clOrdId, 37: ids[at] })),
    );
    expect(await client.send("F|1=ACCT|11=E|41=NONE|1373=2")).toMatchObject([{ 35: "9", 11: "<none>" }]);
    expect(await client.send("F|11=F|41=A")).toMatchObject([{ 35: "9", 11: "F", 39: "4", 102: "1" }]);
  });

  it.each(["44=", "40=3|44=", "54=5|114=N"])("rejects an order with %s at the business level", async (fields) => {
    const { client } = await rawClient(id);
    const rejection = { 35: "8", 150: "8", 11: "A", 58: expect.stringMatching(/^TripleCheck: .* is required/) };
    expect(await client.send(`D|11=A|${fields}`)).toMatchObject([rejection]);
  });

  it("rests a market order for the close", async () => {
    expect(await (await rawClient(id)).client.send("D|11=A|40=1|44=|59=7")).toMatchObject([{ 150: "0" }]);
  });

  it("reports each leg with its own series and lots", async () => {
    const { client } = await rawClient("triplecheck-options");
    const call = "600=XYZ|608=OC|611=20260417|612=95|623=1|624=1|564=O|654=L1";
    const order = `AB|1=ACCT|11=A|38=10|40=1|100=XOFF|59=7|167=MLEG|555=2|${call}|600=XYZ|608=ES|623=100|624=5|654=L2`;
    expect(await client.send(order)).toMatchObject([
      { 442: "2", 654: "L1", 200: "202604", 205: "17", 201: "1", 202: "95", 77: "O", 54: "1", 38: "10" },
      { 442: "2", 654: "L2", 54: "5", 38: "1000" },
    ]);
  });

  it("answers an exercise twice, does not check its id, and refuses it with one report", async () => {
    const { client, simulator } = await rawClient("triplecheck-options");
    const exercise = "AL|1=ACCT|710=R1|55=XYZ|200=202603|201=1|202=100|205=20|167=OPT|702=1|703=EX|704=5";
    const echo = { 35: "AM", 710: "R1", 201: "1", 704: "5" };
    const success = [
      { ...echo, 722: "0" },
      { ...echo, 722: "3", 723: "0" },
    ];
    expect([await client.send(exercise), await client.send(exercise)]).toMatchObject([success, success]);
    simulator.sessions[0]!.refuseNextRequest();
    expect(await client.send(exercise)).toMatchObject([{ ...echo, 722: "2", 723: "4000" }]);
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

  it("cancels no order of an account for an 18=x that has none", async () => {
    const { client } = await rawClient("rofex");
    await client.send("D|11=A");
    expect(await client.send("D|11=B|1=|18=x")).toMatchObject([{ 11: "B", 39: "0" }]);
  });

  it("gives the status of one order, also once it is canceled, of all, and of none", async () => {
    const { client } = await rawClient("rofex");
    const none = { 150: "I", 37: "0", 39: "4", 55: "N/A", 912: "Y", 584: "1" };
    expect(await client.send("AF|115=FIRM1|584=1|585=7")).toMatchObject([none]);
    for (const order of ["11=A", "11=B", "11=C"]) await client.send(`D|${order}`);
    const id = (await client.send("F|11=D|41=A"))[0]![37];
    expect(await client.send(`H|115=FIRM1|790=S|37=${id}|55=XYZ|207=ROFX|54=1`)).toMatchObject([
      { 150: "I", 790: "S", 37: id, 39: "4", 55: "XYZ", 17: "0", 911: "1", 912: "Y", 58: "Order Updated" },
    ]);
    expect(await client.send("AF|115=FIRM1|584=2|585=7")).toMatchObject([
      { 11: "B", 584: "2", 911: "2", 912: "N" },
      { 11: "C", 584: "2", 911: "2", 912: "Y" },
    ]);
  });

  it.each([
    ["530=7", "7", ["A", "B"]],
    ["530=7|54=2", "7", ["B"]],
    ["530=7|453=1|448=OTHER|447=D|452=24", "7", ["B"]],
    ["530=4|461=OPXXXX", "4", []],
    ["530=A", "0", []],
  ])("answers the mass cancel %s with %s, and cancels only what it selects", async (selection, response, canceled) => {
    const { client } = await rawClient("rofex");
    for (const order of ["11=A", "11=B|54=2|1=OTHER"]) await client.send(`D|${order}`);
    expect(await client.send(`q|115=FIRM1|11=Q|${selection}`)).toMatchObject([
      { 35: "r", 11: "Q", 531: response },
      ...canceled.map((clOrdId) => ({ 11: clOrdId, 39: "4" })),
    ]);
  });

  it("refuses a replace of the price, and one that names an earlier id", async () => {
    const { client } = await rawClient("rofex");
    await client.send("D|11=A");
    expect(await client.send("G|11=B|41=A|44=11")).toMatchObject([{ 35: "9", 102: "99", 39: "0" }]);
    await client.send("G|11=C|41=A|38=70");
    expect(await client.send("G|11=D|41=A|38=60")).toMatchObject([{ 35: "9", 102: "1", 37: "NONE" }]);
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

describe("Binance Spot", () => {
  const id = "binance-spot";
  const stop = "55=XYZ|54=2|38=2|40=3|1100=4|1101=1|1107=2|1109=D|1102=9";
  const maker = "55=XYZ|54=2|38=2|40=2|44=11|18=6";
  const canceledBy = (trigger: number, index: number) => `25010=1|25011=${trigger}|25012=${index}|25013=2`;
  const oneCancelsTheOther = `E|73=2|11=A|${stop}|${canceledBy(2, 1)}|11=B|${maker}|${canceledBy(1, 0)}|1385=1|25014=L`;

  it("totals the quote asset, and gives a rejection no ExecID", async () => {
    const { client, simulator } = await rawClient(id);
    await client.send("D|11=A");
    (await simulator.nextOrder()).fill(30, "9.5");
    expect(await client.read()).toMatchObject([{ 150: "F", 14: "30", 25017: "285", 1003: expect.any(String) }]);
    const [rejection] = await client.send("D|11=A");
    expect([rejection![150], rejection![17]]).toEqual(["8", undefined]);
  });

  it("buys a part of a unit for an amount that is below the price", async () => {
    const { client } = await rawClient(id);
    expect(await client.send("D|11=A|40=1|38=|44=|59=|152=25")).toMatchObject([
      { 150: "0" },
      { 32: "0.25", 25017: "25" },
    ]);
  });

  it("amends downwards, also under the order's own id, and refuses with OrderAmendReject", async () => {
    const { client } = await rawClient(id);
    await client.send("D|11=A");
    expect(await client.send("XAK|11=A|41=A|38=50")).toMatchObject([{ 150: "5", 11: "A", 38: "50" }]);
    expect(await client.send("XAK|11=B|41=A|38=50")).toMatchObject([{ 35: "XAR", 11: "B", 41: "A", 38: "50" }]);
  });

  it("refuses a cancel whose ids disagree or whose restriction does not hold, and repeats its fields", async () => {
    const { client, simulator } = await rawClient(id);
    const orderId = (await client.send("D|11=A"))[0]![37];
    expect(await client.send(`F|11=B|41=Z|37=${orderId}`)).toMatchObject([
      { 35: "9", 41: "Z", 37: orderId, 25016: "-1013" },
    ]);
    const [refusal] = await client.send("F|11=C|41=A|25002=2");
    expect([refusal![35], refusal![25002], refusal![37]]).toEqual(["9", "2", undefined]);
    (await simulator.nextOrder()).fill(30);
    expect(await client.send("F|11=D|41=A|25002=1")).toMatchObject([{ 150: "F" }, { 35: "9" }]);
    expect(await client.send("F|11=E|41=A|25002=2")).toMatchObject([{ 150: "4" }]);
  });

  it("cancels and then places, and after a failed cancel places only if that is allowed", async () => {
    const { client } = await rawClient(id);
    await client.send("D|11=A");
    expect(await client.send("XCN|25033=1|41=A|25034=X|11=B")).toMatchObject([
      { 150: "4", 11: "X", 41: "A" },
      { 150: "0", 11: "B", 38: "5" },
    ]);
    expect(await client.send("XCN|25033=1|41=A|25034=Y|11=C")).toMatchObject([
      { 35: "9", 11: "Y" },
      { 150: "8", 11: "C" },
    ]);
    expect(await client.send("XCN|25033=2|41=A|25034=Z|11=D")).toMatchObject([
      { 35: "9", 11: "Z" },
      { 150: "0", 11: "D" },
    ]);
  });

  it("cancels a symbol's orders, and counts them", async () => {
    const { client } = await rawClient(id);
    for (const order of ["11=A", "11=B|55=ABC"]) await client.send(`D|${order}`);
    expect(await client.send("q|11=Q|55=ABC|530=1")).toMatchObject([
      { 35: "r", 531: "1", 533: "1" },
      { 11: "B", 150: "4" },
    ]);
  });

  it("holds a list's pending order until the working one has filled", async () => {
    const { client, simulator } = await rawClient(id);
    const list = `E|73=2|11=W|${maker}|11=P|55=XYZ|54=2|38=1|40=1|25010=1|25011=3|25012=0|25013=1|1385=2|25014=L`;
    const answers = await client.send(list);
    const listId = answers[2]![66]!;
    expect(answers).toMatchObject([
      { 11: "W", 39: "0", 66: listId },
      { 11: "P", 39: "A", 66: listId },
      { 35: "N", 25014: "L", 429: "4", 431: "3", 73: "2", 37: answers[0]![37] },
    ]);
    const working = await simulator.nextOrder();
    working.fill(1);
    expect(await client.read()).toMatchObject([{ 11: "W", 39: "1" }]);
    working.fill(1);
    expect(await client.read()).toMatchObject([
      { 11: "W", 39: "2" },
      { 11: "P", 39: "0" },
      { 11: "P", 39: "2" },
      { 35: "N", 66: listId, 429: "5", 431: "6" },
    ]);
  });

  it("lets the pending orders of a list of three sell what the first bought, and only one of them", async () => {
    const { client, simulator } = await rawClient(id);
    const onFill = "25010=2|25011=3|25012=0|25013=2";
    const [ofStop, ofMaker] = [`${onFill}|25011=2|25012=2|25013=2`, `${onFill}|25011=1|25012=1|25013=2`];
    const pending = `11=A|${stop}|${ofStop}|11=B|${maker}|${ofMaker}`.replaceAll("|38=2", "");
    await client.send(`E|73=3|11=W|55=XYZ|54=1|38=7|40=2|44=10|59=1|${pending}|1385=2|25046=Y|25014=L`);
    const [working, , above] = simulator.sessions[0]!.orders;
    working!.fill();
    above!.fill();
    expect(await client.read()).toMatchObject([
      { 11: "W", 39: "2" },
      { 11: "A", 39: "0", 38: "7" },
      { 11: "B", 39: "0", 38: "7" },
      { 11: "B", 39: "2", 32: "7" },
      { 11: "A", 151: "0", 14: "0" },
      { 35: "N", 431: "6" },
    ]);
  });

  it("ends one order of a pair when the other trades, and tells of an amendment to the list", async () => {
    const { client, simulator } = await rawClient(id);
    await client.send(oneCancelsTheOther);
    expect(await client.send("XAK|11=B|41=B|38=1.5")).toMatchObject([{ 150: "5" }, { 35: "N", 429: "100" }]);
    simulator.sessions[0]!.orders[1]!.fill(1);
    expect(await client.read()).toMatchObject([
      { 11: "B", 39: "1" },
      { 11: "A", 151: "0" },
    ]);
  });

  it.each(["41=B", "25015=L"])("cancels a whole list for %s, and refuses a list with an id in use", async (named) => {
    const { client } = await rawClient(id);
    await client.send(oneCancelsTheOther);
    expect(await client.send(oneCancelsTheOther)).toMatchObject([{ 35: "N", 429: "2", 431: "7" }]);
    expect(await client.send(`F|11=C|${named}`)).toMatchObject([{ 150: "4" }, { 150: "4" }, { 35: "N", 431: "6" }]);
    expect(await client.send(`F|11=D|${named}`)).toMatchObject([{ 35: "9" }]);
  });

  it("tells how much of the message limit is used, and logs out a client that breaks it", async () => {
    const { client, clock } = await rawClient(id, { policy: { rateLimit: { messages: 2, seconds: 10 } } });
    await client.send("D|11=A");
    const usage = { 35: "XLR", 6136: "R", 25004: "2", 25005: "2", 25006: "2", 25007: "10", 25008: "s" };
    expect(await client.send("XLQ|6136=R")).toMatchObject([usage]);
    expect(await client.send("D|11=B")).toMatchObject([{ 35: "5" }]);
    await clock.advance(3000);
    await client.logOn();
    expect(await client.send("D|11=B")).toMatchObject([{ 150: "0" }]);
  });
});

describe("the standard", () => {
  it("enters the orders of a list, and cancels them by its ListID", async () => {
    const { client } = await rawClient("fix44-full");
    const terms = "55=XYZ|54=1|38=10|40=2|44=5";
    expect(await client.send(`E|66=L|394=3|68=2|73=2|11=A|67=1|${terms}|11=B|67=2|${terms}`)).toMatchObject([
      { 11: "A", 66: "L", 39: "0" },
      { 11: "B", 66: "L", 39: "0" },
      { 35: "N", 66: "L", 431: "3", 68: "2" },
    ]);
    expect(await client.send("F|11=C|41=A")).toMatchObject([{ 11: "C", 39: "4" }]);
    expect(await client.send("K|66=L|60=NOW")).toMatchObject([
      { 11: "B", 39: "4" },
      { 35: "N", 431: "6" },
    ]);
  });

  it("buys whole units for CashOrderQty", async () => {
    const { client } = await rawClient("fix44-full");
    expect(await client.send("D|11=A|38=|152=1005|59=3")).toMatchObject([{ 151: "100" }, { 39: "2", 32: "100" }]);
  });
});
