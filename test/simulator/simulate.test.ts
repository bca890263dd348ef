import { describe, expect, it, onTestFinished } from "vitest";
import { type SimulateOptions, simulate } from "venuec/generator";
import { connect } from "venuec/session";
import { MemoryTransport, TestClock } from "venuec/testing";
import { ExecutionReport, NewOrderSingle, OrderCancelReject, venue } from "venuec/venues/a2x";
import { writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { frame } from "../support/wire.js";
import { type Untyped, framesOf, rehearse, tagsOf, untilOn } from "./rehearsal.js";

const newFolder = scratchFolders();
const terms = { clOrdId: "A", symbol: "XYZ", side: "1", ordType: "2", price: "9.5", orderQty: 10 };

async function simulateA2x(options: SimulateOptions) {
  const clock = new TestClock();
  const transport = new MemoryTransport(clock);
  const simulator = await simulate("a2x", { ...options, clock, transport });
  onTestFinished(() => clock.advanceUntil(simulator.close()));
  const { host, port } = simulator;
  return { clock, logOn: () => connect(venue, { host, port, senderCompId: "X", targetCompId: "Y", clock, transport }) };
}

describe("enforcement", () => {
  it("rejects a limit order without a price, with the reason in Text", async () => {
    const { tap, until } = await rehearse("a2x");
    const { 49: sender, 56: target, 52: now } = tagsOf(framesOf(tap.sent)[0]!);
    const body = `11=A|38=10|40=2|54=1|55=XYZ|60=${now}`;
    tap.connection!.write(frame(`35=D|49=${sender}|56=${target}|34=2|52=${now}|${body}`, "FIX.4.2"));
    await until(() => expect(framesOf(tap.received).length).toBeGreaterThan(1));
    const reject = { 35: "3", 45: "2", 58: "Price (44) is required when OrdType (40) is Limit (2)" };
    expect(tagsOf(framesOf(tap.received)[1]!)).toMatchObject(reject);
  });

  async function logOnTwice(options: SimulateOptions) {
    const notices: string[] = [];
    const { clock, logOn } = await simulateA2x({ ...options, onNotice: (text) => notices.push(text) });
    await (await logOn()).logout();
    await untilOn(clock, () => expect(notices.join()).toContain("disconnected"));
    return logOn();
  }

  it("refuses a client that has forgotten its sequence numbers", async () => {
    await expect(logOnTwice({ policy: { silentRefusals: [] } })).rejects.toThrow(/MsgSeqNum/);
  });

  it("lets a Logon numbered 1 start again where the policy is replaced", async () => {
    const session = await logOnTwice({ policy: { newSession: "logon-at-one" } });
    expect(session.nextInbound).toBe(2);
    await session.logout();
  });
});

it("frees the ClOrdID of a finished order when the numbers start again", async () => {
  const { clock, logOn } = await simulateA2x({ fillSeconds: 0, policy: { newSession: "logon-at-one" } });
  const order = new NewOrderSingle({ ...terms, side: "1", ordType: "2", transactTime: new Date() });
  for (let run = 0; run < 2; run++) {
    const session = await logOn();
    const report = await clock.advanceUntil(
      session.request(order, ExecutionReport, { where: ({ leavesQty }) => leavesQty === "0" }),
    );
    await session.logout();
    await clock.settle();
    expect(report.ordStatus).toBe("2");
  }
});

describe("a user's answers", () => {
  it("replies with the given values, the request's, and samples for the rest", async () => {
    const onMessage = (order: Untyped, session: Untyped) =>
      session.reply(order, "ExecutionReport", { execType: "8", ordStatus: "8", leavesQty: 0, text: "Halted" });
    const { send, next } = await rehearse("a2x", { answers: { onMessage } });
    await send("NewOrderSingle", terms);
    expect(await next(1)).toMatchObject([{ 150: "8", 39: "8", 58: "Halted", 11: "A", 55: "XYZ", 38: "10" }]);
  });

  it("sends a message of the user's own generated classes", async () => {
    const fields = { clOrdId: "B", origClOrdId: "A", orderId: "1", ordStatus: "8", cxlRejResponseTo: "1" } as const;
    const answers = { onSession: (session: Untyped) => session.send(new OrderCancelReject(fields)) };
    expect(await (await rehearse("a2x", { answers })).next(1)).toMatchObject([{ 35: "9", 11: "B", 41: "A" }]);
  });

  it.each([
    ["ExecutionReport", { ordStatus: "Z" }, /OrdStatus \(39\)/],
    ["ExecutionReport", { contraBrokers: [{ contraBroker: "a\x01" }] }, /ContraBroker \(375\)/],
    ["ExecutionReport", { ordStatos: "0" }, /no field "ordStatos"\. Did you mean "ordStatus"/],
    ["NewOrderSingle", {}, /sends no application message "NewOrderSingle"/],
  ])("refuses %s with %o", async (kind, values, reason) => {
    const { simulator } = await rehearse("a2x");
    await expect(simulator.sessions[0]!.send(kind, values)).rejects.toThrow(reason);
  });

  it("rejects a message whose answer throws, and goes on", async () => {
    const onMessage = (order: Untyped, session: Untyped) => {
      if (order.clOrdId === "A") throw new Error("no book");
      session.answer(order);
    };
    const { send, next, errors } = await rehearse("ebroker", { answers: { onMessage } });
    await send("NewOrderSingle", terms);
    await send("NewOrderSingle", { ...terms, clOrdId: "B" });
    expect(await next(2)).toMatchObject([
      { 35: "j", 58: "The simulator's answer failed: no book" },
      { 35: "8", 11: "B" },
    ]);
    expect(errors.splice(0)).toMatchObject([{ message: "no book" }]);
  });
});

describe("other dictionaries", () => {
  it("keeps to a user's names, identifier patterns and lot size", async () => {
    const fields = {
      ExecID: { pattern: "E[0-9]{8}" },
      LastQty: { multipleOf: 10 },
    };
    const overlay = {
      format: 1,
      extends: "venuec:ebroker",
      fields: { CumQty: { property: "done" } },
      messages: { ExecutionReport: { fields } },
    };
    const { send, next } = await rehearse(writeFiles(newFolder(), { "lots.json": overlay }), { fillSeconds: 0 });
    await send("NewOrderSingle", terms);
    const reports = await next(2);
    expect(reports).toMatchObject([{ 39: "0" }, { 39: "2", 32: "10", 14: "10" }]);
    expect(reports[0]![17]).not.toBe(reports[1]![17]);
  });

  it.each([
    ["mgex-trx", {}, "mgex-trx has no session to simulate"],
    ["apex-fcmd", {}, "the venue opens the connection"],
    ["missing.json", {}, "missing.json cannot be loaded"],
    ["a2x", { fillSecond: 1 } as object, "fillSeconds"],
    ["a2x", { dropCopy: { dictionary: "mgex-trx" } }, "A drop copy needs FIX"],
    ["a2x", { port: 70_000 }, "port must be"],
    ["a2x", { reportSeconds: 0 }, "reportSeconds must be above 0"],
  ])("refuses %s with %o", async (id, options, reason) => {
    await expect(simulate(id, options)).rejects.toThrow(reason);
  });
});
