import { describe, expect, it } from "vitest";
import { reportsOf } from "./capped.js";

/** Runs the floods that are named, and expects so many results of each kind. */
function expectOutcomes(heapMegabytes: number, outcomes: Record<string, Record<string, number>>) {
  const reports = reportsOf("floods", Object.keys(outcomes), { heapMegabytes, seconds: 60 });
  expect(Object.fromEntries(reports)).toEqual(outcomes);
}

describe("under caps on memory and time", () => {
  it("the decoder believes no count or length, and reads any number of fields", () => {
    expectOutcomes(200, {
      "a group count of a billion": { "incorrect-group-count": 1 },
      "a data length of a billion": { "incorrect-data-format": 1 },
      "200,000 entries": { ok: 1 },
      "200,000 entries without a count": { "required-tag-missing": 1 },
      "200,000 repeats of a field": { "duplicate-tag": 1 },
      "200,000 unknown tags": { "undefined-tag": 1 },
      "200,000 unknown tags that are kept": { ok: 1 },
      "a price of 4 million digits": { ok: 1 },
      "a message just under 16 MB": { ok: 1 },
      "a message over 16 MB": { "message-too-large": 1 },
    });
  });

  it("the framer believes no BodyLength, and looks at no byte over and over", () => {
    expectOutcomes(100, {
      "a BodyLength of 20 digits": { "message-too-large": 1, ok: 1 },
      "a message of 4 MB in pieces of 16 bytes": { ok: 1 },
      // 32 chunks of 64 KB, and 20 bytes to an opening.
      "openings that each promise 1 MB": { "incorrect-body-length": 32 * 3276 },
    });
  });

  it("a log larger than the heap streams, whatever it holds", () => {
    expectOutcomes(110, {
      "a log of 128 MB without a line end": { ok: 1 },
      "a logged message that goes on for 128 MB": { "message-too-large": 1, ok: 1 },
      "a logged value of 8 MB": { ok: 1 },
      // Its first problem is the password that the strays follow.
      "a logged message with 50,000 strays": { "tag-not-defined-for-message": 1 },
      // 1 MB, and 256 bytes to a line.
      "logged messages that each promise 9 MB": { "incorrect-body-length": 4096 },
    });
  });

  it("a record file larger than the heap streams, whatever it holds", () => {
    expectOutcomes(80, {
      "a record line of 128 MB": { ok: 2, "too-long": 1 },
      "16 MB of blank lines": { ok: 2 },
      // The header, and 1 KB to a line.
      "128 MB of records": { ok: 1 + 128 * 1024 },
    });
  });
});
