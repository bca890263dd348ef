import { describe, expect, it } from "vitest";
import { addDecimals, toDate } from "venuec/runtime";
import { scratchFolders } from "../support/environment.js";
import { frame, show } from "../support/wire.js";
import { compileDesk } from "./desk.js";

const newFolder = scratchFolders();
const withSeqNum = (MsgSeqNum: unknown) =>
  compileDesk(newFolder(), {
    header: { $replace: true, MsgSeqNum },
    fields: { Zoned: { tag: 9001, type: "TZTimestamp" } },
    messages: { Order: { type: "D", fields: { OrderQty: "optional", Zoned: "optional" } } },
  });
const { Order, decode } = await withSeqNum("optional");

describe("a number for a decimal", () => {
  it.each([0.1 + 0.2, 1 / 3, 1.1 * 3, 2 ** 60, 1234567890.123456])(
    "is refused as %d, which has over 15 digits",
    (orderQty) => {
      expect(() => new Order({ orderQty }).encode({})).toThrow(
        /OrderQty \(38\) must be .* at most 15 significant digits/,
      );
    },
  );

  it.each([
    [0.3, "0.3"],
    [-123456789.012345, "-123456789.012345"],
    [9007199254740991, "9007199254740991"],
    [1e21, "1000000000000000000000"],
    [1.5e-15, "0.0000000000000015"],
    [addDecimals("0.1", "0.2"), "0.3"],
    ["0.30000000000000004", "0.30000000000000004"],
  ])("is sent as it was written: %s", (orderQty, wire) => {
    expect(show(new Order({ orderQty }).encode({}))).toContain(`|38=${wire}|`);
  });
});

describe("MsgSeqNum 0", () => {
  it("is read, but not written", () => {
    expect(() => new Order().encode({ msgSeqNum: 0 })).toThrow(/MsgSeqNum \(34\) must be at least 1, not 0/);
    expect(decode(frame("35=D|34=0")).message.header.msgSeqNum).toBe(0);
  });

  it("is written where the dictionary allows it", async () => {
    const lenient = await withSeqNum({ required: true, min: 0 });
    expect(show(new lenient.Order().encode({ msgSeqNum: 0 }))).toContain("|34=0|");
  });
});

describe("a timestamp with a zone", () => {
  it.each([
    ["20060901-07:39Z", "2006-09-01T07:39:00Z"],
    ["20060901-02:39-05", "2006-09-01T07:39:00Z"],
    ["20060901-13:09+05:30", "2006-09-01T07:39:00Z"],
    ["20060901-13:09.123+05:30", "2006-09-01T07:39:00.123Z"],
    ["20060901-13:09:07.123456789+05:30", "2006-09-01T07:39:07.123Z"],
  ])("is read as %s", (text, instant) => {
    expect(toDate(decode(frame(`35=D|9001=${text}`)).message.zoned)).toEqual(new Date(instant));
  });

  it.each(["20060901-13.123Z", "20060901-13:09.Z"])("is refused as %s", (text) => {
    expect(decode(frame(`35=D|9001=${text}`)).problems).toMatchObject([{ reason: "incorrect-data-format", tag: 9001 }]);
  });
});
