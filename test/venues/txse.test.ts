import { decode } from "venuec/venues/txse";
import { describe, expect, it } from "vitest";
import { frame, problemsOf } from "../support/wire.js";

const compIds = { client: "49=ME|56=TXSE", venue: "49=TXSE|56=ME" };
type Sender = keyof typeof compIds;

function read(from: Sender, message: string) {
  return decode(frame(message.replace("|", `|${compIds[from]}|34=1|`), "FIXT.1.1"), { from });
}

const sent = "52=20260302-14:30:00.000|";
const logon = "35=A|789=1|554=token|";
const logonReply = `35=A|${sent}1128=9|789=2|98=0|108=30|1137=9|`;

describe("TXSE", () => {
  it.each<[string, Sender, string]>([
    ["Logon", "client", logon],
    ["Logon", "client", `35=A|${sent}1128=9|789=0|554=token|98=0|141=N|108=300|1137=9|`],
    ["VenueLogon", "venue", logonReply],
    ["Heartbeat", "venue", `35=0|${sent}112=PING|`],
    ["Heartbeat", "client", "35=0|52=never|"],
    ["TestRequest", "client", "35=1|112=PING|"],
    ["SequenceReset", "client", "35=4|123=Y|36=9|"],
    ["Logout", "client", "35=5|"],
    ["VenueLogout", "venue", `35=5|${sent}58=Timed out|`],
  ])("reads a %s", (kind, from, message) => {
    expect(read(from, message)).toMatchObject({ ok: true, message: { kind } });
  });

  it.each<[string, Sender, string, string]>([
    ["a logon without the next expected number", "client", "35=A|554=token|", "required-tag-missing 789"],
    ["a logon without a password", "client", "35=A|789=1|", "required-tag-missing 554"],
    ["a reset at logon", "client", `${logon}141=Y|`, "value-incorrect 141"],
    ["encryption", "client", `${logon}98=1|`, "value-incorrect 98"],
    ["a heartbeat interval of 9", "client", `${logon}108=9|`, "value-incorrect 108"],
    ["a heartbeat interval of 301", "client", `${logon}108=301|`, "value-incorrect 108"],
    ["another default version", "client", `${logon}1137=8|`, "value-incorrect 1137"],
    ["another version in the header", "client", "35=0|1128=8|", "value-incorrect 1128"],
    ["a ResendRequest", "client", "35=2|7=1|16=0|", "invalid-msg-type 35"],
    ["a Reject", "client", "35=3|45=1|", "invalid-msg-type 35"],
    ["a sequence reset without the flag", "client", "35=4|36=9|", "required-tag-missing 123"],
    ["an outright sequence reset", "client", "35=4|123=N|36=9|", "value-incorrect 123"],
    ["a TestRequest from the exchange", "venue", `35=1|${sent}112=PING|`, "invalid-msg-type 35"],
    ["the exchange's message without a time", "venue", "35=0|", "required-tag-missing 52"],
    ["the exchange's time that is none", "venue", "35=0|52=never|", "incorrect-data-format 52"],
    ["the exchange's logout without a reason", "venue", `35=5|${sent}`, "required-tag-missing 58"],
  ])("refuses %s", (_, from, message, problem) => {
    expect(problemsOf(read(from, message))).toEqual([problem]);
  });

  it.each([1128, 789, 98, 108, 1137])("requires tag %i in the exchange's logon", (tag) => {
    const without = logonReply.replace(new RegExp(`\\|${tag}=[^|]*`), "");
    expect(problemsOf(read("venue", without))).toEqual([`required-tag-missing ${tag}`]);
  });
});
