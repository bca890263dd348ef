import { decode } from "venuec/venues/edx";
import { describe, expect, it } from "vitest";
import { frame, problemsOf } from "../support/wire.js";

const TIME = "20260302-09:00:00.000";
const compIds = { client: "49=ME|56=EDXM", venue: "49=EDXM|56=ME" };
type Sender = keyof typeof compIds;

function read(from: Sender, message: string, ids = compIds[from]) {
  return decode(frame(message.replace("|", `|${ids}|34=2|52=${TIME}|`), "FIXT.1.1"), { from });
}

const logon = "35=A|98=0|108=0|141=N|1137=9|1408=2.0|";
const trade =
  `35=AE|571=R1|487=0|63=0|37=O1|11=A1|17=E1|55=BTCUSD01|54=1|32=0.00000720|31=250.00|60=${TIME}|880=M1|` +
  "453=2|448=BUYR|447=C|452=12|448=SELR|447=C|452=12|";

describe("EDX", () => {
  it.each<[string, Sender, string]>([
    ["Logon", "client", logon],
    ["ResendRequest", "client", "35=2|7=5|16=0|"],
    ["Reject", "venue", "35=3|45=2|371=108|372=A|58=Out of range|"],
    ["SequenceReset", "venue", `35=4|43=Y|122=${TIME}|123=Y|36=9|`],
    ["TradeCaptureReport", "venue", trade],
  ])("reads a %s", (kind, from, message) => {
    expect(read(from, message)).toMatchObject({ ok: true, message: { kind } });
  });

  it("keeps every digit of a small quantity", () => {
    expect(read("venue", trade)).toMatchObject({ message: { lastQty: "0.00000720", lastPx: "250.00" } });
  });

  it.each([
    ["98=0", "98=1", "value-incorrect 98"],
    ["108=0", "108=91", "value-incorrect 108"],
    ["141=N", "141=Y", "value-incorrect 141"],
    ["1137=9", "1137=8", "value-incorrect 1137"],
    ["1408=2.0", "1408=1.0", "value-incorrect 1408"],
    ["1408=2.0|", "", "required-tag-missing 1408"],
  ])("refuses a logon with %s changed to %j", (field, changed, problem) => {
    expect(problemsOf(read("client", logon.replace(field, changed)))).toEqual([problem]);
  });

  it.each([
    ["487=0", "487=1", "value-incorrect 487"],
    ["63=0", "63=1", "value-incorrect 63"],
    ["55=BTCUSD01", "55=BTCUSD001", "value-incorrect 55"],
    ["55=BTCUSD01", "55=BTC/USD", "value-incorrect 55"],
    ["54=1", "54=5", "value-incorrect 54"],
    ["447=C", "447=D", "value-incorrect 447"],
    ["452=12", "452=1", "value-incorrect 452"],
    ["880=M1|", "", "required-tag-missing 880"],
    ["453=2|448=BUYR|447=C|452=12", "453=1", "incorrect-group-count 453"],
    ["453=2", "453=3|448=MORE|447=C|452=12", "incorrect-group-count 453"],
  ])("refuses a trade with %s changed to %j", (field, changed, problem) => {
    expect(problemsOf(read("venue", trade.replace(field, changed)))).toEqual([problem]);
  });

  it.each([
    ["a trade", trade, "invalid-msg-type 35"],
    ["a resend without its first time", "35=4|43=Y|123=Y|36=9|", "required-tag-missing 122"],
    ["a range that ends before it starts", "35=2|7=5|16=4|", "value-incorrect 16"],
    ["a test request id of 65 characters", `35=1|112=${"x".repeat(65)}|`, "value-incorrect 112"],
    ["a logout text of 129 characters", `35=5|58=${"x".repeat(129)}|`, "value-incorrect 58"],
  ])("refuses from the client %s", (_, message, problem) => {
    expect(problemsOf(read("client", message))).toEqual([problem]);
  });

  it("refuses a client's message that is not addressed to EDXM", () => {
    expect(problemsOf(read("client", "35=0|", "49=ME|56=EDX"))).toEqual(["value-incorrect 56"]);
  });
});
