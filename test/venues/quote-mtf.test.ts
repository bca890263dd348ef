import { decode } from "venuec/venues/quote-mtf";
import { describe, expect, it } from "vitest";
import { frame, problemsOf } from "../support/wire.js";

const compIds = { client: "49=ME|56=QMTF", venue: "49=QMTF|56=ME" };
type Sender = keyof typeof compIds;

function read(from: Sender, message: string) {
  return decode(frame(message.replace("|", `|${compIds[from]}|34=2|52=20260302-09:00:00|`), "FIX.4.2"), { from });
}

const report =
  "35=8|6=0|11=A1|14=0|17=E1|20=0|22=4|32=0|37=O1|38=100|44=1.23456|48=GB0002634946|54=8|55=[N/A]|151=100|";
const accepted = `${report}39=0|150=0|`;
const cancelReject = "35=9|11=a2B|39=8|41=A1|";

describe("Quote MTF", () => {
  it.each<[string, Sender, string]>([
    ["Logon", "client", "35=A|98=0|108=30|"],
    ["Heartbeat", "client", "35=0|"],
    ["ResendRequest", "client", "35=2|7=5|16=0|"],
    ["SequenceReset", "client", "35=4|36=3|123=Y|"],
    ["SequenceReset", "client", "35=4|36=1|123=N|"],
    ["ExecutionReport", "venue", accepted],
    ["OrderCancelReject", "venue", `${cancelReject}37=NONE|102=1|434=1|`],
  ])("reads a %s", (kind, from, message) => {
    expect(read(from, message)).toMatchObject({ ok: true, message: { kind } });
  });

  it.each(["1", "2"])("requires the liquidity flag when ExecType is %s", (type) => {
    const fill = `${report}39=${type}|150=${type}|30=79|31=1.23456|47=A|207=L|`;
    expect(problemsOf(read("venue", fill))).toEqual(["required-tag-missing 9730"]);
    expect(problemsOf(read("venue", `${fill}9730=Y|`))).toEqual([]);
  });

  it("reads a bust that names its fill and has no liquidity flag", () => {
    expect(problemsOf(read("venue", `${report.replace("20=0", "20=1")}39=0|150=1|19=E0|`))).toEqual([]);
  });

  it("reads a rejection that repeats what was wrong with the order", () => {
    const wrong = `${report.replace("44=1.23456|48=GB0002634946|54=8", "44=1.234567|48=BA|54=6")}1=X|47=R|`;
    expect(problemsOf(read("venue", `${wrong}39=8|150=8|`))).toEqual([]);
    expect(problemsOf(read("venue", `${wrong}39=0|150=0|`))).toEqual(
      [44, 48, 54, 1, 47].map((tag) => `value-incorrect ${tag}`),
    );
  });

  it.each(["H", "H:", "H:DESK", "C:12345678"])("takes the account %s", (account) => {
    expect(problemsOf(read("venue", `${accepted}1=${account}|`))).toEqual([]);
  });

  it.each(["X:DESK", "HDESK", "C:123456789"])("refuses the account %s", (account) => {
    expect(problemsOf(read("venue", `${accepted}1=${account}|`))).toEqual(["value-incorrect 1"]);
  });

  it.each<[string, Sender, string, string]>([
    ["an order", "client", "35=D|11=A1|", "invalid-msg-type 35"],
    ["a report from the client", "client", accepted, "invalid-msg-type 35"],
    ["a gap fill that does not move forward", "client", "35=4|36=2|123=Y|", "value-incorrect 36"],
    ["a resend from before the first message", "client", "35=2|7=0|16=0|", "value-incorrect 7"],
    ["a resend whose range runs backwards", "client", "35=2|7=5|16=4|", "value-incorrect 16"],
    ["a new report that names another", "venue", `${accepted}19=E0|`, "tag-forbidden 19"],
    ["a price with six decimals", "venue", `${accepted}31=1.234567|`, "value-incorrect 31"],
    ["a replace", "venue", `${report}39=0|150=5|`, "value-incorrect 150"],
    ["a security id that is no ISIN", "venue", accepted.replace("22=4", "22=5"), "value-incorrect 22"],
    ["an order id for an unknown order", "venue", `${cancelReject}37=O1|102=1|`, "value-incorrect 37"],
    ["the refusal of a replace", "venue", `${cancelReject}37=O1|434=2|`, "value-incorrect 434"],
    ["a cancel's id that is not alphanumeric", "venue", "35=9|11=A-2|37=O1|39=0|41=A1|", "value-incorrect 11"],
  ])("refuses %s", (_, from, message, problem) => {
    expect(problemsOf(read(from, message))).toEqual([problem]);
  });
});
