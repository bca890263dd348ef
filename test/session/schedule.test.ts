import { describe, expect, it } from "vitest";
import { type Schedule, memoryStore } from "venuec/session";
import { Timetable } from "../../src/net/schedule.js";
import { order } from "./support/desk.js";
import { settle } from "./support/fake-clock.js";
import { clientRig, loggedOnClient, venueRig } from "./support/rig.js";

const NEW_YORK = { timeZone: "America/New_York", start: "08:00", end: "17:00" };
const LOGON = "35=A|34=1|98=0|108=30";

describe("a schedule", () => {
  it.each<[string, Partial<Schedule>, string, string, string]>([
    ["ends at 22:00Z in New York's winter", {}, "2027-03-12T15:00", "2027-03-12T13:00", "2027-03-12T22:00"],
    ["ends at 21:00Z in its summer", {}, "2027-03-15T15:00", "2027-03-15T12:00", "2027-03-15T21:00"],
    [
      "skips days that are not listed",
      { days: ["Mon", "Fri"] },
      "2027-03-12T22:00",
      "2027-03-15T12:00",
      "2027-03-15T21:00",
    ],
    ["runs overnight", { start: "18:00", days: ["Thu"] }, "2027-03-12T15:00", "2027-03-11T23:00", "2027-03-12T22:00"],
    [
      "is a full day where start equals end",
      { start: "17:00" },
      "2027-03-12T22:00",
      "2027-03-12T22:00",
      "2027-03-13T22:00",
    ],
    [
      "is 23 hours when the clocks go forward",
      { start: "17:00" },
      "2027-03-14T12:00",
      "2027-03-13T22:00",
      "2027-03-14T21:00",
    ],
    ["is weekly", { start: "Sun 17:00", end: "Fri 17:00" }, "2027-03-10T00:00", "2027-03-07T22:00", "2027-03-12T22:00"],
    [
      "rests at the weekend",
      { start: "sun 17:00", end: "FRI 17:00" },
      "2027-03-13T00:00",
      "2027-03-14T21:00",
      "2027-03-19T21:00",
    ],
    [
      "is a full week",
      { start: "Sat 12:00", end: "Sat 12:00" },
      "2027-03-13T16:59",
      "2027-03-06T17:00",
      "2027-03-13T17:00",
    ],
    ["moves a skipped time on", { start: "02:30" }, "2027-03-14T00:00", "2027-03-14T07:30", "2027-03-14T21:00"],
    [
      "takes the first of a doubled time",
      { start: "01:30" },
      "2027-11-07T00:00",
      "2027-11-07T05:30",
      "2027-11-07T22:00",
    ],
    ["knows half-hour zones", { timeZone: "Asia/Kolkata" }, "2027-03-12T00:00", "2027-03-12T02:30", "2027-03-12T11:30"],
    [
      "takes the day from its zone",
      { timeZone: "Australia/Sydney", days: ["Mon"] },
      "2027-03-14T22:00",
      "2027-03-14T21:00",
      "2027-03-15T06:00",
    ],
    ["knows UTC", { timeZone: "UTC" }, "2027-03-12T09:00", "2027-03-12T08:00", "2027-03-12T17:00"],
  ])("%s", (_, schedule, now, start, end) => {
    const period = new Timetable({ ...NEW_YORK, ...schedule }).periodAt(Date.parse(`${now}Z`));
    expect([period.start, period.end].map((time) => new Date(time).toISOString().slice(0, 16))).toEqual([start, end]);
  });

  it.each([
    [{ timeZone: "New York" }, "schedule.timeZone"],
    [{ timeZone: undefined }, "schedule.timeZone"],
    [{ end: "24:00" }, "schedule.end"],
    [{ start: "Mon 08:00" }, "a day each"],
    [{ days: ["Monday"] }, '"Monday"'],
    [{ days: [] }, "empty"],
  ])("refuses %j", (schedule, error) => {
    expect(() => new Timetable({ ...NEW_YORK, ...schedule } as Schedule)).toThrow(error);
  });
});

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
    });
    await server.close();
    network.cut();
    await settle();
    const sending = session.send(order("A1")).catch(({ message }) => message);
    await clock.advance(60_000);
    expect(await sending).toContain("ended before the message could be sent");
  });

  it("does not do so either after a day on which it never got through", async () => {
    const { session, server, clock } = await loggedOnClient({ schedule: NEW_YORK, start: "2027-03-12T21:59:50Z" });
    await server.close();
    await clock.advance(30_000);
    const sending = session.send(order("A1")).catch(({ message }) => message);
    clock.set("2027-03-13T21:59:00Z");
    await clock.advance(120_000);
    expect(await Promise.race([sending, settle()])).toContain("ended before the message could be sent");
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
