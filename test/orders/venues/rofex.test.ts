import { Blotter } from "venuec/orders";
import { venue } from "venuec/venues/rofex";
import { describe, expect, it } from "vitest";
import { amend } from "../../venues/edits.js";
import { day, framed } from "../day.js";

const ORDER = "> D|1=ACC|11=A|38=10|40=2|44=905|54=1|18=Z|55=DO|59=1";
const ACK = "< 8|1=ACC|11=A|37=1|17=E1|150=0|39=0|38=10|40=2|44=905|54=1|55=DO|207=ROFX|59=1|14=0";
const FILL = amend(ACK, "17=E2|150=F|39=2|32=10|31=905|14=10");
const REPLACE = "> G|11=B|41=A|38=5|40=2|44=905|54=1|55=DO|207=ROFX";
const CANCEL = "> F|11=C|37=1|54=1|55=DO|207=ROFX";
const SUBSCRIBE = "> V|262=D1|263=1";

describe("ROFEX's rules with history", () => {
  it.each([
    ["a replace of the quantity", [ORDER, ACK, REPLACE], []],
    ["a replace of the price", [ORDER, ACK, amend(REPLACE, "44=906")], ["3: field-changed 44"]],
    ["a replace of the account", [ORDER, ACK, amend(REPLACE, "1=OTHER")], ["3: field-changed 1"]],
    ["a replace that names the account for the first time", [amend(ORDER, "-1"), ACK, amend(REPLACE, "1=ACC")], []],
    ["a cancel by OrderID", [ORDER, ACK, CANCEL], []],
    ["a cancel of a filled order", [ORDER, ACK, FILL, CANCEL], ["4: order-not-open 41"]],
    ["a cancel with the order's id for its own", [ORDER, ACK, amend(CANCEL, "11=A")], ["3: duplicate-id 11"]],
    ["a fill of another quantity than was ordered", [ORDER, ACK, amend(FILL, "38=12")], ["3: field-not-echoed 38"]],
    ["the end of a subscription", [SUBSCRIBE, amend(SUBSCRIBE, "263=2")], []],
    ["two subscriptions with one id", [SUBSCRIBE, SUBSCRIBE], ["2: duplicate-id 262"]],
  ])("judge %s", (_, lines, problems) => {
    expect(day(venue, lines, { sparse: true }).problems).toEqual(problems);
  });

  it.each([
    ["18=x", ["A"]],
    ["18=Z", []],
    ["18=x|54=2", []],
    ["18=x|1=OTHER", []],
    ["18=x|55=SOY", []],
  ])("have a second order with %s cancel %j", (changes, canceled) => {
    const [order, ack, second] = framed(venue, [ORDER, ACK, amend(ORDER, `11=B|${changes}`)]).map((bytes) => {
      const result = venue.decode(bytes);
      return result.ok ? result.message : result.partial!;
    });
    const blotter = new Blotter();
    const channel = blotter.channel(venue);
    blotter.take(channel, "client", order!);
    blotter.take(channel, "venue", ack!);
    expect(blotter.try(channel, second!).cancels.map(({ clOrdId }) => clOrdId)).toEqual(canceled);
  });
});
