import { describe, expect, it } from "vitest";
import { toLocalDate, toLocalTime, toMonthYear } from "venuec/runtime";
import { scratchFolders } from "../support/environment.js";
import { compileDesk } from "./desk.js";

const fields = { Day: "LocalMktDate", Month: "MonthYear", Clock: "LocalMktTime", UtcDay: "UTCDateOnly" };
const { Order } = await compileDesk(scratchFolders()(), {
  fields: Object.fromEntries(Object.entries(fields).map(([name, type], index) => [name, { tag: 9001 + index, type }])),
  messages: { Order: { type: "D", fields: Object.fromEntries(Object.keys(fields).map((name) => [name, "optional"])) } },
});

/** Midnight on the first of March in Johannesburg. */
const instant = new Date("2026-02-28T22:00:00Z");

describe("a market's own day, month or time", () => {
  it.each([
    ["day", "toLocalDate"],
    ["month", "toMonthYear"],
    ["clock", "toLocalTime"],
  ])("takes no Date as its %s", (path, maker) => {
    const message = expect.stringContaining(`takes no Date. Use ${maker}(date, timeZone)`);
    expect(new Order({ [path]: instant }).validate()).toMatchObject([
      { reason: "incorrect-data-format", path, message },
    ]);
    expect(() => new Order({ [path]: instant }).encode({})).toThrow(/takes no Date/);
  });

  it("differs from a day in UTC, which does", () => expect(new Order({ utcDay: instant }).utcDay).toBe("20260228"));

  it.each([
    ["Africa/Johannesburg", "20260301", "202603", "00:00:00"],
    ["America/New_York", "20260228", "202602", "17:00:00"],
    ["Asia/Kolkata", "20260301", "202603", "03:30:00"],
    ["UTC", "20260228", "202602", "22:00:00"],
  ])("is made from a Date in %s", (zone, ...expected) => {
    expect([toLocalDate, toMonthYear, toLocalTime].map((make) => make(instant, zone))).toEqual(expected);
  });

  it.each([undefined, "BST"])("is not made for the zone %s", (zone) => {
    expect(() => toLocalDate(instant, zone)).toThrow(/A time zone is "UTC" or a name such as/);
  });
});
