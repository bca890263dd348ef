import { describe, expect, it } from "vitest";
import { venue as rofex } from "../../generated/rofex/index.js";
import { createSession } from "../../src/session.js";
import { desk, order } from "./support/desk.js";
import { settle } from "./support/settle.js";
import { PORT, clientRig, loggedOnClient, stateOf } from "./support/rig.js";

const LOGON = "35=A|34=1|98=0|108=30";

describe("logging on", () => {
  it("calls the hook with the number and time of each Logon", async () => {
    const logon = ({ seqNum, sendingTime, session }) => ({
      password: `${session.senderCompId}/${seqNum}/${sendingTime}`,
    });
    const rig = await loggedOnClient({ logon });
    rig.network.cut();
    await rig.clock.advance(1000);
    expect(rig.peer.take()).toEqual(["35=A|34=2|98=0|108=30|554=ME/2/20260302-09:00:01.000"]);
  });

  it("fails with the refusal's Text, leaves the inbound number alone, and releases the store", async () => {
    const { peer, connecting, store } = await clientRig();
    await peer.say("35=5|34=1|58=Market closed");
    await expect(connecting).rejects.toMatchObject({ name: "LogonRefusedError", text: "Market closed" });
    const id = { beginString: "FIX.4.4", senderCompId: "ME", targetCompId: "VENUE", qualifier: "" };
    expect((await store.open(id)).state).toMatchObject({ nextOutbound: 2, nextInbound: 1 });
  });

  it.each([
    ["35=5|34=1|1409=5", false],
    ["35=5|34=1|1409=6", false],
    ["35=5|34=1|58=Invalid password", false],
    ["35=3|34=1|45=2|58=Authentication failed", false],
    ["35=5|34=1|1409=7|58=Too early", true],
  ])("after the refusal %s tries again: %s", async (refusal, triesAgain) => {
    const rig = await loggedOnClient();
    rig.network.cut();
    await rig.clock.advance(1000);
    await rig.peer.say(refusal);
    await rig.clock.advance(2000);
    expect([rig.peers.length, rig.session.state]).toEqual(triesAgain ? [3, "logging-on"] : [2, "closed"]);
  });

  it("makes do with a Logon that breaks the venue's own table", async () => {
    const { session, eventsOf } = await loggedOnClient({}, `${LOGON}|9999=x`);
    expect([session.state, eventsOf("invalid").length]).toEqual(["ready", 1]);
  });

  it.each([
    ["another CompID", "35=A|34=1|49=OTHER|98=0|108=30", /SenderCompID \(49\) must be "VENUE"/],
    ["another message", "35=8|34=1|11=R1", /first message must be a Logon/],
  ])("fails at an answer with %s", async (_, answer, error) => {
    const { peer, connecting } = await clientRig();
    await peer.say(answer);
    await expect(connecting).rejects.toThrow(error);
  });

  it("says what to check when the venue hangs up without an answer", async () => {
    const { connecting, peer } = await clientRig();
    peer.connection.destroy();
    await expect(connecting).rejects.toThrow(/the Logon, with MsgSeqNum 1, got no answer\. Check .*CompIDs/);
  });

  it("fails when no answer comes, and leaves no timer behind", async () => {
    const { connecting, clock } = await clientRig();
    await clock.advance(10_000);
    await expect(connecting).rejects.toThrow("No Logon came within 10 seconds");
    expect(clock.pendingTimers).toBe(0);
  });

  it.each([
    [{ targetCompId: undefined }, "The option targetCompId is needed"],
    [{ heartbeatSeconds: 1.5 }, "whole number of seconds"],
    [{ port: 0 }, "port must be a whole number from 1 to 65535"],
    [{ header: { senderSubID: "X" } }, 'no field "senderSubID"'],
    [{ logon: { pasword: "x" } }, 'no field "pasword"'],
    [{ reset: "always" }, "reset must be"],
    [{ maxWaitingBytes: 0 }, "maxWaitingBytes must be"],
  ])("refuses the options %j", async (options, error) => {
    await expect((await clientRig(options)).connecting).rejects.toThrow(error);
  });
});

describe("a venue that lists one TargetCompID and allows others", () => {
  it.each([
    [undefined, "ROFX"],
    ["TEST", "TEST"],
  ])("with the option %s is addressed as %s", async (targetCompId, expected) => {
    const logon = { username: "me", password: "x" };
    // It starts paused, so nothing is dialled.
    const session = await createSession(rofex, {
      host: "127.0.0.1",
      port: PORT,
      senderCompId: "ME",
      targetCompId,
      logon,
    });
    expect(session.id.targetCompId).toBe(expected);
    await session.close();
  });
});

describe("reconnecting", () => {
  const at = (port: number, more = {}) => ({ host: "venue", port, ...more });

  it("goes round the endpoints, and doubles its wait after each round up to the limit", async () => {
    const endpoints = [at(PORT), at(2), at(3, { manual: true })];
    const { server, network, clock } = await loggedOnClient({ endpoints, reconnect: { maxDelaySeconds: 5 } });
    await server.close();
    network.cut();
    await clock.advance(17_000);
    const rounds = [1000, 3000, 7000, 12_000, 17_000].flatMap((time) => [
      { port: PORT, at: time },
      { port: 2, at: time },
    ]);
    expect(network.dialled.slice(1)).toEqual(rounds);
  });

  it("tries each endpoint once for the first logon, or for ever if asked", async () => {
    const once = await clientRig({ endpoints: [at(1), at(2)] });
    await expect(once.connecting).rejects.toThrow("Nothing listens on port 2");

    const patient = await clientRig({ port: 1, reconnect: { fromStart: true } });
    await patient.serve(1);
    await patient.clock.advance(2000);
    await patient.peer.say(LOGON);
    expect((await patient.connecting).state).toBe("ready");
  });

  it("moves to a manual endpoint on command, with the same numbers", async () => {
    const rig = await loggedOnClient({ endpoints: [at(PORT), at(2, { name: "standby", manual: true })] });
    await rig.serve(2);
    await expect(rig.session.switchTo("nowhere")).rejects.toThrow('No endpoint is named "nowhere"');
    void rig.session.switchTo("standby");
    expect(await rig.peer.say()).toEqual(["35=5|34=2"]);
    await rig.peer.say("35=5|34=2");
    expect([rig.network.dialled.at(-1)!.port, rig.peer.take()]).toEqual([2, ["35=A|34=3|98=0|108=30"]]);
  });
});

describe("heartbeats", () => {
  it("are not upset when the time of day is corrected", async () => {
    const { peer, clock } = await loggedOnClient();
    clock.set("2026-03-02T08:00:00Z");
    await clock.advance(30_000);
    expect(peer.take()).toEqual(["35=0|34=2"]);
  });

  it("are followed by a TestRequest at 1.2 intervals of silence, and the end at 2.4", async () => {
    const { peer, clock } = await loggedOnClient();
    await clock.advance(35_999);
    expect(peer.take()).toEqual(["35=0|34=2"]);
    await clock.advance(36_000);
    expect([peer.take(), peer.isClosed]).toEqual([["35=1|34=3|112=TEST"], false]);
    await clock.advance(1);
    expect(peer.isClosed).toBe(true);
  });
});

describe("ending", () => {
  it("exchanges Logouts, serving a resend and taking messages until the answer", async () => {
    const { peer, session, clock, events } = await loggedOnClient();
    const seen: string[] = [];
    session.on(desk.ExecutionReport, ({ clOrdId }) => seen.push(clOrdId));
    void session.send(order("A1"));
    const ending = session.logout("Done");
    expect(await peer.say()).toEqual(["35=D|34=2|11=A1", "35=5|34=3|58=Done"]);
    expect(await peer.say("35=2|34=2|7=2|16=2", "35=8|34=3|11=A1")).toEqual(["35=D|34=2|43=Y|122=T|11=A1"]);
    expect(await stateOf(ending)).toBe("pending");
    await peer.say("35=5|34=4");
    expect([await session.closed, seen, peer.isClosed, clock.pendingTimers]).toEqual([undefined, ["A1"], true, 0]);
    expect(events.map(({ type }) => type)).toEqual([
      "connected",
      "logon",
      "ready",
      "resending",
      "disconnected",
      "closed",
    ]);
  });

  it("does not wait for ever for the answer", async () => {
    const { session, clock } = await loggedOnClient();
    const ending = session[Symbol.asyncDispose]();
    await clock.advance(10_000);
    expect(await stateOf(ending)).toBe("resolved");
  });

  it("rejects the messages that are still held", async () => {
    const { session, network } = await loggedOnClient();
    network.cut();
    await settle();
    const sending = session.send(order("A1")).catch(({ code }) => code);
    await session.logout();
    expect(await sending).toBe("closed");
  });

  it("follows the signal, before and after logon", async () => {
    const [early, late] = [new AbortController(), new AbortController()];
    const { connecting } = await clientRig({ signal: early.signal });
    early.abort(new Error("Enough"));
    await expect(connecting).rejects.toThrow("Enough");

    const { peer } = await loggedOnClient({ signal: late.signal });
    late.abort();
    expect(await peer.say()).toEqual(["35=5|34=2"]);
  });
});
