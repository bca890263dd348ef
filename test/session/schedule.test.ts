import { describe, expect, it } from "vitest";
import { memoryStore } from "venuec/session";
import { order } from "./support/desk.js";
import { settle } from "./support/settle.js";
import { clientRig, loggedOnClient, venueRig } from "./support/rig.js";

const NEW_YORK = { timeZone: "America/New_York", start: "08:00", end: "17:00" };
const LOGON = "35=A|34=1|98=0|108=30";

describe("a scheduled client", () => {
  it("waits for the start", async () => {
    const { clock, peers } = await clientRig({ schedule: NEW_YORK, start: "2027-03-12T12:50:00Z" });
    await clock.advance(599_999);
    expect(peers).toHaveLength(0);
    await clock.advance(1);
    expect(peers[0]!.take()).toEqual([LOGON]);
  });

  it("logs out and resets once where the start equals the end", async () => {
    const rig = await loggedOnClient({ schedule: { ...NEW_YORK, start: "17:00" }, start: "2027-03-12T21:59:50Z" });
    await rig.clock.advance(10_000);
    expect(await rig.peer.say("35=5|34=2")).toEqual(["35=5|34=2|58=End of the scheduled session"]);
    await rig.clock.advance(1000);
    expect(await rig.peer.say(LOGON)).toEqual([LOGON]);
    rig.network.cut();
    await rig.clock.advance(1000);
    expect(rig.peer.take()).toEqual(["35=A|34=2|98=0|108=30"]);
    expect(rig.eventsOf("reset")).toHaveLength(1);
  });

  it.each([
    ["continues after a restart within the period", "2027-03-12T20:00:00Z", true, 2],
    ["starts again after a restart in a later period", "2027-03-15T15:00:00Z", true, 1],
    ["continues from period to period if asked", "2027-03-15T15:00:00Z", false, 2],
  ])("%s", async (_, start, reset, seqNum) => {
    const options = { store: memoryStore(), schedule: { ...NEW_YORK, reset } };
    await (await loggedOnClient({ ...options, start: "2027-03-12T15:00:00Z" })).session.close();
    expect((await clientRig({ ...options, start })).peer.take()).toEqual([`35=A|34=${seqNum}|98=0|108=30`]);
  });

  it("does not carry an order that could not be sent into the next day", async () => {
    const { session, server, network, clock } = await loggedOnClient({
      schedule: NEW_YORK,
      start: "2027-03-12T21:59:00Z",
      maxWaitSeconds: Infinity,
    });
    await server.close();
    network.cut();
    await settle();
    const sending = session.send(order("A1")).catch(({ message }) => message);
    await clock.advance(60_000);
    expect(await sending).toContain("ended before the message could be sent");
  });

  it("refuses an order at once between two periods", async () => {
    const { session, clock } = await loggedOnClient({ schedule: NEW_YORK, start: "2027-03-12T21:59:50Z" });
    await clock.advance(11_000);
    await expect(session.send(order("A1"))).rejects.toMatchObject({
      code: "out-of-schedule",
      message: expect.stringContaining("next opens at 2027-03-13T13:00:00.000Z"),
    });
  });
});

describe("a scheduled listener", () => {
  it("logs out at the end, refuses until the start, and then expects 1", async () => {
    const { logOn, dial, clock } = await venueRig({ schedule: NEW_YORK, start: "2027-03-12T21:59:50Z" });
    const peer = await logOn();
    await clock.advance(10_000);
    expect(await peer.say("35=5|34=2")).toEqual(["35=5|34=2|58=End of the scheduled session"]);
    expect(await (await dial()).say("35=A|34=3|98=0|108=30")).toEqual([
      "35=5|34=1|58=Logons are not allowed at this time",
    ]);
    clock.set("2027-03-13T13:00:00Z");
    expect(await (await dial()).say(LOGON)).toEqual([LOGON]);
  });
});
