import { decode } from "venuec/venues/polaris";
import { describe, expect, it } from "vitest";
import { frame, problemsOf, show } from "../support/wire.js";
import { amend } from "./edits.js";

const TIME = "20260302-20:50:00.000";
const compIds = { client: "49=ME|56=POLARIS", venue: "49=POLARIS|56=ME" };
type Sender = keyof typeof compIds;

function read(from: Sender, message: string, ids = compIds[from]) {
  return decode(frame(message.replace("|", `|${ids}|34=2|52=${TIME}|`), "FIX.4.2"), { from });
}

const terms =
  `57=NYSEFB|115=FUND|128=FLOOR|11=A1|18=n 1|21=1|38=100|40=2|44=10.25|54=1|55=IBM|59=7|60=${TIME}|100=XNYS|` +
  "386=1|336=2|528=A|7928=T|9115=ABCD|";
const order = `35=D|${terms}`;
const replace = `35=G|${terms}41=A0|`;
const cancel = `35=F|11=A2|41=A1|54=1|55=IBM|60=${TIME}|`;
const nanoseconds = "20009=20260302-20:50:00.000123456|20010=20260302-20:50:00.000123001|";
const cancelReject = `35=9|11=A2|37=O1|39=2|41=A1|58=Too late, order filled|60=${TIME}|434=1|${nanoseconds}`;
const report =
  `35=8|50=NYSEFB|115=FLOOR|128=FUND|11=A1|14=0|17=E1|18=n 5|38=100|39=0|40=2|44=10.25|54=1|55=IBM|59=7|60=${TIME}|` +
  `386=1|336=2|528=A|7928=T|9128=ABCD|${nanoseconds}`;

describe("Polaris", () => {
  it.each<[string, Sender, string]>([
    ["Logon", "client", "35=A|98=0|108=60|141=N|"],
    ["VenueLogon", "venue", "35=A|98=0|108=1|"],
    ["TestRequest", "venue", "35=1|112=PING|"],
    ["ResendRequest", "client", "35=2|7=1|16=9223372036854775807|"],
    ["SequenceReset", "client", "35=4|36=9|"],
    ["Reject", "venue", "35=3|45=7|373=13|371=55|372=D|58=Symbol twice|"],
    ["NewOrderSingle", "client", order],
    ["OrderCancelRequest", "client", cancel],
    ["OrderCancelReplaceRequest", "client", replace],
    ["OrderCancelReject", "venue", cancelReject],
    ["OrderCancelReject", "venue", cancelReject.replace("11=A2", "11=A,2")],
    ["ExecutionReport", "venue", `${report}20=0|150=0|`],
  ])("reads a %s", (kind, from, message) => {
    expect(read(from, message)).toMatchObject({ ok: true, message: { kind } });
  });

  it.each<[string, Sender, string, string]>([
    ["an order from the gateway", "venue", order, "invalid-msg-type 35"],
    ["a cancel reject from the client", "client", cancelReject, "invalid-msg-type 35"],
    ["a reset at logon", "client", "35=A|98=0|108=30|141=Y|", "value-incorrect 141"],
    ["a heartbeat interval of 0", "client", "35=A|98=0|108=0|", "value-incorrect 108"],
    ["a heartbeat interval of 61", "client", "35=A|98=0|108=61|", "value-incorrect 108"],
    ["a logout text of 41 characters", "client", `35=5|58=${"x".repeat(41)}|`, "value-incorrect 58"],
    ["a reject reason that is not listed", "venue", "35=3|45=7|373=12|", "value-incorrect 373"],
    ["a range that ends before it starts", "client", "35=2|7=5|16=4|", "value-incorrect 16"],
    ["a quantity on a cancel", "client", `${cancel}38=100|`, "tag-not-defined-for-message 38"],
    ["a replace of no order", "client", `35=G|${terms}`, "required-tag-missing 41"],
  ])("refuses %s", (_, from, message, problem) => {
    expect(problemsOf(read(from, message))).toEqual([problem]);
  });

  it("refuses a client's message that is not addressed to POLARIS", () => {
    expect(problemsOf(read("client", "35=0|", "49=ME|56=NYSE"))).toEqual(["value-incorrect 56"]);
  });

  it.each([
    [999_999, "value-incorrect"],
    [1_000_000, "message-too-large"],
  ])("judges a logout whose BodyLength is %i as %s", (bodyLength, reason) => {
    const head = `35=5|${compIds.client}|34=2|52=${TIME}|58=`;
    const logout = frame(head.padEnd(bodyLength - 1, "x"), "FIX.4.2");
    expect(decode(logout, { from: "client" })).toMatchObject({ problems: [{ reason }] });
  });

  it("reads an order in the table's tag order, and writes routing in the header and 386 before 336", () => {
    const result = read(
      "client",
      `35=D|11=A1|18=n 1|21=1|38=100|40=2|44=10.25|54=1|55=IBM|57=NYSEFB|59=7|60=${TIME}|100=XNYS|115=FUND|` +
        "128=FLOOR|336=2|386=1|528=A|7928=T|9115=ABCD|",
    );
    expect(problemsOf(result)).toEqual([]);
    const written = result.ok ? show(result.message.encode()) : "";
    expect(written).toContain("|386=1|336=2|");
    for (const routing of ["57=NYSEFB", "115=FUND", "128=FLOOR"]) expect(written.split("|11=")[0]).toContain(routing);
  });
});

describe.each([
  ["order", order],
  ["replace", replace],
])("a Polaris %s", (_, message) => {
  it("takes every optional field", () => {
    const optional = "1=ACC-1 [a]|50=JO|58=work it!|65=PRA|114=N|116=DESK|5700=GSCO|9116=WXYZ|9128=B1234|";
    expect(problemsOf(read("client", message + optional))).toEqual([]);
  });

  it.each([11, 18, 21, 38, 40, 44, 54, 55, 57, 59, 60, 100, 115, 128, 336, 386, 528, 7928, 9115])(
    "requires tag %i",
    (tag) => {
      const without = message.replace(new RegExp(`\\|${tag}=[^|]*`), "");
      expect(problemsOf(read("client", without))).toEqual([`required-tag-missing ${tag}`]);
    },
  );

  it.each(["5", "6"])("requires LocateReqd when Side is %s", (side) => {
    const short = message.replace("|54=1|", `|54=${side}|`);
    expect(problemsOf(read("client", short))).toEqual(["required-tag-missing 114"]);
    expect(problemsOf(read("client", `${short}114=N|`))).toEqual([]);
  });

  it.each([
    [11, "A".repeat(21)],
    [18, "n"],
    [18, "1"],
    [18, "n 1 5"],
    [21, "2"],
    [38, "0"],
    [38, "1000000000"],
    [40, "3"],
    [44, "0"],
    [44, "1.0000001"],
    [44, "1000000000"],
    [54, "3"],
    [57, "NYSE"],
    [59, "0"],
    [100, "ARCX"],
    [336, "1"],
    [386, "2"],
    [528, "R"],
    [7928, "0"],
    [9115, "ABCDE"],
  ])("refuses %i=%s", (tag, value) => {
    const changed = message.replace(new RegExp(`\\|${tag}=[^|]*`), `|${tag}=${value}`);
    expect(problemsOf(read("client", changed))).toEqual([`value-incorrect ${tag}`]);
  });

  it.each([",", ";", "@", "<", ">", "&", "'", '"', "é", "\t"])("refuses %j in an account or a text", (character) => {
    expect(problemsOf(read("client", `${message}1=A${character}B|`))).toEqual(["value-incorrect 1"]);
    expect(problemsOf(read("client", `${message}58=A${character}B|`))).toEqual(["value-incorrect 58"]);
  });
});

describe("a Polaris execution report", () => {
  it.each([
    ["a fill", "20=0|150=2|30=XNYS|31=10.25|32=100|151=0|9483=D1|9730=A|", []],
    ["a fill with the market as the table prints it", "20=0|150=2|30=XYNY|31=10.25|32=100|", []],
    ["a fill on another market", "20=0|150=2|30=ARCX|31=10.25|32=100|", ["value-incorrect 30"]],
    ["a bust", "20=1|19=E0|150=2|31=10.25|32=100|9483=D1|", []],
    ["an acknowledgement with zeros", "20=0|150=0|31=0.00|32=0|", []],
    ["a bust of no fill", "20=1|150=2|", ["required-tag-missing 19"]],
    ["a fill without a market", "20=0|150=1|31=10.25|32=40|", ["required-tag-missing 30"]],
    ["a fill without a price", "20=0|150=1|30=XNYS|32=40|", ["required-tag-missing 31"]],
    ["a fill without a quantity", "20=0|150=1|30=XNYS|31=10.25|", ["required-tag-missing 32"]],
    ["a last price on an acknowledgement", "20=0|150=0|31=10.25|", ["value-incorrect 31"]],
    ["a last quantity on a cancel", "20=0|150=4|32=40|", ["value-incorrect 32"]],
    ["liquidity on an acknowledgement", "20=0|150=0|9730=A|", ["tag-forbidden 9730"]],
    ["a market on an acknowledgement", "20=0|150=0|30=XNYS|", ["tag-forbidden 30"]],
    ["a deal on an acknowledgement", "20=0|150=0|9483=D1|", ["tag-forbidden 9483"]],
    ["a busted fill's id on what is no bust", "20=0|150=0|19=E0|", ["tag-forbidden 19"]],
    ["a replace", "20=0|150=5|41=A0|", []],
    ["a replace of no order", "20=0|150=5|", ["required-tag-missing 41"]],
    ["a cancel that nobody asked for", "20=0|150=4|", []],
  ])("judges %s", (_, fields, problems) => {
    expect(problemsOf(read("venue", report + fields))).toEqual(problems);
  });

  it.each(["11=A,1", "18=n", "38=0", "44=0", "50=NYSE", "59=0", "336=1"])("has %s only on a rejection", (field) => {
    const echo = amend(report, field);
    expect(problemsOf(read("venue", `${echo}20=0|150=8|`))).toEqual([]);
    expect(problemsOf(read("venue", `${echo}20=0|150=0|`))).toEqual([`value-incorrect ${field.split("=")[0]}`]);
  });
});
