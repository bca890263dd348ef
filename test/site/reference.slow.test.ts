import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { applyChanges } from "../../generator/emit/output.js";
import { planSite } from "../../generator/tools/site/site-output.js";
import { emitSite } from "../../generator/tools/site/site.js";
import { writeFiles } from "../support/compile.js";
import { lacksProgram, root, scratchFolders } from "../support/environment.js";
import { browsing, search } from "./browsing.js";
import { linkFaults, load } from "./build-site.js";
import { acme, bolt, prices, trades } from "./dictionaries.js";

const scratch = scratchFolders();

const cork = {
  format: 1,
  extends: "venuec:fix44",
  session: { unknownTags: { client: "keep" }, heartbeat: { maxTestRequests: 2 } },
  header: { OnBehalfOfCompID: "required" },
  orders: {
    unique: { ClOrdID: "day", ExecID: "day" },
    immediate: { TimeInForce: "ImmediateOrCancel" },
    notes: "Orders end at noon.",
  },
  fields: { Liquidity: { tag: 7928, type: "String" } },
  messages: {
    ExecutionReport: {
      type: "8",
      from: "venue",
      fields: { ExecID: "required", LeavesQty: "required", CumQty: "required" },
      rules: [{ must: { LeavesQty: { max: "9" } }, doc: "Small orders only." }],
    },
    OrderCancelReject: {
      type: "9",
      from: "venue",
      fields: { ClOrdID: "required", Side: { doc: "That of the refused request." } },
    },
    NewOrderSingle: {
      type: "D",
      from: "client",
      rules: [{ must: { OnBehalfOfCompID: { not: "NOBODY" } }, at: "ClOrdID" }],
      fields: {
        ClOrdID: { required: true, charset: "A-Z0-9", doc: "Echoed on every report." },
        OrdType: { required: true, values: ["Limit", "Stop"] },
        Side: { required: true, values: ["Buy", "Sell"] },
        TimeInForce: { values: ["GoodTillCancel", "ImmediateOrCancel"] },
        ExecInst: { values: ["f"] },
        Liquidity: { doc: "SELF for a self-trade." },
        Account: { pattern: { matches: "0*[1-9][0-9]?", means: "a number from 1 to 99" }, example: "7" },
        Text: {
          required: {
            any: [
              { OrdType: "Stop", Side: "Sell" },
              { TimeInForce: "GoodTillCancel", Account: { present: true } },
            ],
          },
        },
      },
    },
  },
};

const fields = {
  8: "BeginString",
  9: "BodyLength",
  35: "MsgType",
  49: "SenderCompID",
  56: "TargetCompID",
  10: "CheckSum",
};
const XML = `<fix major="4" minor="4">
  <header>${["BeginString", "BodyLength", "MsgType", "SenderCompID", "TargetCompID"].map((name) => `<field name="${name}" required="Y"/>`).join("")}</header>
  <trailer><field name="CheckSum" required="Y"/></trailer>
  <messages><message name="NewOrderSingle" msgtype="D" msgcat="app">
    <field name="OrdType" required="Y"/><field name="OrderQty" required="N"/><field name="Price" required="N"/><field name="Routed" required="N"/>
  </message></messages>
  <fields>
    ${Object.entries(fields)
      .map(([tag, name]) => `<field number="${tag}" name="${name}" type="STRING"/>`)
      .join("")}
    <field number="38" name="OrderQty" type="QTY"/><field number="44" name="Price" type="PRICE"/>
    <field number="40" name="OrdType" type="CHAR"><value enum="2" description="LIMIT"/></field>
    <field number="6000" name="Routed" type="BOOLEAN"><value enum="Y" description="SMART"/><value enum="N" description="DIRECT"/></field>
  </fields>
</fix>`;

let files: ReadonlyMap<string, string>;

async function writeReference() {
  const folder = scratch();
  const sources = {
    "acme.json": acme,
    "bolt.json": bolt,
    "cork.json": cork,
    "plain.xml": XML,
    "prices.json": prices,
    "trades.json": trades,
  };
  const dictionaries = Object.entries(sources).map(([name, source]) => load(writeFiles(folder, { [name]: source })));
  ({ files } = await emitSite(dictionaries, { packageRoot: root, isBuiltIn: ({ id }) => id === "acme" }));
  applyChanges(planSite(join(folder, "site"), files));
  return join(folder, "site");
}

describe.skipIf(lacksProgram("chromium"))("the reference in Chromium", () => {
  const { open } = browsing(writeReference);

  /** What a reader sees once every fold is open, without the capitals that the style gives some labels. */
  async function page(path: string): Promise<string> {
    const tab = await open(path);
    await tab.addStyleTag({ content: "* { text-transform: none !important }" });
    await tab.evaluate(() => document.querySelectorAll("details").forEach((fold) => (fold.open = true)));
    return (await tab.innerText("body")).replace(/\s+/g, " ");
  }

  describe("search", () => {
    async function found(query: string, here: string): Promise<string[]> {
      const tab = await open(`venues/${here}/index.html`);
      await search(tab, query);
      return tab.locator("#results [role=option]").evaluateAll((options) =>
        options.map((option) =>
          ["code", "b", ":scope > small"]
            .map((part) => option.querySelector(part)?.textContent ?? "")
            .join(" ")
            .trim(),
        ),
      );
    }

    it.each([
      ...["7928", "Tag 7928", "tag7928", "#7928", "self trade", "self-trade"].map((query) => [
        query,
        "acme",
        "7928 SelfTradeType acme",
      ]),
      ...["clordid", "client order id"].map((query) => [query, "acme", "11 ClOrdID acme"]),
      ...["54=2", "54 2", "side=sell", "side sell", "sell"].map((query) => [query, "acme", "54=2 Sell acme"]),
      ...["bolt price", "bolt tag 44", "44=1 bolt"].map((query) => [query, "acme", "44 Price bolt"]),
      ...["Price (44)", "44=10.5"].map((query) => [query, "acme", "44 Price acme"]),
      ...["35=D", "D"].map((query) => [query, "acme", "35=D NewOrderSingle acme"]),
      ["35=d", "acme", "35=d SecurityDefinition acme"],
      ["urgancy", "acme", "7928 Urgency bolt"],
      ["bolt", "acme", "Bolt order entry bolt"],
      ["oldest", "acme", "7928=O CancelOldest acme"],
      ["T", "acme", "T Trade trades"],
      ["quantity", "trades", "Quantity trades"],
      ["bought", "acme", "B Bought trades"],
      ["Q size", "acme", "Size prices"],
      ["IOC", "cork", "59=3 ImmediateOrCancel cork"],
      ["GOOD_TILL_CANCEL", "cork", "59=1 GoodTillCancel cork"],
      ["self-trade", "cork", "7928 Liquidity cork"],
      ["7928=N", "cork", "7928 Liquidity cork"],
      ["7928=N cork", "acme", "7928 Liquidity cork"],
      ["40=1", "cork", "40=1 Not a value of OrdType here cork"],
      ["market", "cork", "40=1 Not a value of OrdType here cork"],
      ["IOC", "bolt", "59 No such tag here bolt"],
      ["noon", "cork", "Session rules cork"],
      ["44", "cork", "44 No such tag here cork"],
    ])("answers %s, asked at %s, with %s", async (query, here, first) => {
      expect((await found(query, here))[0]).toBe(first);
    });

    it("finds a venue's session rules, and keeps to the venue that is named", async () => {
      expect((await found("cork heartbeat", "acme")).slice(0, 2)).toEqual(["35=0 Heartbeat cork", "Heartbeats cork"]);
      expect((await found("cork side", "acme")).filter((result) => !result.endsWith("cork"))).toEqual([]);
    });

    it("offers no value in another letter case, and nothing for nonsense", async () => {
      expect(await found("18=F", "cork")).toEqual(["18=F Not a value of ExecInst here cork"]);
      expect(await found("zzyzx quux", "cork")).toEqual([]);
    });
  });

  describe("the reference pages", () => {
    it("have no dead link", () => {
      expect(linkFaults(files)).toEqual([]);
    });

    it("give a field all that its messages say of it, and MsgType its names", async () => {
      expect(await page("venues/cork/fields/11.html")).toMatch(
        /Echoed on every report\..*Must have only capital letters and digits/,
      );
      expect(await page("venues/cork/fields.html")).toContain("SELF for a self-trade.");
      expect(await page("venues/acme/fields/11.html")).toContain("Not checked Unique for the day.");
      expect(await page("venues/acme/fields/40.html")).toContain(
        "Price (44) is required when OrdType (40) is Limit (2). In NewOrderSingle.",
      );
      expect(await page("venues/acme/fields/35.html")).toContain("D NewOrderSingle Enters an order.");
    });

    it("do not pass off what one message says of a field as its meaning", async () => {
      expect(await page("venues/cork/fields/54.html")).toMatch(
        /Tag 54 Char Values.*OrderCancelReject.*That of the refused request/,
      );
      expect(await page("venues/cork/fields.html")).toContain("In OrderCancelReject: That of the refused request.");
    });

    it("give a field its own rules, those with history too, and set apart what a message means", async () => {
      const order = await page("venues/cork/layouts/NewOrderSingle.html");
      expect(order).toContain("Echoed on every report. Must be unique within the trading day. Must have only");
      expect(await page("venues/cork/layouts/ExecutionReport.html")).toMatch(
        /Must be unique within the trading day.*Must be at most 9\. Small orders only/,
      );
      expect(order).toContain("Must be a number from 1 to 99.");
      expect(order).toMatch(/Rules OnBehalfOfCompID \(115\) must not be NOBODY/);
      expect(order).toMatch(
        /span messages.*ClOrdID \(11\) must be unique.*What it means for orders and trades What does not trade at once/,
      );
    });

    it("set a long rule out as a list", async () => {
      expect(await page("venues/cork/layouts/NewOrderSingle.html")).toContain(
        "Required when any of these holds: OrdType (40) is Stop (3) and Side (54) is Sell (2) TimeInForce (59) is",
      );
    });

    it("give every session rule in force, and mark our defaults", async () => {
      const text = await page("venues/cork/session.html");
      expect(text).toContain("A TestRequest is due after 1.2 intervals of silence. Our default");
      expect(text).toMatch(/after 2 unanswered TestRequests\. (?!Our default)/);
      expect(text).toContain("An unknown tag from the venue makes the message invalid. Our default");
      expect(text).toContain("Text is encoded as Latin-1. Our default");
      expect(text).not.toContain("2.4 intervals");
    });

    it("compare headers too, with notes, and say what becomes of a tag that is not listed", async () => {
      const text = await page("compare/35-D.html");
      expect(text).toMatch(/OnBehalfOfCompID 115 · header Differs Optional .{0,40}Required/);
      expect(text).toMatch(
        /Price 44 Differs Conditional.*1 note.*The table calls it optional\. Required Not listed: tolerated Optional/,
      );
      expect(text).toMatch(/Account 1 Differs Not listed: refused by default/);
    });

    it("say of a QuickFIX dictionary what its XML says, and no more", async () => {
      const order = await page("venues/plain/layouts/NewOrderSingle.html");
      expect(order).toContain("Y Smart N Direct");
      expect(order).toContain("|40=2|38=100|44=101.25|");
      expect(await page("venues/plain/fields/6000.html")).toContain("Y Smart N Direct");
      for (const path of [...files.keys()].filter((each) => /plain\/.*html/.test(each)))
        expect(await page(path), path).not.toMatch(/Both ways|Never/);
    });

    it("give the columns of a record's fields, and of every entry", async () => {
      expect(await page("venues/prices/fields.html")).toContain("Quote 13–14, 15–16, 17–18");
      expect(await page("venues/prices/layouts/Quote.html")).toMatch(
        /Moves\[0\].*Its entries are at 13–14, 15–16, 17–18\./,
      );
    });

    it("say which dictionaries are unofficial, and what the labels mean", async () => {
      const saying = [];
      for (const path of ["index.html", "venues/acme/index.html", "venues/bolt/index.html"])
        saying.push((await page(path)).includes("unofficial"));
      expect(saying).toEqual([true, true, false]);
      expect(await page("about.html")).toMatch(
        /Not checked The venue has this rule.*Erratum The specification is garbled/,
      );
    });
  });
});
