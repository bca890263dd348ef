import { describe, expect, it } from "vitest";
import type { Schedule } from "venuec/session";
import { Timetable } from "../../src/net/schedule.js";

const NEW_YORK = { timeZone: "America/New_York", start: "08:00", end: "17:00" };
const MADRID = { timeZone: "Europe/Madrid", endTimeZone: "America/New_York" };
const EARLY = { earlyCloses: { "2026-12-24": "13:00" } };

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
    ["opens in Madrid and closes in New York", MADRID, "2027-03-01T12:00", "2027-03-01T07:00", "2027-03-01T22:00"],
    ["does so while only one has summer time", MADRID, "2027-03-15T12:00", "2027-03-15T07:00", "2027-03-15T21:00"],
    [
      "opens in Auckland on New York's day before",
      { timeZone: "Pacific/Auckland", endTimeZone: "America/New_York", start: "Mon 07:00", end: "Fri 17:00" },
      "2027-01-15T21:00",
      "2027-01-10T18:00",
      "2027-01-15T22:00",
    ],
    [
      "skips holidays",
      { holidays: ["2026-12-25", "2026-12-26"] },
      "2026-12-25T15:00",
      "2026-12-27T13:00",
      "2026-12-27T22:00",
    ],
    ["closes early", EARLY, "2026-12-24T15:00", "2026-12-24T13:00", "2026-12-24T18:00"],
    ["stays closed after an early close", EARLY, "2026-12-24T18:00", "2026-12-25T13:00", "2026-12-25T22:00"],
    [
      "closes early in the zone of its end",
      { ...MADRID, ...EARLY },
      "2026-12-24T15:00",
      "2026-12-24T07:00",
      "2026-12-24T18:00",
    ],
    [
      "ends its week early",
      { start: "Sun 17:00", end: "Fri 17:00", ...EARLY },
      "2026-12-21T15:00",
      "2026-12-20T22:00",
      "2026-12-24T18:00",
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
    [{ timeZone: "BST" }, 'Did you mean "Europe/London"?'],
    [{ timeZone: "EST" }, 'Did you mean "America/New_York"?'],
    [{ timeZone: "cst" }, 'Did you mean "America/Chicago" or "Asia/Shanghai"?'],
    [
      { endTimeZone: "Europe/Londn" },
      'schedule.endTimeZone must be "UTC" or a name like "America/New_York", not "Europe/Londn". Did you mean "Europe/London"?',
    ],
    [{ timeZone: "+02:00" }, "schedule.timeZone must be"],
    [{ holidays: ["2027-02-30"] }, 'schedule.holidays[0] must be a date like "2027-01-01", not "2027-02-30"'],
    [{ holidays: "2027-01-01" }, "schedule.holidays must be an array"],
    [{ holiday: [] }, 'There is no option "schedule.holiday". Did you mean "holidays"?'],
    [{ earlyCloses: { "24.12.2026": "13:00" } }, "must be a date like"],
    [{ earlyCloses: { "2026-12-24": "Thu 13:00" } }, 'must be like "13:00"'],
    [{ start: "Sun 17:00", end: "Fri 17:00", holidays: [] }, "schedule.holidays is only for a daily schedule"],
    [{ reset: "false" }, "schedule.reset must be true or false, not a string"],
  ])("refuses %j", (schedule, error) => {
    expect(() => new Timetable({ ...NEW_YORK, ...schedule } as Schedule)).toThrow(error);
  });

  it("follows a clock that is set back", () => {
    const timetable = new Timetable(NEW_YORK);
    const startAt = (now: string) => new Date(timetable.periodAt(Date.parse(now)).start).toISOString();
    expect(["2027-01-05T15:00Z", "2027-01-04T15:00Z"].map(startAt)).toEqual([
      "2027-01-05T13:00:00.000Z",
      "2027-01-04T13:00:00.000Z",
    ]);
  });
});
