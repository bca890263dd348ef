import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { connect, listen } from "venuec/session";
import { decode, venue } from "venuec/venues/apex-fs";
import { TradeFeed, bookInOrder } from "../../examples/apex/application-sequence.js";
import { signedLogon } from "../../examples/apex/signed-logon.js";
import { MemoryTransport, TestClock } from "venuec/testing";
import { loggedOnClient } from "../session/support/rig.js";
import { lacksProgram } from "../support/environment.js";
import { frame } from "../support/wire.js";

const account = { memberId: "M001", password: "hunter2", faxKey: Buffer.from("0123456789abcdefghijklmnopqrstuv") };

function trade(id: string) {
  const header = "35=AE|49=ME|56=VENUE|34=1|52=20260302-09:00:00";
  const contract = "1301=PG1|55=PF|10010=1|20004=1|461=FCAPSX|75=20260302|60=20260302-09:00:00.000";
  const legs = "555=2|624=1|20005=1|20006=B|5442=L1|624=2|20005=1|20006=S|5442=L2";
  const sides =
    "552=2|54=1|37=O1|453=1|448=T1|447=D|452=36|1=A|581=1|5179=09:00:00.000|54=2|37=O2|1=B|581=2|5179=09:00:00.000";
  const result = decode(frame(`${header}|571=${id}|487=0|856=0|17=${id}|570=N|${contract}|${legs}|${sides}`), {
    from: "client",
  });
  if (!result.ok || result.message.kind !== "TradeCaptureReport") throw new Error(JSON.stringify(result));
  return result.message;
}

describe.skipIf(lacksProgram("openssl"))("the signed Logon", () => {
  function opensslSignature(numberInHex: string): string {
    const digest = (input: Buffer, ...options: string[]) =>
      execFileSync("openssl", ["dgst", "-sha1", "-binary", ...options], { input });
    const text = Buffer.concat([digest(Buffer.from("hunter2")), Buffer.from(numberInHex, "hex")]);
    return digest(text, "-hmac", "0123456789abcdefghijklmnopqrstuv").toString("base64");
  }

  it("agrees with OpenSSL's HMAC, with a number that rises even when the clock is set back", async () => {
    // 0x19000000000 milliseconds after 1970.
    const rig = await loggedOnClient({ venue, logon: signedLogon(account), start: "2024-06-10T02:35:18.400Z" });
    expect(rig.peer.heard[0]).toContain(
      `|95=15|96=m:1717986918400|553=M001|554=${opensslSignature("0000019000000000")}|`,
    );
    rig.clock.set("2024-06-10T02:35:00Z");
    rig.network.cut();
    await rig.clock.advance(1000);
    expect(rig.peer.heard[0]).toContain(`|96=m:1717986918401|553=M001|554=${opensslSignature("0000019000000001")}|`);
  });
});

describe("recovery by application sequence", () => {
  it("brings back the reports that the session never carried, each once and in order", async () => {
    const clock = new TestClock();
    const shared = { port: 1, clock, transport: new MemoryTransport(clock) };
    const booked: string[] = [];
    await listen(venue, {
      ...shared,
      peers: { ME: {} },
      onSession: (session) => bookInOrder(session, ({ execId }) => booked.push(execId)),
    });
    const names = { host: "venue", senderCompId: "ME", targetCompId: "VENUE" };
    const session = await connect(venue, { ...shared, ...names, logon: signedLogon(account) });
    const feed = new TradeFeed();
    feed.serve(session);
    const [a1, , , a4, a5] = ["A1", "A2", "A3", "A4", "A5"].map((id) => feed.number("A", trade(id)));
    await Promise.all([a1!, feed.number("B", trade("B1")), a4!, a5!].map((report) => session.send(report)));
    await clock.settle();
    expect(booked).toEqual(["A1", "B1", "A2", "A3", "A4", "A5"]);
    expect(session.counters.delivered).toBe(1);
  });

  it.each([
    ["1180=Z|1181=1", "404"],
    ["1355=A|1181=2", "405"],
  ])("refuses the request %s with %s", async (entry, text) => {
    const { session, peer } = await loggedOnClient({ venue, logon: signedLogon(account) });
    const feed = new TradeFeed();
    feed.number("A", trade("A1"));
    feed.serve(session as never);
    expect(await peer.say(`35=BW|34=2|1346=Q1|1347=0|1351=1|${entry}`)).toEqual([
      `35=j|34=2|45=2|372=BW|379=Q1|380=0|58=${text}`,
    ]);
  });
});
