import { describe, expect, it } from "vitest";
import { checkConnectOptions, checkListenOptions } from "venuec/session";
import * as a2x from "venuec/venues/a2x";
import { desk, order } from "./support/desk.js";
import { clientRig, loggedOnClient, venueRig } from "./support/rig.js";
import { compile } from "./support/variants.js";

const LOGON = "35=A|34=1|98=0|108=30";
const NEWS = { News: { type: "B", fields: { Headline: "required" } } };

describe("LastMsgSeqNumProcessed", () => {
  it.each([
    [
      "the header requires it",
      async () => ({ venue: (await compile({ header: { LastMsgSeqNumProcessed: "required" } })).venue }),
    ],
    ["the option header has it", async () => ({ header: { lastMsgSeqNumProcessed: 0 } })],
  ])("is kept current where %s", async (_, options) => {
    const { peer } = await clientRig(await options());
    expect(await peer.say("35=A|34=1|369=1|98=0|108=30")).toEqual(["35=A|34=1|369=0|98=0|108=30"]);
    expect(await peer.say("35=1|34=2|369=1|112=T")).toEqual(["35=0|34=2|369=2|112=T"]);
  });
});

describe("an application version that is not the venue's", () => {
  const fixt = () => compile({ extends: "venuec:fixt11", messages: NEWS }).then(({ venue }) => venueRig({ venue }));

  it.each(["2", "junk"])("is refused in a Logon: %s", async (version) => {
    const peer = await (await fixt()).dial();
    expect([await peer.say(`${LOGON}|1137=${version}`), peer.isClosed]).toEqual([
      [expect.stringMatching(/^35=5.*\(1137\) must be/)],
      true,
    ]);
  });

  it("is rejected in a message, with reason 18", async () => {
    const rig = await fixt();
    const peer = await rig.logOn(`${LOGON}|1137=9`);
    expect(await peer.say("35=B|34=2|1128=4|148=Old", "35=B|34=3|1128=9|148=New")).toEqual([
      expect.stringMatching(/^35=3\|34=2\|45=2\|371=1128\|.*373=18\|/),
    ]);
    expect(rig.received).toMatchObject([{ headline: "New" }]);
  });
});

describe("a FIXT listener", () => {
  it("takes the fields that the protocol has gained since FIX 5.0", async () => {
    const rig = await venueRig({ venue: (await compile({ extends: "venuec:fixt11", messages: NEWS })).venue });
    const peer = await rig.logOn(`${LOGON}|384=1|372=B|385=S|1137=9|1600=engine|1605=vendor`);
    expect(await peer.say("35=4|34=2|43=Y|122=NOW|123=Y|36=4|1744=1", "35=5|34=4|789=2")).toEqual(["35=5|34=2"]);
    expect(rig.eventsOf("invalid")).toEqual([]);
  });
});

describe("the answer to a Logon with ResetSeqNumFlag", () => {
  it("may lack the flag, if it is numbered 1", async () => {
    const { session, store } = await loggedOnClient();
    await session.close();
    const next = await loggedOnClient({ store, reset: "first-logon" }, LOGON);
    expect(next.session.status).toMatchObject({ state: "ready", nextInbound: 2, nextOutbound: 2 });
  });
});

describe("the session's own messages", () => {
  it("name what they reject by its own id", async () => {
    const onSession = (session) => session.onMessage((message) => session.reject(message, { text: "No" }));
    const peer = await (await venueRig({ onSession })).logOn();
    expect(await peer.say("35=D|34=2|11=A1")).toEqual(["35=j|34=2|45=2|372=D|379=A1|380=0|58=No"]);
  });

  it("go on as heartbeats where the answer has HeartBtInt 0", async () => {
    const { peer, clock } = await loggedOnClient({}, "35=A|34=1|98=0|108=0");
    await clock.advance(30_000);
    expect(peer.take()).toEqual(["35=0|34=2"]);
  });

  it("have real microseconds where the venue wants six digits", async () => {
    const { venue, News } = await compile({
      header: { SendingTime: { required: true, precision: [6] } },
      messages: NEWS,
    });
    const { session, peer, clock } = await loggedOnClient({ venue }, `${LOGON}|52=20260302-09:00:00.000000`);
    await clock.advance(1.25);
    await session.send(new News({ headline: "A" }));
    await peer.say();
    expect(peer.heard[1]).toContain("|52=20260302-09:00:00.001250|");
  });
});

describe("options", () => {
  const base = { host: "127.0.0.1", port: 1, senderCompId: "ME", targetCompId: "VENUE" };

  it.each([
    [{ ssl: true }, /no option "ssl"\. Did you mean "tls"/],
    [{ heartBtInt: 10 }, /"heartBtInt".*"heartbeatSeconds"/],
    [{ heartbeatSeconds: "10" }, /not the string "10"/],
    [{ policy: { rateLimit: { messages: 1, second: 1 } } }, /"policy\.rateLimit\.second".*"seconds"/],
    [{ schedule: { timeZone: "BST", start: "08:00", end: "17:00" } }, /Europe\/London/],
    [{ logon: { password: 5, username: "a\x01" } }, /Logon is not valid.*\(553\)/s],
    [{ venue: a2x.venue, policy: { heartbeat: { min: 1 } }, heartbeatSeconds: 1 }, /HeartBtInt \(108\) must be/],
    [{ quiet: ["lots"] }, /quiet\[0\] must be "lost"/],
  ])("are refused before anything is opened: case %#", async (options, error) => {
    const { connecting, network } = await clientRig({ store: { open: () => expect.unreachable() }, ...options });
    await expect(connecting).rejects.toThrow(error);
    expect(network.dialled).toEqual([]);
  });

  it("have all their mistakes listed at once, with their places", () => {
    const paths = (problems) => problems.map(({ path }) => path.join(".")).sort();
    const options = {
      ...base,
      targetCompId: undefined,
      port: 0,
      ssl: true,
      header: { senderSubID: "X" },
      reconnect: { delay: 1 },
    };
    expect(paths(checkConnectOptions(desk.venue, options))).toEqual([
      "header.senderSubID",
      "port",
      "reconnect.delay",
      "ssl",
      "targetCompId",
    ]);
    expect(paths(checkListenOptions(desk.venue, { port: 0 }))).toEqual(["onSession", "peers"]);
    expect(checkConnectOptions(desk.venue, base)).toEqual([]);
  });

  it("of send and request are checked too", async () => {
    const { session } = await loggedOnClient();
    await expect(session.send(order("A1"), { headers: {} } as never)).rejects.toThrow('Did you mean "header"');
    await expect(session.request(order("A1"), desk.ExecutionReport, { timeout: 1 } as never)).rejects.toThrow(
      '"timeoutSeconds"',
    );
  });
});
