import { describe, expect, it } from "vitest";
import { diffDictionaries } from "../../generator/analysis/diff/index.js";
import { fixModules } from "../../generator/emit/typescript/fix/modules.js";
import { printBare } from "../../generator/emit/typescript/print-bare.js";
import { hoverTexts } from "../../generator/emit/typescript/fix/hover.js";
import { loadDictionary } from "../../generator/index.js";
import { compileFix, loadFix, writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { day, framed } from "./day.js";

const scratch = scratchFolders();
const optional = (...names: string[]) => Object.fromEntries(names.map((name) => [name, "optional"]));
const TERMS = optional(
  "ClOrdID",
  "Account",
  "Symbol",
  "Side",
  "OrderQty",
  "OrdType",
  "Price",
  "ExecInst",
  "TimeInForce",
);
const MESSAGES = {
  Logon: { fields: { Purge: "optional" } },
  Order: {
    type: "D",
    from: "client",
    fields: { ...TERMS, ExpireDate: "optional", NoLegs: { fields: optional("LegSymbol", "LegRefID") } },
  },
  Replace: { type: "G", from: "client", fields: { ...TERMS, OrigClOrdID: "optional" } },
  Cancel: { type: "F", from: "client", fields: optional("ClOrdID", "OrigClOrdID", "Account", "Purge") },
  Report: {
    type: "8",
    from: "venue",
    fields: {
      ...TERMS,
      ...optional("OrigClOrdID", "OrderID", "ExecID", "ExecType", "OrdStatus", "CumQty", "LastQty", "LastPx"),
    },
  },
  Deal: {
    type: "U1",
    from: "venue",
    fields: {
      ...optional("TrdMatchID", "SecondaryExecID", "Purge", "Price", "OrderQty"),
      NoSides: { fields: optional("Side", "Account") },
    },
  },
};

/** A small venue with these rules over it. */
function venueWith(orders: object, ofMessages: Record<string, object> = {}, more: object = {}): string {
  const messages = Object.fromEntries(Object.entries(ofMessages).map(([name, rules]) => [name, { orders: rules }]));
  return writeFiles(scratch(), {
    "over.json": { extends: "./base.json", orders, messages, ...more },
    "base.json": { extends: "venuec:fix44", fields: { Purge: { tag: 9001, type: "Boolean" } }, messages: MESSAGES },
  });
}

const problemsOf = async (path: string, ...lines: string[]) => day((await compileFix(path)).venue, lines).problems;
const ORDER = "> D|11=A|1=X|55=S|54=1|38=100|40=2|44=10";
const ACK = "< 8|11=A|37=1|17=E|150=0|39=0|38=100|14=0";

describe("rules with history", () => {
  it("let a field change from one value to another only", async () => {
    const path = venueWith(
      {},
      { Replace: { refersTo: { mayChange: [{ OrdType: { from: "Limit", to: "Market" } }] } } },
    );
    expect(await problemsOf(path, ORDER, "> G|11=B|41=A|40=1", "> G|11=C|41=B|40=2")).toEqual(["3: field-changed 40"]);
  });

  it("compare with the order and with today", async () => {
    const path = venueWith(
      { day: { timeZone: "America/Chicago", start: "17:00" } },
      {
        Order: { rules: [{ if: { ExpireDate: { present: true } }, must: { ExpireDate: { min: { today: true } } } }] },
        Replace: { rules: [{ must: { OrderQty: { max: { order: "OrderQty" } } } }] },
      },
    );
    expect(await problemsOf(path, `${ORDER}|432=20260302`, "> G|11=B|41=A|38=101")).toEqual(["2: order-rule 38"]);
    expect(await problemsOf(path, `${ORDER}|432=20260302|52=20260302-23:00:00`)).toEqual(["1: order-rule 432"]);
  });

  it("keep ids unique across fields, or among open orders", async () => {
    const pooled = venueWith({ unique: { ClOrdID: "ever", LegRefID: { within: "ever", with: "ClOrdID" } } });
    expect(await problemsOf(pooled, ORDER, "> D|11=B|555=1|600=S|654=A|52=20270101-00:00:00")).toEqual([
      "2: duplicate-id 654",
    ]);
    const open = venueWith({ unique: { ClOrdID: "open", OrderID: "day" } });
    expect(await problemsOf(open, ORDER, ACK, ORDER)).toEqual(["3: duplicate-id 11"]);
    const canceled = "< 8|11=A|37=1|17=F|150=4|39=4|38=100|14=0";
    expect(await problemsOf(open, ORDER, canceled, ORDER, ACK.replace("37=1", "37=2"))).toEqual([]);
    expect(await problemsOf(open, ORDER, ACK, ORDER.replace("A", "B"), "< 8|11=B|37=1|17=F|150=0|39=0")).toEqual([
      "4: duplicate-id 37",
    ]);
  });

  it("read trades from a message of the venue's own", async () => {
    const trade = {
      id: "TrdMatchID",
      quantity: "OrderQty",
      price: "Price",
      refersBy: { SecondaryExecID: "TrdMatchID" },
      ourSide: { Account: "US" },
    };
    const { venue } = await compileFix(venueWith({}, { Deal: { role: "tradeReport", bust: { Purge: true }, trade } }));
    const deal = (id: string) => `< U1|880=${id}|44=10|38=5|552=2|54=1|1=THEM|54=2|1=US`;
    expect(day(venue, [deal("M1"), deal("M2"), "< U1|880=M3|527=M1|9001=Y"]).trades).toEqual(["M2 2 5@10"]);
  });

  it("tell a simulator what a request cancels, and what an order means", async () => {
    const { venue } = await compileFix(
      venueWith(
        {
          immediate: { OrdType: "Stop" },
          cancelOnDisconnect: { logon: { Purge: true }, order: { not: { TimeInForce: "GoodTillCancel" } } },
        },
        {
          Cancel: { massCancel: { if: { Purge: true }, same: ["Account"] } },
          Order: { cancelsEarlier: { if: { ExecInst: "Held" }, same: ["Side"] } },
        },
      ),
    );
    const other = (line: string) => line.replace("11=A", "11=B").replace("=1|17=E", "=2|17=F");
    const lines = [
      ORDER,
      ACK,
      "> D|11=B|1=Y|54=2|40=3|59=1",
      other(ACK),
      "> F|11=M|1=Y|9001=Y",
      "> D|11=C|54=1|18=5",
      "> A|98=0|108=30|9001=Y",
      "> A|98=0|108=30",
    ];
    const messages = framed(venue, lines).map((bytes) => venue.decode(bytes).message);
    const { blotter } = day(venue, []);
    const channel = blotter.channel(venue);
    messages.slice(0, 4).forEach((message, at) => blotter.take(channel, at % 2 === 0 ? "client" : "venue", message));
    const swept = messages
      .slice(4, 6)
      .map((message) => blotter.try(channel, message).cancels.map(({ clOrdId }) => clOrdId));
    expect(swept).toEqual([["B"], ["A"]]);
    expect(blotter.orders.map((order) => blotter.meaningsOf(order))).toMatchObject([
      { immediate: false, cancelOnDisconnect: true, overnight: false },
      { immediate: true, cancelOnDisconnect: false, overnight: true },
    ]);
    expect(messages.slice(6).map((logon) => blotter.cancelsOnDisconnect(channel, logon))).toEqual([true, false]);
  });

  it("are in hover text", () => {
    const { dictionary } = loadFix(
      venueWith({ unique: { ClOrdID: "week" } }, { Order: { immediate: { OrdType: "Stop" } } }),
    );
    const [clOrdId] = hoverTexts(dictionary.messages.find(({ name }) => name === "Order")!).values();
    expect(clOrdId).toContain("Must be unique within the week.");
    expect(JSON.stringify(fixModules(dictionary).get("messages/Order.ts"))).toContain(
      "is canceled when OrdType (40) is Stop (3).",
    );
    expect(printBare(fixModules(dictionary).get("orders.ts")!)).toContain(
      'immediate: (message) => message.ordType === "3"',
    );
  });

  it("are compared by structure, so that a new name is no new rule", () => {
    const fixed = (...same: string[]) => ({ Replace: { refersTo: { same } } });
    const before = loadFix(venueWith({}, fixed("Side", "Price"))).dictionary;
    const after = loadFix(
      venueWith({}, fixed("Direction", "Account"), { fields: { Direction: { tag: 54 } } }),
    ).dictionary;
    expect(diffDictionaries(before, after).filter(({ kind }) => kind.startsWith("rule"))).toMatchObject([
      { kind: "rule-added", tag: 1, breaking: true, message: "New rule: Account (1) must be that of the order" },
      { kind: "rule-removed", tag: 44, breaking: false },
    ]);
  });

  it.each([
    [{ unique: { ClOrdId: "day" } }, {}, "There is no field ClOrdId."],
    [{ day: { timeZone: "Mars/Olympus" } }, {}, 'There is no time zone "Mars/Olympus".'],
    [
      {},
      { Order: { echoes: ["Side"] } },
      '"echoes" is for a message whose role is report or cancelReject, and that of Order is order.',
    ],
    [{}, { Report: { echoes: ["CumQty"] } }, "CumQty is not a field of this dictionary's orders."],
    [{}, { Order: { today: ["Price"] } }, "Price is neither a date nor a timestamp."],
    [
      { fill: { LastQty: { max: { order: "OrderQty" } } } },
      {},
      '"order" needs history, so its rule belongs under the message\'s "orders".',
    ],
  ])("name their fault: %j %j", (orders, ofMessages, message) => {
    expect(loadDictionary(venueWith(orders, ofMessages)).diagnostics).toMatchObject([{ message }]);
  });
});
