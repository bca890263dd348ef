import { describe, expect, it } from "vitest";
import { memoryStore } from "venuec/session";
import * as a2x from "venuec/venues/a2x";
import * as fcmd from "venuec/venues/apex-fcmd";
import * as fsmd from "venuec/venues/apex-fsmd";
import * as asx from "venuec/venues/asx-trade24";
import * as chiX from "venuec/venues/chi-x-cccfd";
import * as ebroker from "venuec/venues/ebroker";
import * as edx from "venuec/venues/edx";
import * as jse from "venuec/venues/jse";
import * as lch from "venuec/venues/lch-equityclear";
import * as meff from "venuec/venues/meff";
import * as nasdaq from "venuec/venues/nasdaq-ise-trade-drop";
import * as polaris from "venuec/venues/polaris";
import * as tripleCheck from "venuec/venues/triplecheck-equities";
import * as txse from "venuec/venues/txse";
import { frame } from "../support/wire.js";
import { settle } from "./support/settle.js";
import { PORT, clientRig, loggedOnClient, stateOf, venueRig } from "./support/rig.js";
import type { ScriptedPeer } from "./support/scripted-peer.js";

const LOGON = "35=A|34=1|98=0|108=30";
const like = (pattern: RegExp) => expect.stringMatching(pattern);
const typesOf = (messages: string[]) => messages.map((message) => message.split("|")[0]!.slice(3)).join(" ");

/** A message to send, from its fields on the wire. */
function messageOf(module, from: "client" | "venue", text: string) {
  const result = module.decode(frame(text, module.venue.dialect.beginString), { from });
  expect(result.problems).toBeUndefined();
  return result.message;
}

/** The types that a silent peer hears, with the second of each, until it is dropped. */
async function silence(peer: ScriptedPeer, clock, types = /^35=[15]/) {
  const heard: string[] = [];
  for (let second = 1; second <= 200 && !peer.isClosed; second++) {
    await clock.advance(1000);
    for (const message of peer.take().filter((text) => types.test(text))) heard.push(`${typesOf([message])}@${second}`);
    if (peer.isClosed) heard.push(`closed@${second}`);
  }
  return heard.join(" ");
}

describe("TXSE", () => {
  const logon = (seqNum: number, next: number, more = "") => `35=A|34=${seqNum}|789=${next}|554=token${more}`;
  const reply = (seqNum: number, next: number) => `35=A|34=${seqNum}|1128=9|789=${next}|98=0|108=30|1137=9`;
  const client = { venue: txse.venue, logon: { password: "token" } };
  const exchange = () => venueRig({ venue: txse.venue });

  it("answers a bare Logon with NextExpectedMsgSeqNum and an interval of 30", async () => {
    expect(await (await (await exchange()).dial()).say(logon(1, 1))).toEqual([reply(1, 2)]);
  });

  it.each([
    [2, 2],
    [0, 1],
  ])("replays for NextExpectedMsgSeqNum %i from %i, unasked", async (next, from) => {
    const rig = await exchange();
    await (await rig.logOn(logon(1, 1))).say("35=1|34=2|112=T");
    rig.network.cut();
    expect(await (await rig.dial()).say(logon(3, next))).toEqual([
      reply(3, 4),
      like(new RegExp(`^35=4\\|34=${from}\\|.*123=Y\\|36=4$`)),
    ]);
  });

  it("has a client that recovers by that tag alone", async () => {
    const { peer, session } = await loggedOnClient(client, reply(5, 2));
    expect(peer.heard).toEqual([like(/\|35=A\|.*\|789=1\|/)]);
    expect([await peer.say("35=4|34=1|43=Y|123=Y|36=6"), session.state]).toEqual([[], "ready"]);
  });

  it.each([
    ["a reset", logon(1, 1, "|141=Y"), /141/],
    ["encryption", logon(1, 1, "|98=1"), /98/],
    ["an interval of 9", logon(1, 1, "|108=9"), /108/],
    ["an interval of 301", logon(1, 1, "|108=301"), /108/],
    ["no NextExpectedMsgSeqNum", "35=A|34=1|554=token", /789/],
  ])("refuses a Logon with %s by a Logout that says why", async (_, text, cause) => {
    const peer = await (await exchange()).dial();
    const answers = await peer.say(text);
    expect([typesOf(answers), answers[0], peer.isClosed]).toEqual(["5", like(cause), true]);
  });

  it.each([
    ["a number that is too high", "35=0|34=3"],
    ["a number that is too low", "35=0|34=1"],
    ["a ResendRequest", "35=2|34=2|7=1|16=0"],
    ["a Reject", "35=3|34=2|45=1"],
    ["a SequenceReset that is no gap fill", "35=4|34=2|36=9"],
    ["a second Logon", logon(2, 2)],
    ["a missing field", "35=1|34=2"],
    ["a wrong CompID", "35=0|34=2|49=OTHER"],
  ])("answers %s with a Logout in place of a Reject", async (_, text) => {
    const peer = await (await exchange()).logOn(logon(1, 1));
    expect([await peer.say(text), peer.isClosed]).toEqual([[like(/^35=5\|34=2\|.*58=./)], true]);
  });

  it("logs out over a wrong checksum", async () => {
    const peer = await (await exchange()).logOn(logon(1, 1));
    peer.connection.write(Buffer.from("8=FIXT.1.1|9=25|35=0|34=2|49=ME|56=VENUE|10=999|".replaceAll("|", "\x01")));
    expect(await peer.say()).toEqual([like(/^35=5.*CheckSum/)]);
  });

  it("sends no TestRequest, and logs a silent member out after 45 seconds", async () => {
    const { logOn, clock } = await exchange();
    expect(await silence(await logOn(logon(1, 1)), clock)).toBe("5@45 closed@45");
  });

  it("has a client that sends a TestRequest after one interval, and logs out over a gap", async () => {
    const { peer, clock } = await loggedOnClient(client, reply(1, 2));
    await clock.advance(30_000);
    expect(typesOf(await peer.say("35=0|34=5"))).toBe("1 5");
  });

  it("asks neither side for an OrigSendingTime, which its header lacks", async () => {
    const member = await (await exchange()).logOn(logon(1, 1));
    expect(await member.say("35=1|34=2|43=Y|112=T")).toEqual([like(/^35=0.*112=T/)]);
    const { peer, session } = await loggedOnClient(client, reply(1, 2));
    expect([await peer.say("35=0|34=2|43=Y"), session.state]).toEqual([[], "ready"]);
  });

  it("ignores the member's SendingTime", async () => {
    const peer = await (await exchange()).logOn(logon(1, 1));
    expect(await peer.say("35=1|34=2|52=20200101-00:00:00|112=T")).toEqual([like(/^35=0.*112=T/)]);
  });

  it("answers a Logout by closing", async () => {
    const peer = await (await exchange()).logOn(logon(1, 1));
    expect([await peer.say("35=5|34=2"), peer.isClosed]).toEqual([[], true]);
  });
});

describe("ASX Trade24", () => {
  const names = "49=ABC|5006=1|50=ABC001";
  const secret = "TraderID=ABC001\x01Password=x";
  const logon = (seqNum: number) => `35=A|34=${seqNum}|95=${secret.length}|96=${secret}`;
  const client = {
    venue: asx.venue,
    names,
    senderCompId: "ABC",
    targetCompId: undefined,
    header: { sessionNo: 1, senderSubId: "ABC001" },
    logon: { rawData: Buffer.from(secret) },
  };
  const gateway = () => venueRig({ venue: asx.venue, names });
  const brief = (messages: string[]) => messages.map((message) => message.replace("|5006=1|50=ABC001", ""));

  it("has a header without TargetCompID, whole seconds, and no interval in the client's Logon", async () => {
    expect((await clientRig(client)).peer.heard).toEqual([
      like(
        /^8=FIX.4.0\|9=\d+\|35=A\|49=ABC\|34=1\|5006=1\|50=ABC001\|52=20260302-09:00:00\|95=26\|96=TraderID=ABC001\|Password=x\|10=/,
      ),
    ]);
  });

  it("answers with the trader's own header and an interval of 1, from any first number", async () => {
    const peer = await (await gateway()).dial();
    expect(brief(await peer.say(logon(40), "35=1|34=41|112=090000"))).toEqual([
      "35=A|34=1|108=1",
      "35=0|34=2|112=090000",
    ]);
    expect(peer.heard[0]).toContain("|49=ABC|34=1|5006=1|50=ABC001|");
  });

  it("beats every second, tests with the time after 10, and gives up after 20", async () => {
    const { peer, clock } = await loggedOnClient(client, "35=A|34=1|108=1");
    await clock.advance(20_000);
    const heard = brief(peer.take());
    expect(typesOf(heard)).toBe("0 0 0 0 0 0 0 0 0 1 0 0 0 0 0 0 0 0 0");
    expect([heard[9], peer.isClosed]).toEqual(["35=1|34=11|112=090010", true]);
  });

  it("writes infinity as 9999999", async () => {
    const { peer } = await loggedOnClient(client, "35=A|34=1|108=1");
    expect(brief(await peer.say("35=0|34=4"))).toEqual(["35=2|34=2|7=2|16=9999999"]);
  });

  it("starts afresh on each connection, and asks for nothing from before the gateway's Logon", async () => {
    const rig = await loggedOnClient(client, "35=A|34=1|108=1");
    await rig.peer.say("35=1|34=2|112=090000");
    rig.network.cut();
    await rig.clock.advance(1000);
    expect(await rig.peer.say("35=A|34=70|108=1", "35=0|34=71")).toEqual([like(/^35=A\|34=1\|/)]);
    expect([rig.session.state, rig.eventsOf("lost")]).toEqual(["ready", []]);
  });

  it("closes a gap before it confirms a Logout", async () => {
    const { peer } = await loggedOnClient(client, "35=A|34=1|108=1");
    expect(typesOf(await peer.say("35=5|34=3"))).toBe("2");
    expect(typesOf(await peer.say("35=4|34=2|43=Y|122=NOW|123=Y|36=3"))).toBe("5");
  });

  it("confirms a Logout that the gap fill runs over", async () => {
    const { peer } = await loggedOnClient(client, "35=A|34=1|108=1");
    expect(typesOf(await peer.say("35=5|34=3", "35=4|34=2|43=Y|122=NOW|123=Y|36=4"))).toBe("2 5");
  });

  it("ends the session when a number reaches 9999999", async () => {
    const { peer, clock } = await loggedOnClient(client, "35=A|34=9999998|108=1");
    await clock.advance(1000);
    expect(typesOf(peer.take())).toBe("5");
  });
});

describe("JSE", () => {
  const logon = (seqNum: number, more = "554=default-1") => `35=A|34=${seqNum}|98=0|108=30|${more}|1137=9`;
  const reply = (seqNum: number, status = 0) => `35=A|34=${seqNum}|1128=9|98=0|108=30|1409=${status}|1137=9`;
  const client = {
    venue: jse.venue,
    names: "49=JSEDCPGW|56=ME",
    targetCompId: undefined,
    logon: { password: "default-1" },
  };
  const gateway = (options = {}) =>
    venueRig({ venue: jse.venue, names: "49=ME|56=JSEDCPGW", peers: { ME: { password: "default-1" } }, ...options });
  const request = () =>
    messageOf(jse, "client", "35=AF|49=ME|56=JSEDCPGW|34=1|584=Q1|585=8|453=2|448=T1|447=D|452=53|448=G1|447=D|452=76");
  const notice = () => new jse.BusinessMessageReject({ refSeqNum: 1, refMsgType: "AF", businessRejectReason: 0 });

  async function inStep() {
    const rig = await gateway();
    const peer = await rig.logOn(logon(1));
    await peer.say("35=0|34=2|112=SYNC");
    return { rig, peer };
  }

  it("has a client that changes its password at the first logon, and uses the new one afterwards", async () => {
    const rig = await loggedOnClient(
      { ...client, logon: { password: "default-1", newPassword: "chosen-22" } },
      reply(1),
    );
    expect(rig.peer.heard[0]).toContain("|554=default-1|925=chosen-22|");
    rig.network.cut();
    await rig.clock.advance(1000);
    expect(rig.peer.take()).toEqual([logon(2, "554=chosen-22")]);
  });

  it("takes only the new password once it has been changed, and drops a wrong one without a word", async () => {
    const rig = await gateway({ onNewPassword() {} });
    await rig.logOn(logon(1, "554=default-1|925=chosen-22"));
    rig.network.cut();
    expect(await (await rig.dial()).say(logon(2))).toEqual([]);
    expect(typesOf(await (await rig.dial()).say(logon(2, "554=chosen-22")))).toBe("A 1");
  });

  it("follows its Logon with a TestRequest, and sends nothing else before the answer", async () => {
    const rig = await gateway();
    const peer = await rig.dial();
    expect(await peer.say(logon(1))).toEqual([reply(1), "35=1|34=2|1128=9|112=SYNC"]);
    void rig.session.send(notice());
    expect(await peer.say("35=0|34=2")).toEqual([]);
    expect(typesOf(await peer.say("35=0|34=3|112=SYNC"))).toBe("j");
  });

  it("tests again after serving a resend, and tests only after its own gap is closed", async () => {
    const peer = await (await gateway()).dial();
    expect(typesOf(await peer.say(logon(3)))).toBe("A 2");
    expect(typesOf(await peer.say("35=4|34=1|43=Y|122=NOW|123=Y|36=4"))).toBe("1");
    expect(typesOf(await peer.say("35=2|34=4|7=1|16=0"))).toBe("4 1");
  });

  it("drops a client that leaves the TestRequest unanswered for an interval", async () => {
    const { logOn, clock } = await gateway();
    expect(await silence(await logOn(logon(1)), clock)).toBe("closed@30");
  });

  it("drops a client that does not wait for the Logon", async () => {
    const peer = await (await gateway()).dial();
    expect([await peer.say(logon(1), "35=0|34=2"), peer.isClosed]).toEqual([[], true]);
  });

  it("has a client that holds its messages until it has answered the TestRequest", async () => {
    const { peer, session } = await loggedOnClient(client, reply(1));
    expect(await stateOf(session.send(request()))).toBe("pending");
    expect(typesOf(await peer.say("35=1|34=2|1128=9|112=T1"))).toBe("0 AF");
  });

  it("has a client that goes on after an interval where the TestRequest is turned off", async () => {
    const { session, clock } = await loggedOnClient(client, reply(1));
    await clock.advance(30_000);
    expect(session.state).toBe("ready");
  });

  it("gives the client the SessionStatus of a Logon and of a refusal", async () => {
    expect((await loggedOnClient(client, reply(1, 2))).eventsOf("logon")).toMatchObject([{ sessionStatus: 2 }]);
    const { peer, connecting } = await clientRig(client);
    await peer.say("35=5|34=1|1128=9|1409=8|58=Expired");
    await expect(connecting).rejects.toMatchObject({ sessionStatus: 8, text: "Expired", isAboutCredentials: true });
  });

  it("gives each Logout its SessionStatus, and a number of its own only to one over the sequence", async () => {
    const { rig, peer } = await inStep();
    expect(await peer.say("35=5|34=3")).toEqual(["35=5|34=3|1128=9|1409=4"]);
    expect(await (await rig.dial()).say(logon(4).replace("98=0", "98=1"))).toEqual([
      like(/^35=5\|34=1\|1128=9\|1409=101\|/),
    ]);
    expect(await (await rig.dial()).say(logon(2))).toEqual([like(/^35=5\|34=4\|1128=9\|1409=101\|.*expecting 4/)]);
    const locked = await gateway({ authenticate: () => ({ text: "Locked", sessionStatus: 6 }) });
    expect(await (await locked.dial()).say(logon(1))).toEqual(["35=5|34=1|1128=9|1409=6|58=Locked"]);
  });

  it("rejects a second Logon on the same connection", async () => {
    const { peer } = await inStep();
    expect((await peer.say(logon(3)))[0]).toMatch(/^35=3\|34=3\|1128=9\|45=3\|372=A/);
  });

  it("resends only its last 2,000 messages", async () => {
    const { rig, peer } = await inStep();
    await Promise.all(Array.from({ length: 2100 }, () => rig.session.send(notice())));
    await peer.say();
    const heard = await peer.say("35=2|34=3|7=3|16=0");
    expect([heard[0], heard[1], heard.length]).toEqual([like(/^35=4\|34=3\|.*36=103/), like(/^35=j\|34=103\|/), 2001]);
  });

  it("has a client that reports the range beyond that as lost", async () => {
    const { peer, eventsOf } = await loggedOnClient(client, reply(2500));
    await peer.say("35=4|34=1|43=Y|122=NOW|1128=9|123=Y|36=2501");
    expect(eventsOf("lost")).toEqual([{ type: "lost", from: 1, to: 500 }]);
  });

  it.each([
    [2500, false],
    [2501, true],
  ])("with %i messages waiting unread drops the client: %s", async (count, isDropped) => {
    const { rig, peer } = await inStep();
    peer.connection.pause();
    for (let isTaken = true; isTaken;) isTaken = (await stateOf(rig.session.send(notice()))) === "resolved";
    for (let waiting = 1; waiting < count; waiting++) void rig.session.send(notice());
    await rig.clock.advance(2000);
    peer.connection.resume();
    expect([typesOf(await peer.say()).includes("5"), peer.isClosed]).toEqual([false, isDropped]);
  });

  it("tests, and then logs out, a silent client", async () => {
    const { rig, peer } = await inStep();
    expect(await silence(peer, rig.clock)).toBe("1@36 5@72 closed@72");
  });
});

describe("MEFF", () => {
  const logon = (seqNum: number, more = "") => `35=A|34=${seqNum}|98=0|108=30${more}|553=user|554=secret`;
  const gateway = () => venueRig({ venue: meff.venue, names: "49=A001|56=MEFF|50=001|57=C2" });
  const client = {
    venue: meff.venue,
    names: "49=MEFF|56=A001|50=C2|57=001",
    senderCompId: "A001",
    targetCompId: undefined,
    header: { senderSubId: "001", targetSubId: "C2" },
    logon: { username: "user", password: "secret" },
  };
  const reply = "35=A|34=1|98=0|108=30|789=2|464=N|5680=C1.3";
  const header = "49=MEFF|56=A001|34=1|50=C2|57=001|52=20260302-09:00:00";
  const news = () => new meff.News({ headline: "Notice", linesOfText: [{ text: "Text" }] });

  /** A gateway that has sent public message 2 and private message 3, and has lost its client. */
  async function afterCut() {
    const rig = await gateway();
    await rig.logOn(logon(1));
    await rig.session.send(messageOf(meff, "venue", `35=W|${header}|262=Q1|55=FUT|268=1|269=6`));
    await rig.session.send(news());
    rig.network.cut();
    return rig.dial();
  }

  it("uses NextExpectedMsgSeqNum where the client does, and gap-fills public messages", async () => {
    const heard = await (await afterCut()).say(logon(2, "|789=2"));
    expect(heard).toEqual([
      like(/^35=A\|34=4\|.*789=3/),
      like(/^35=4\|34=2\|.*36=3/),
      like(/^35=B\|34=3\|.*43=Y/),
      like(/^35=4\|34=4\|.*36=5/),
    ]);
  });

  it("uses ResendRequest where the client does not, but only straight after the Logon", async () => {
    const peer = await afterCut();
    expect(await peer.say(logon(3))).toEqual([expect.not.stringContaining("789="), like(/^35=2\|.*7=2\|16=0/)]);
    expect(typesOf(await peer.say("35=2|34=4|7=3|16=3"))).toBe("B");
    expect([typesOf(await peer.say("35=2|34=5|7=3|16=3")), peer.isClosed]).toEqual(["5", true]);
  });

  it("logs out over a gap later in the session", async () => {
    expect(await (await (await gateway()).logOn(logon(1))).say("35=0|34=3")).toEqual([like(/^35=5.*too high/)]);
  });

  it("starts a new session at a Logon numbered 1", async () => {
    expect(await (await afterCut()).say(logon(1, "|789=1"))).toEqual([like(/^35=A\|34=1\|.*789=2/)]);
  });

  it("has a client that repeats number 1 until a Logon is accepted", async () => {
    const rig = await clientRig({ ...client, reconnect: { fromStart: true } });
    await rig.peer.say("35=5|34=1|58=Not open yet");
    await rig.clock.advance(2000);
    expect([rig.peers.length, rig.peer.take()]).toEqual([2, [like(/^35=A\|34=1\|.*789=1\|/)]]);
  });

  it("names a session by its SubIDs too, and rejects a message with another", async () => {
    const rig = await gateway();
    const peer = await rig.logOn(logon(1));
    expect(typesOf(await (await rig.dial("49=A001|56=MEFF|50=002|57=C2")).say(logon(1)))).toBe("A");
    expect(await peer.say("35=0|34=2|50=002", "35=1|34=3|112=T")).toEqual([
      like(/^35=3\|.*45=2\|373=9/),
      like(/^35=0/),
    ]);
  });

  it("sends nothing above 4,096 bytes, nor what would pass that when resent", async () => {
    const { session, peer } = await loggedOnClient(client, reply);
    const padded = (length: number) =>
      Object.assign(news(), { unknownFields: [{ tag: 9999, value: "x".repeat(3000 + length) }] });
    await session.send(padded(1));
    const room = 4096 - peer.heard[1]!.length;
    await expect(session.send(padded(1 + room + 1))).rejects.toThrow("has 4097 bytes, and maxMessageBytes is 4096");
    await expect(session.send(padded(1 + room))).rejects.toThrow("could not be resent");
    await session.send(padded(1 + room - "43=Y|122=20260302-09:00:00.000|".length));
    await peer.say("35=2|34=2|7=3|16=3");
    expect(peer.heard.at(-1)).toHaveLength(4096);
  });

  it("logs out a client that sends more than that", async () => {
    const peer = await (await gateway()).logOn(logon(1));
    expect(await peer.say(`35=1|34=2|112=${"x".repeat(4096)}`)).toEqual([like(/^35=5.*maxMessageBytes is 4096/)]);
  });
});

describe("Polaris", () => {
  const gateway = () => venueRig({ venue: polaris.venue, names: "49=ME|56=POLARIS" });
  const client = { venue: polaris.venue, names: "49=POLARIS|56=ME", targetCompId: undefined };

  it("drops a message whose number is too high, and asks for everything from the expected one", async () => {
    const peer = await (await gateway()).logOn();
    expect(await peer.say("35=1|34=3|112=EARLY")).toEqual(["35=2|34=2|7=2|16=0"]);
    expect(await peer.say("35=0|34=2")).toEqual([]);
    expect(await peer.say("35=1|34=3|43=Y|112=AGAIN")).toEqual(["35=0|34=3|112=AGAIN"]);
  });

  it("answers a Logon that is too high before it asks", async () => {
    expect(await (await (await gateway()).dial()).say("35=A|34=5|98=0|108=30")).toEqual([LOGON, "35=2|34=2|7=1|16=0"]);
  });

  it("ignores a low number with PossDupFlag, and logs out over one without", async () => {
    const peer = await (await gateway()).logOn();
    expect(await peer.say("35=0|34=1|43=Y")).toEqual([]);
    expect([typesOf(await peer.say("35=0|34=1")), peer.isClosed]).toEqual(["5", true]);
  });

  it.each([1, 50])("obeys a SequenceReset numbered %i that goes forward", async (seqNum) => {
    const peer = await (await gateway()).logOn();
    expect(await peer.say(`35=4|34=${seqNum}|123=N|36=9`, "35=1|34=9|112=T")).toEqual(["35=0|34=2|112=T"]);
  });

  it("gap-fills a Reject, like any other session message", async () => {
    const peer = await (await gateway()).logOn();
    expect(typesOf(await peer.say("35=1|34=2"))).toBe("3");
    expect(await peer.say("35=2|34=3|7=2|16=0")).toEqual([like(/^35=4\|34=2\|.*36=3/)]);
  });

  it("tests after one interval, and logs out after another", async () => {
    const { logOn, clock } = await gateway();
    expect(await silence(await logOn(), clock)).toBe("1@30 5@60 closed@60");
  });

  it.each([
    [{ reset: "each-logon" }, "does not let a Logon reset"],
    [{ heartbeatSeconds: 61 }, "from 1 to 60"],
  ])("has a client that refuses the option %j", async (options, error) => {
    await expect((await clientRig({ ...client, ...options })).connecting).rejects.toThrow(error);
  });

  it("continues at the second address, starts at 1 at the recovery site, and stays there after a restart", async () => {
    const recovery = { host: "venue", port: 3, name: "recovery", site: "recovery", manual: true };
    const options = {
      ...client,
      store: memoryStore(),
      endpoints: [{ host: "venue", port: PORT }, { host: "venue", port: 2 }, recovery],
    };
    const rig = await loggedOnClient(options);
    await Promise.all([rig.server.close(), rig.serve(2), rig.serve(3)]);
    rig.network.cut();
    await rig.clock.advance(1000);
    expect(rig.peer.take()).toEqual(["35=A|34=2|98=0|108=30"]);
    await rig.session.switchTo("recovery");
    await settle();
    expect(await rig.peer.say(LOGON)).toEqual([like(/^35=A\|34=1\|98=0\|108=30(\|141=N)?$/)]);
    await rig.session.close();
    const restarted = await clientRig({ ...options, reconnect: { fromStart: true } });
    await restarted.serve(3);
    await restarted.clock.advance(2000);
    expect([restarted.network.dialled[0]!.port, restarted.peer.take()]).toEqual([3, [like(/^35=A\|34=2\|/)]]);
  });
});

describe("APEX", () => {
  it("has the clearing house open the connection to a market data provider", async () => {
    await expect(venueRig({ venue: fcmd.venue })).rejects.toThrow("the venue opens the connection");
    const provider = await venueRig({ venue: fcmd.venue, as: "client" });
    expect(await (await provider.dial()).say(`${LOGON}|553=house|554=secret`)).toEqual([LOGON]);
  });

  it("resends no market data, so a gap is reported and passed over", async () => {
    const options = { venue: fsmd.venue, logon: { username: "me", password: "secret" } };
    const { peer, eventsOf } = await loggedOnClient(options, "35=A|34=4|98=0|108=30");
    expect(await peer.say("35=1|34=7|112=T")).toEqual(["35=0|34=2|112=T"]);
    expect(eventsOf("lost")).toMatchObject([
      { from: 1, to: 3 },
      { from: 5, to: 6 },
    ]);
  });

  it("gives the reason for any refusal", async () => {
    const peer = await (await venueRig({ venue: fsmd.venue })).dial();
    expect(await peer.say(`${LOGON}|553=me`)).toEqual(["35=5|34=1|58=Password (554) is required"]);
  });
});

describe("other venues", () => {
  const atChiX = { venue: chiX.venue, names: "49=ME|56=CHIX_CLR1" };

  it.each([
    ["A2X", { venue: a2x.venue }, "1@31 5@60 closed@60"],
    ["Nasdaq ISE", { venue: nasdaq.venue }, "1@31 1@62 1@93 closed@124"],
    ["Chi-X", atChiX, "1@36 5@60 closed@60"],
    ["LCH", { venue: lch.venue, names: "49=ME|56=LCH_ECL_ME|50=CERT|57=ECL_ME" }, "1@31 closed@62"],
    ["TripleCheck", { venue: tripleCheck.venue, names: "49=ME|56=SSYS|115=FIRM" }, "1@60 closed@120"],
  ])("%s treats a silent client by its own times", async (_, options, course) => {
    const { dial, clock } = await venueRig(options);
    const peer = await dial();
    await peer.say(`35=A|34=1|52=20260302-09:00:00|98=0|108=30`);
    expect(await silence(peer, clock)).toBe(course);
  });

  it.each([
    ["A2X", { venue: a2x.venue }],
    ["Chi-X", atChiX],
  ])("%s drops a Logon that is too low without a word", async (_, options) => {
    const { logOn, network } = await venueRig(options);
    await logOn();
    network.cut();
    const peer = await logOn();
    expect([peer.heard, peer.isClosed]).toEqual([[], true]);
  });

  it("Chi-X rejects a later number that is too low, and goes on", async () => {
    const peer = await (await venueRig(atChiX)).logOn();
    expect(typesOf(await peer.say("35=0|34=1", "35=1|34=2|112=T"))).toBe("3 0");
  });

  it.each([
    ["none", ""],
    ["a later one", "|122=20991231-00:00:00"],
  ])("Chi-X ignores OrigSendingTime, and takes a resent message with %s", async (_, firstSent) => {
    const peer = await (await venueRig(atChiX)).logOn();
    expect(await peer.say(`35=1|34=2|43=Y${firstSent}|112=T`)).toEqual(["35=0|34=2|112=T"]);
  });

  it("Chi-X has its client wait 30 seconds before it connects again", async () => {
    const { network, clock } = await loggedOnClient({
      venue: chiX.venue,
      names: "49=CHIX_CLR1|56=ME",
      targetCompId: "CHIX_CLR1",
    });
    network.cut();
    await clock.advance(30_000);
    expect(network.dialled.map(({ at }) => at)).toEqual([0, 30_000]);
  });

  it("EDX disconnects over a number that is too low", async () => {
    const peer = await (await venueRig({ venue: edx.venue, names: "49=ME|56=EDXM" })).logOn(`${LOGON}|1137=9|1408=2.0`);
    expect([peer.heard.length, await peer.say("35=0|34=1"), peer.isClosed]).toEqual([1, [], true]);
  });

  it("Nasdaq ISE sends its three TestRequests at the shortest interval too", async () => {
    const { logOn, clock } = await venueRig({ venue: nasdaq.venue });
    expect(await silence(await logOn("35=A|34=1|98=0|108=1"), clock)).toBe("1@2 1@4 1@6 closed@8");
  });

  it.each([
    ["SendingTime", "52=20200101-00:00:00"],
    ["OrigSendingTime", "43=Y|122=20300101-00:00:00"],
  ])("Nasdaq ISE does not judge the client's %s", async (_, times) => {
    const peer = await (await venueRig({ venue: nasdaq.venue })).logOn();
    expect(await peer.say(`35=1|34=2|${times}|112=T`)).toEqual(["35=0|34=2|112=T"]);
  });

  it("Nasdaq ISE logs out over a SequenceReset that goes back", async () => {
    const peer = await (await venueRig({ venue: nasdaq.venue })).logOn();
    expect(typesOf(await peer.say("35=4|34=2|36=1"))).toBe("5");
  });

  it("eBroker keeps a session without heartbeats, and still answers a TestRequest", async () => {
    const { logOn, clock } = await venueRig({ venue: ebroker.venue });
    const peer = await logOn("35=A|34=1|98=0|108=0");
    await clock.advance(600_000);
    expect(await peer.say("35=1|34=2|112=T")).toEqual(["35=0|34=2|112=T"]);
  });

  it("eBroker fills in every field of a Reject, and has no Text in a Logout", async () => {
    const peer = await (await venueRig({ venue: ebroker.venue })).logOn();
    expect(await peer.say("35=0|34=2|49=OTHER")).toEqual([
      like(/^35=3\|34=2\|45=2\|371=49\|372=0\|373=9\|58=/),
      "35=5|34=3",
    ]);
  });
});
