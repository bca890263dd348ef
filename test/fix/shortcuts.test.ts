// The codecs take shortcuts for common values. Each must give what the long way does.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toTimestamp } from "venuec/runtime";
import { scratchFolders } from "../support/environment.js";
import { frame } from "../support/wire.js";
import { compileDesk } from "./desk.js";

const { Order, decode } = await compileDesk(scratchFolders()());

describe("a timestamp", () => {
  it("is valid on each day that the calendar has, and on no other", () => {
    const pair = (value: number) => String(value).padStart(2, "0");
    for (const year of [2026, 2028])
      for (let month = 0; month <= 13; month++)
        for (let day = 0; day <= 40; day++) {
          const transactTime = `${year}${pair(month)}${pair(day)}-10:00:00.000`;
          const date = new Date(Date.UTC(year, month - 1, day));
          const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
          const verdicts = [
            decode(frame(`35=D|60=${transactTime}`)).ok,
            new Order({ transactTime }).validate().length === 0,
          ];
          expect([transactTime, ...verdicts]).toEqual([transactTime, exists, exists]);
        }
  });

  it("follows its Date and its precision, whatever came before", () => {
    const [first, second] = [new Date("2026-03-02T14:30:00.007Z"), new Date("2026-03-02T14:30:00.008Z")];
    expect([
      toTimestamp(first),
      toTimestamp(first, 6),
      toTimestamp(first, 0),
      toTimestamp(second),
      toTimestamp(first),
    ]).toEqual(["00.007", "00.007000", "00", "00.008", "00.007"].map((seconds) => `20260302-14:30:${seconds}`));
  });
});

describe("a decimal", () => {
  it("is read as it was sent, if it is one", () => {
    const texts = fc.string({ unit: fc.constantFrom(..."0019.-/:\xb1"), minLength: 1, maxLength: 10 });
    fc.assert(
      fc.property(texts, (text) => {
        expect(decode(frame(`35=D|44=${text}|55=X`)).message?.price).toBe(
          /^-?(\d+\.?\d*|\.\d+)$/.test(text) ? text : undefined,
        );
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it("has the digits of the number that it was built from", () => {
    fc.assert(
      fc.property(fc.integer({ min: -1000, max: 2 ** 31 - 1 }), fc.constantFrom(1, 10, 100, 1000), (units, scale) => {
        expect(new Order({ price: units / scale }).price).toBe(String(units / scale));
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
