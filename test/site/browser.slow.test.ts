import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { describe, expect, it, onTestFinished } from "vitest";
import { lacksProgram, scratchFolders } from "../support/environment.js";
import { frame } from "../support/wire.js";
import { browsing, search, texts, verdict } from "./browsing.js";
import { writeSite } from "./build-site.js";
import { TRAP, acme, bolt, trades, trapFix, trapRecords } from "./dictionaries.js";

const scratch = scratchFolders();

const ORDER = "venues/acme/layouts/NewOrderSingle.html";
const HEADER = "49=ME|56=ACME|34=2|52=20260302-14:30:00";

describe.skipIf(lacksProgram("chromium"))("the site in Chromium", () => {
  const { site, newPage, open } = browsing(() => writeSite(scratch(), { acme, bolt, trades, trapFix, trapRecords }));

  describe("without JavaScript", () => {
    it("leads from the front page to a message, a field and back to its row", async () => {
      const page = await open("index.html", { javaScriptEnabled: false });
      expect(await page.locator("#search").isVisible()).toBe(false);
      await page.getByRole("link", { name: "Acme order entry" }).click();
      await page.getByRole("main").getByRole("link", { name: "NewOrderSingle" }).click();
      expect(await texts(page, "main .badge")).toEqual(["35=D", "Client → venue"]);
      expect(await texts(page, "main tbody tr")).toEqual([
        expect.stringMatching(/^115 OnBehalfOfCompID .*Optional .*In the header\.$/),
        expect.stringMatching(/^11 ClOrdID .*Required .*at most 12 characters\. NOT CHECKED Unique for the day\.$/),
        expect.stringMatching(/^453 NoPartyIDs parties · group Optional/),
        expect.stringMatching(/^448 In NoPartyIDs, PartyID .*Required/),
        expect.stringMatching(/^452 In NoPartyIDs, PartyRole .*Required .*1 ExecutingFirm 3 ClientId$/),
        expect.stringMatching(/^40 OrdType .*Required .*1 Market 2 Limit$/),
        expect.stringMatching(
          /^44 Price .*Conditional .*Required when OrdType \(40\) is Limit \(2\)\. ERRATUM The table/,
        ),
        expect.stringMatching(/^54 Side .*Required .*1 Buy 2 Sell$/),
        expect.stringMatching(/^7928 SelfTradeType .*Optional N CancelNewest O CancelOldest$/),
        expect.stringMatching(/^58 Text .*Optional/),
      ]);
      expect(await texts(page, ".rules li")).toEqual(["Price (44) is required when OrdType (40) is Limit (2)."]);

      await page.getByRole("link", { name: "Side", exact: true }).click();
      expect(await texts(page, ".listing tbody tr")).toEqual(["1 Buy", "2 Sell"]);
      await page.getByRole("main").getByRole("link", { name: "NewOrderSingle" }).click();
      expect(await texts(page, ":target .tag")).toEqual(["54"]);
    });
  });

  describe("pages", () => {
    it("give the session's rules, and who may send what", async () => {
      const page = await open("venues/acme/session.html");
      expect(await texts(page, "dd")).toEqual(
        expect.arrayContaining([
          "The interval is at least 5 seconds.",
          "The interval is at most 60 seconds.",
          "A Logon may not reset the sequence numbers.",
          "The client may send 10 application messages in 1 second.",
        ]),
      );
      expect(await texts(page, ".note")).toEqual(["NOT CHECKED Logon opens at 07:00."]);
      expect(await texts(page, "tbody tr")).toContain("1 TestRequest Never TestRequest");
    });

    it("draw each field of a record under its columns, over the line's end too", async () => {
      const page = await open("venues/trades/layouts/Trade.html");
      const drawn = await page.$$eval(".blocks a", (blocks) =>
        blocks.map((block) => {
          const ticks = [...block.parentElement!.previousElementSibling!.children];
          const { left, right } = block.getBoundingClientRect();
          const over = ticks
            .map((tick) => tick.getBoundingClientRect())
            .map(({ x, width }) => left < x + width / 2 && x + width / 2 < right);
          const first = Number(ticks[0]!.textContent);
          return `${first + over.indexOf(true)}-${first + over.lastIndexOf(true)} ${block.lastChild!.textContent}`;
        }),
      );
      expect(drawn).toEqual([
        "1-1 Type",
        "2-2 Direction",
        "3-7 Quantity",
        "8-11 Pin",
        "12-37 ",
        "38-40 Account",
        "41-45 Account",
      ]);
      expect(await page.locator('.blocks a[title^="Account"] span').allTextContents()).toEqual(["ABC", "DEFGH"]);
      expect(await texts(page, ".legend")).toEqual(["1 Type 2 Direction 38–45 Account"]);
    });

    it("set venues side by side, and keep apart their own uses of one tag", async () => {
      const page = await open(ORDER);
      await page.getByRole("link", { name: "At other venues" }).click();
      await page.waitForURL(/compare/);
      expect(await texts(page, "tbody tr")).toEqual(
        expect.arrayContaining(
          [
            "Price 44 Differs Conditional Required when OrdType (40) is Limit (2). 1 note Required",
            "Side 54 Differs Required 1 Buy 2 Sell Optional 1 Buy",
            "SelfTradeType 7928 Differs Optional N CancelNewest O CancelOldest The tag has another place or name here",
          ].map((row) => expect.stringContaining(row)),
        ),
      );
      await page.getByLabel("acme").uncheck();
      await page.getByLabel("trapFix").uncheck();
      const shown = async () => (await texts(page, "tbody tr:visible th")).filter((text) => !text.includes("header"));
      expect(await shown()).toEqual(["ClOrdID 11", "Price 44", "Side 54", "Urgency 7928"]);
      await page.getByLabel("acme").check();
      await page.getByLabel("Only the rows that differ").check();
      expect(page.url()).toMatch(/#first=acme&venues=acme,bolt&rows=differing$/);
      await page.reload();
      expect(await texts(page, "thead a:visible")).toEqual(["acme", "bolt"]);
      const rows = await texts(page, "tbody tr:visible th");
      expect([rows.includes("Side 54 Differs"), rows.filter((text) => !text.endsWith("Differs"))]).toEqual([true, []]);
    });

    it("copy an example as shown, or with SOH", async () => {
      const page = await open(ORDER);
      const copied = async (name: string) => {
        const button = (await page.getByRole("button", { name }).elementHandle())!;
        await button.click();
        await page.waitForFunction((pressed) => pressed.textContent === "Copied", button);
        return page.evaluate(() => navigator.clipboard.readText());
      };
      const shown = await copied("Copy the wire example");
      const body = /^8=FIX\.4\.4\|9=\d+\|(35=D\|.*)10=\d{3}\|$/.exec(shown)![1]!;
      expect(await copied("Copy with SOH")).toBe(Buffer.from(frame(body)).toString("latin1"));
      expect(await copied("Copy the TypeScript")).toMatch(/^import .*\n\nconst message = new NewOrderSingle\(/s);
    });

    it("follow the system's theme until one is chosen, and print in light", async () => {
      const page = await open(ORDER, { colorScheme: "dark" });
      const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      const WHITE = "rgb(255, 255, 255)";
      expect(await background()).not.toBe(WHITE);
      await page.emulateMedia({ media: "print" });
      expect([await background(), await page.locator("#search").isVisible()]).toEqual([WHITE, false]);
      await page.emulateMedia({ media: "screen" });
      await page.getByRole("button", { name: "Dark theme", pressed: true }).click();
      await page.goto(`${site.base}index.html`);
      expect(await background()).toBe(WHITE);
    });

    it("work from a server, under any path", async () => {
      const types: Record<string, string> = { html: "text/html", css: "text/css", js: "text/javascript" };
      const server = createServer(({ url }, response) => {
        response.setHeader("content-type", types[url!.split(".").at(-1)!]!);
        response.end(readFileSync(join(site.folder, url!.replace("/team/fix/", ""))));
      });
      await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
      const root = `http://127.0.0.1:${(server.address() as AddressInfo).port}/team/fix/`;
      const page = await newPage({}, root);
      onTestFinished(() => page.close().then(() => void server.close()));
      await page.goto(root + ORDER);
      expect(await search(page, "7928")).toContain("7928 Urgency field bolt");
      await page.goto(root + ORDER);
      await page.getByRole("link", { name: "Decode", exact: true }).click();
      expect(await verdict(page)).toBe("1 message, no problems.");
    });
  });

  describe("search", () => {
    it("works from the keyboard alone, and puts this venue first", async () => {
      const page = await open("venues/bolt/index.html");
      await page.keyboard.press("/");
      await page.keyboard.type("44");
      await page.waitForSelector("[role=option]");
      expect((await texts(page, "#results a")).slice(0, 2)).toEqual(["44 Price field bolt", "44 Price field acme"]);
      await page.keyboard.press("ArrowDown");
      expect(await page.getAttribute("#search", "aria-activedescendant")).toBe("result-1");
      await page.keyboard.press("Enter");
      await page.waitForURL(`${site.base}venues/acme/fields/44.html`);
    });

    it("hands the focus on at Tab, also from a list that scrolls", async () => {
      const page = await open("index.html");
      expect((await search(page, "id")).length).toBeGreaterThan(20);
      await page.keyboard.press("Tab");
      expect(await texts(page, ":focus")).toEqual(["Compare"]);
    });

    it("leads to the row of a value", async () => {
      const page = await open("index.html");
      await search(page, "CancelOldest");
      await page.getByRole("option").first().click();
      await page.waitForURL(/7928/);
      expect(await texts(page, ":target")).toEqual(["O CancelOldest"]);
    });
  });

  describe("names and docs that hold markup, quotes, {{ and */", () => {
    const isIntact = (page: Page) =>
      page.evaluate(() => !("sprung" in globalThis) && !document.querySelector("img, script:not([src])"));
    const prose = (where: string) => [where, `${where} note`, `${where} erratum`];

    it("are shown as text on every kind of page", async () => {
      const order = readdirSync(join(site.folder, "venues/trapFix/layouts")).find((name) => name.startsWith("Order"));
      const shown = {
        "index.html": ["Title", "Venue", "Records"],
        "venues/trapFix/index.html": ["Title", "Version", "Message", ...prose("Venue")],
        "venues/trapFix/session.html": prose("Session"),
        "venues/trapFix/fields.html": ["Name", "Field"],
        "venues/trapFix/fields/9001.html": ["Name", ...prose("Field")],
        [`venues/trapFix/layouts/${order}`]: ["Name", ...prose("Message"), ...prose("Member")],
        "venues/trapRecords/layouts/Line.html": [...prose("Record"), ...prose("Column")],
        "venues/trapRecords/fields.html": ["Column"],
        "compare/35-D.html": ["Name"],
        "decoder.html": ["Title"],
      };
      for (const [path, labels] of Object.entries(shown)) {
        const page = await open(path);
        const text = await page.textContent("main");
        for (const label of labels) expect(text, path).toContain(`${label} ${TRAP}`);
        expect(await isIntact(page), path).toBe(true);
      }
    });

    it("are shown as text in search results and in the decoder", async () => {
      const page = await open("index.html");
      expect((await search(page, "9001"))[0]).toBe(`9001 Name ${TRAP} field trapFix`);
      expect(await isIntact(page)).toBe(true);
      await page.goto(`${site.base}decoder.html#venue=trapFix`);
      await page.fill("#input", Buffer.from(frame(`35=D|${HEADER}|9001=${TRAP}|58=${TRAP}`)).toString("latin1"));
      expect(await verdict(page)).toBe("1 message, no problems.");
      expect(await texts(page, "tbody tr")).toContainEqual(expect.stringContaining(`9001 Name ${TRAP} ${TRAP}`));
      expect(await isIntact(page)).toBe(true);
    });
  });
});
