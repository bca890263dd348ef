import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { lacksProgram, scratchFolders } from "../support/environment.js";
import { frame, show } from "../support/wire.js";
import { browsing, search, texts, verdict } from "./browsing.js";
import { writeSite } from "./build-site.js";
import { acme, bolt, desk, prices, trades } from "./dictionaries.js";

const scratch = scratchFolders();

const HEADER = "49=ME|56=ACME|34=2|52=20260302-14:30:00";
const sent = (type: string, at: string, body: string) =>
  show(frame(`35=${type}|49=ME|56=DESK|34=1|52=20260302-${at}|${body}`));
const received = (type: string, at: string, body: string) =>
  show(frame(`35=${type}|49=DESK|56=ME|34=1|52=20260302-${at}|${body}`));

const feed = { format: 1, extends: "venuec:equiduct-itchmd" };
/** Takes any line whose type it does not know. */
const spare = {
  format: 1,
  protocol: "records",
  typeAt: { from: 1, to: 1 },
  records: {
    Known: { type: "2", fields: { Count: { from: 2, to: 3, type: "integer" }, Rest: { from: 4, to: 99 } } },
    Other: { otherTypes: true, fields: { Code: { from: 1, to: 1 }, Rest: { from: 2, to: 99 } } },
  },
};

const LOGON = sent("A", "09:00:00", "98=0|108=30|554=hunter2");
const DAY = [
  LOGON,
  received("A", "09:00:00", "98=0|108=30"),
  sent("D", "09:01:00", "11=A1|55=ACME|54=1|38=100|44=10.5"),
  received("8", "09:01:01", "37=O1|11=A1|17=E1|150=0|39=0|14=0|151=100"),
  sent("D", "09:02:00", "11=B2|55=BOLT|54=2|38=50|44=7"),
  received("8", "09:02:01", "37=O2|11=B2|17=E2|150=8|39=8|14=0|151=0|58=Not shortable"),
  received("8", "09:03:00", "37=O1|11=A1|17=E3|150=F|39=1|32=30|31=10.5|14=30|151=70"),
  sent("D", "09:04:00", "11=C3|55=ACME|54=9|38=1|44=1"),
  received("3", "09:04:01", "45=5|371=54|372=D|58=Bad side"),
].join("\n");
const DAY_VERDICT = "9 messages, 1 with problems, 2 rejections.";

describe.skipIf(lacksProgram("chromium"))("the decoder", () => {
  const { site, open } = browsing(() =>
    writeSite(scratch(), { acme, bolt, desk, prices, trades, feed, spare }, ["fix42-full"]),
  );

  async function paste(venue: string, text: string): Promise<Page> {
    const page = await open("decoder.html");
    await page.selectOption("#dictionary", venue);
    await page.fill("#input", text);
    await verdict(page);
    return page;
  }

  async function openFile(page: Page, name: string, bytes: Buffer | string): Promise<void> {
    const path = join(scratch(), name);
    writeFileSync(path, bytes);
    await page.setInputFiles("#file", path);
  }

  const listed = async (page: Page) => (await verdict(page), (await texts(page, "#list .number")).map(Number));
  const chosen = async (page: Page) => Number(await page.innerText("#list [aria-selected=true] .number"));
  const choose = (page: Page, index: number) => page.click(`#line-${index}`);
  /** All that is on screen, in the address or in the browser's storage. */
  const everything = (page: Page) =>
    page.evaluate(() =>
      JSON.stringify([
        document.body.innerHTML,
        document.querySelector("textarea")!.value,
        location.href,
        sessionStorage,
        localStorage,
      ]),
    );

  describe("explains a message", () => {
    it("with its wrong fields marked, and a missing one where it belongs", async () => {
      const order = frame(`35=D|${HEADER}|11=A1|453=3|448=W|448=X|452=1|448=Y|452=7|40=2|54=9`);
      const page = await paste("acme", `09:00:01 out: ${show(order)}`);
      expect(await verdict(page)).toBe("1 message, 1 with problems.");
      expect(await texts(page, "mark")).toEqual(["452=7", "54=9"]);
      expect((await texts(page, "tbody tr")).slice(7, -1)).toEqual([
        "11 ClOrdID A1",
        "453 NoPartyIDs 3",
        "448 PartyID W",
        "452 PartyRole missing PartyRole (452) is required, in entry 1 of NoPartyIDs (453)",
        "448 PartyID X",
        "452 PartyRole 1 ExecutingFirm",
        "448 PartyID Y",
        expect.stringMatching(/^452 PartyRole 7 .*must be.*, in entry 3 of NoPartyIDs \(453\)$/),
        "40 OrdType 2 Limit",
        "44 Price missing Price (44) is required when OrdType (40) is Limit (2)",
        expect.stringMatching(/^54 Side 9 .*must be Buy \(1\) or Sell \(2\)/),
      ]);
      expect(page.url()).toBe(`${site.base}decoder.html`);
      await page.locator(".digest button", { hasText: "Side" }).click();
      expect(await texts(page, "tr:focus .tag")).toEqual(["54"]);
    });

    it.each(["latin1", "utf8"] as const)(
      "with text outside ASCII whose checksum was made over %s",
      async (encoding) => {
        const order = frame(`35=D|${HEADER}|11=A1|40=1|54=1|58=café`, "FIX.4.4", encoding);
        const page = await paste("acme", Buffer.from(order).toString(encoding));
        expect(await verdict(page)).toBe("1 message, no problems.");
        expect(await texts(page, "tbody tr")).toContain("58 Text café");
      },
    );

    it("with the dash that a mail editor put in, and without its stale checksum on request", async () => {
      const page = await paste("acme", show(frame(`35=D|${HEADER}|11=A1|40=2|44=-5|54=1`)).replace("=-5", "=–5"));
      await page.check("#ignore-framing");
      await verdict(page);
      expect(await texts(page, ".faulty")).toEqual([expect.stringMatching(/^44 Price –5 Price \(44\).*"–5"/)]);
    });

    it("and names what a Reject is about", async () => {
      const page = await paste("desk", DAY.split("\n").at(-1)!);
      expect(await texts(page, "tbody tr")).toEqual(
        expect.arrayContaining(["371 RefTagID 54 Side", "372 RefMsgType D NewOrderSingle"]),
      );
      expect(await texts(page, ".card header .badge")).toEqual(["35=3", "Rejection"]);
    });

    it("or says that there is none, or what cannot be read", async () => {
      const page = await paste("acme", "hello");
      expect(await verdict(page)).toMatch(/^No FIX message was found/);
      await page.fill("#input", `${show(frame(`35=0|${HEADER}`))}\n8=FIX.4.49=5535=049=ME`);
      expect(await verdict(page)).toBe("1 message, 1 stretch unreadable.");
      await page.fill("#find", "34=99");
      expect(await listed(page)).toEqual([2]);
    });
  });

  describe("explains a record", () => {
    it("with its wrong columns marked, its blank ones listed and its secret hidden", async () => {
      const page = await paste("trades", `TB00100\n${"TS00x82k3y9".padEnd(45)}\nX`);
      expect(await verdict(page)).toBe("3 records, 2 with problems.");
      expect(await texts(page, "#list .type")).toEqual(["T Trade", "T Trade", "X Unknown record"]);
      await choose(page, 1);
      expect(await texts(page, "mark")).toEqual(["00x82"]);
      expect(await texts(page, "tbody tr")).toEqual([
        "2 Direction S Sold",
        '3–7 Quantity 00x82 Columns 3-7: Quantity is "00x82", which is not a whole number',
        "8–11 Pin ***",
        "12–37 Filler blank",
        "38–45 Account blank",
      ]);
      expect(await everything(page)).not.toContain("k3y9");
    });

    it("with a bad sign at its own column, and a fault in a list at its entry", async () => {
      const page = await paste("prices", "20260302001\nQ00125?010  01xx03");
      await choose(page, 1);
      expect(await texts(page, "mark")).toEqual(["?", "xx"]);
      expect((await texts(page, ".faulty code"))[0]).toBe("00125");
      expect(await texts(page, ".digest li")).toEqual([
        expect.stringMatching(/^Column 7: /),
        expect.stringMatching(/^Columns 15-16: .*, in entry 2$/),
      ]);
    });

    it("and calls neither a wrong count nor a number that runs into filler sound", async () => {
      const page = await paste("prices", "20260302005\nQ00125+010");
      expect(await verdict(page)).toBe("2 records, 1 problem of the file.");
      await page.fill("#input", "20260302001\nQ00125+0105");
      expect(await verdict(page)).not.toContain("no problems");
      await choose(page, 1);
      expect(await texts(page, ".card .valid")).toEqual([]);
    });

    it("but not a damaged first line as a header", async () => {
      const page = await paste("prices", "X00125+x1x\nQ00125+010");
      expect((await texts(page, "#list .type"))[0]).toMatch(/Unknown/);
      expect(await texts(page, "tbody tr")).toEqual([]);
    });
  });

  describe("lists a log", () => {
    it("with a line for each message", async () => {
      const page = await paste("desk", DAY);
      expect(await verdict(page)).toBe(DAY_VERDICT);
      expect((await texts(page, "#list .line")).slice(2)).toEqual([
        "3 09:01:00 Client D NewOrderSingle A1 Buy 100 ACME at 10.5",
        "4 09:01:01 Venue 8 ExecutionReport A1 New",
        "5 09:02:00 Client D NewOrderSingle B2 Sell 50 BOLT at 7",
        "6 09:02:01 Venue 8 ExecutionReport B2 Rejected · Not shortable Rejection",
        "7 09:03:00 Venue 8 ExecutionReport A1 Trade · 30 at 10.5",
        "8 09:04:00 Client D NewOrderSingle C3 9 1 ACME at 1 1 problem",
        "9 09:04:01 Venue 3 Reject Of number 5 · Side · Bad side Rejection",
      ]);
    });

    it("in which a cancel names its order", async () => {
      const page = await paste("fix42-full", show(frame(`35=F|${HEADER}|11=B|41=A|55=X|54=2`, "FIX.4.2")));
      expect(await texts(page, "#list .words")).toEqual(["Of A · Sell X"]);
    });

    it("by word, field, type, sender, time and verdict", async () => {
      const page = await paste("desk", DAY);
      const finds = { a1: [3, 4, 7], "39=8": [6], "symbol=ACME 54=1": [3], "38=10": [], "32=": [7], "(": [8] };
      for (const [text, lines] of Object.entries(finds)) {
        await page.fill("#find", text);
        expect(await listed(page), text).toEqual(lines);
      }
      await page.fill("#find", "");
      await page.selectOption("#side", "Venue");
      expect(await listed(page)).toEqual([2, 4, 6, 7, 9]);
      await page.selectOption("#type", "ExecutionReport");
      await page.fill("#since", "09:02");
      expect(await listed(page)).toEqual([6, 7]);
      await page.fill("#until", "08:00");
      await page.getByRole("button", { name: "Show all" }).click();
      await page.getByLabel("Rejections").check();
      expect(await listed(page)).toEqual([6, 9]);
      await page.getByLabel("Problems", { exact: true }).check();
      expect(await listed(page)).toEqual([8]);
    });

    it("and goes from problem to problem, by the keyboard too", async () => {
      const page = await paste("desk", DAY);
      await page.getByRole("button", { name: "Next problem" }).click();
      expect(await chosen(page)).toBe(6);
      await page.focus("#list");
      const visited = [];
      for (const key of ["n", "n", "n", "p", "ArrowUp", "Home"])
        visited.push((await page.keyboard.press(key), await chosen(page)));
      expect(visited).toEqual([8, 9, 6, 9, 8, 1]);
    });

    it("and takes a Logout that answers a Logon for a rejection", async () => {
      const logout = received("5", "09:00:00", "58=Bye");
      expect(await verdict(await paste("desk", `${LOGON}\n${logout}`))).toBe("2 messages, no problems, 1 rejection.");
      expect(await verdict(await paste("desk", `${DAY}\n${logout}`))).toContain("2 rejections");
    });

    it("by order, with each one's life", async () => {
      const page = await paste("desk", DAY);
      await choose(page, 3);
      await page.getByRole("button", { name: "Its order" }).click();
      expect(await texts(page, "#list .id")).toEqual(["A1", "B2", "C3"]);
      expect((await texts(page, "#list .type")).slice(0, 2)).toEqual(["PartiallyFilled, 30 filled", "Rejected"]);
      expect(await texts(page, ".timeline button")).toEqual(["Order", "Accepted", "Fill"]);
      await page.getByRole("button", { name: "Fill" }).click();
      expect(await chosen(page)).toBe(7);
    });

    it("with a warning where only an earlier message shows the fault", async () => {
      const page = await paste("desk", `${DAY}\n${sent("D", "09:05:00", "11=A1|55=ACME|54=1|38=5|44=1")}`);
      await choose(page, 9);
      expect(await texts(page, ".card .warning")).toEqual([expect.stringMatching(/^ClOrdID \(11\).*"A1"/)]);
    });
  });

  describe("masks a secret everywhere", () => {
    const quoting = received("5", "09:00:01", "58=hunter2 is wrong");
    const logs = {
      "in a Logon, and in a Logout that quotes it": `${LOGON}\n${quoting}`,
      "where a wrap falls inside it": `> ${LOGON.replace("hunter2", "hun\n> ter2")}\n\n${quoting}`,
      "in JSON": [LOGON, quoting].map((msg) => JSON.stringify({ msg }).replaceAll("=", "\\u003d")).join("\n"),
      "in a tag of the dictionary's own": `${sent("A", "09:00:00", "98=0|108=30|9100=hunter2")}${quoting}`,
    };
    it.each(Object.entries(logs))("%s", async (_, log) => {
      const page = await paste("desk", log);
      await choose(page, 1);
      expect(await everything(page)).not.toMatch(/hun|ter2/);
      expect(await page.inputValue("#input")).toContain("58=*** is wrong");
      await page.reload();
      expect(await verdict(page)).toBe("2 messages, no problems, 1 rejection.");
    });

    it("also one that holds the separator", async () => {
      const logon = Buffer.from(frame("35=A|49=ME|56=DESK|34=1|52=20260302-09:00:00|98=0|108=30|554=hun;2=ter2"));
      expect(await everything(await paste("desk", logon.toString().replaceAll("\x01", ";")))).not.toMatch(/hun|ter2/);
    });

    it("also under a dictionary of another kind", async () => {
      for (const [venue, log] of Object.entries({ trades: LOGON, desk: "TB00100k3y9" }))
        expect(await everything(await paste(venue, log)), venue).not.toMatch(/hunter2|k3y9/);
    });

    it("also in a login that is behind a prefix, shifted or not padded, whichever dictionary fits", async () => {
      const login = `Lbob   hunter2${" ".repeat(22)}1`;
      for (const venue of ["", "desk"])
        for (const line of [`10:00:01 out: ${login}`, `23:00:01 out: ${login}`, ` ${login}`, login.replace("   ", "")])
          expect(await everything(await paste(venue, line)), line).not.toMatch(/hun|ter2/);
    });

    it("also one that is typed, once the box is left", async () => {
      const page = await paste("desk", "35=A|49=ME|56=DESK|554");
      await page.locator("#input").pressSequentially("=k3y9|");
      await verdict(page);
      expect(await page.inputValue("#input")).toBe("35=A|49=ME|56=DESK|554=k3y9|");
      await page.keyboard.press("Tab");
      expect(await everything(page)).not.toContain("k3y9");
    });
  });

  describe("chooses a dictionary", () => {
    it("by itself, for messages and for records", async () => {
      const logs = {
        desk: DAY,
        acme: show(frame(`35=D|${HEADER}|11=A|40=1|54=1`)),
        trades: "TB00100",
        prices: "20260302001\nQ00125+010",
      };
      const page = await open("decoder.html");
      for (const [id, log] of Object.entries(logs)) {
        await page.fill("#input", log);
        await verdict(page);
        expect(await page.innerText("#suggestion")).toBe(`Read as ${id}, which fits best.`);
      }
    });

    it("or says which one fits, if another was chosen", async () => {
      const page = await paste("bolt", DAY);
      await page.getByRole("button", { name: "Use desk" }).click();
      expect([await verdict(page), await page.innerText("#suggestion")]).toEqual([DAY_VERDICT, ""]);
    });

    it("or the standard, for another venue's log, but not for one that names its venue", async () => {
      const orderTo = (target: string) =>
        show(
          frame(
            `35=D|49=ME|56=${target}|34=2|52=20260302-14:30:00|11=A|21=1|55=X|54=2|60=20260302-14:30:00|38=1|40=1|5999=own`,
            "FIX.4.2",
          ),
        );
      const page = await paste("", orderTo("ELSEWHERE"));
      expect(await verdict(page)).toBe("1 message, no problems.");
      expect(await page.innerText("#suggestion")).toMatch(/^Read as fix42-full, the plain standard/);
      expect(await texts(page, "tbody tr")).toContain("54 Side 2 Sell");
      expect(await page.locator("#output a").count()).toBe(0);
      await page.fill("#input", orderTo("BOLT"));
      expect(await verdict(page)).toBe("1 message, 1 with problems.");
      expect(await page.innerText("#suggestion")).toMatch(/^Read as bolt,/);
    });

    it("or admits that none fits", async () => {
      const page = await paste("", `${show(frame("35=0|52=20260302-14:30:00"))}\n`.repeat(5));
      expect(await page.innerText("#suggestion")).toMatch(/but no dictionary here fits it well\.$/);
    });

    it("or takes that of the page that led to it", async () => {
      const page = await open("venues/bolt/index.html");
      await page.getByRole("link", { name: "Decoder" }).click();
      await page.waitForURL(/decoder/);
      expect(await page.inputValue("#dictionary")).toBe("bolt");
    });

    it("and shows no old verdict while the new one loads", async () => {
      const page = await paste("desk", DAY);
      const shown = await page.$eval("#dictionary", (select: HTMLSelectElement) => {
        select.value = "trades";
        select.dispatchEvent(new Event("input"));
        return ["summary", "output", "list"].map((id) => document.getElementById(id)!.textContent);
      });
      expect(shown).toEqual(["", "", ""]);
      await verdict(page);
    });
  });

  describe("keeps a paste", () => {
    it("with its filters and its place, over a reload, a link and a search, but not for another tab", async () => {
      const page = await paste("desk", DAY);
      await page.fill("#find", "A1");
      await choose(page, 2);
      const isAsItWas = async () => expect([await listed(page), await chosen(page)]).toEqual([[3, 4, 7], 7]);
      await page.reload();
      await isAsItWas();
      await page.getByRole("link", { name: "LastQty" }).click();
      await page.waitForURL(/fields\/32/);
      await page.goBack();
      await isAsItWas();
      await search(page, "44");
      await page.keyboard.press("Enter");
      await page.waitForURL(/desk\/fields\/44/);
      await page.getByRole("link", { name: "Decoder" }).click();
      await isAsItWas();
      expect(
        await page.evaluate(async () => [localStorage.length, await indexedDB.databases(), document.cookie]),
      ).toEqual([0, [], ""]);
      expect(await (await open("decoder.html", {})).inputValue("#input")).toBe("");
    });

    it("behind an example, and behind an empty page", async () => {
      const page = await paste("desk", DAY);
      for (const name of ["Try an example", "Clear"]) {
        await page.getByRole("button", { name }).click();
        await page.getByRole("button", { name: "Back to your log" }).click();
        expect(await verdict(page), name).toBe(DAY_VERDICT);
      }
      await page.goto(`${site.base}venues/desk/layouts/NewOrderSingle.html`);
      await page.getByRole("link", { name: "Decode", exact: true }).click();
      expect([await verdict(page), await page.inputValue("#sender")]).toEqual(["1 message, no problems.", ""]);
      await page.reload();
      expect(await verdict(page)).toBe(DAY_VERDICT);
    });
  });

  describe("takes a file", () => {
    it("in gzip or in UTF-16, or dropped on the page", async () => {
      const page = await open("decoder.html");
      const files = {
        "day.gz": gzipSync(DAY),
        "day.txt": Buffer.from(`\ufeff${DAY.replaceAll("\n", "\r\n")}`, "utf16le"),
      };
      for (const [name, bytes] of Object.entries(files)) {
        await openFile(page, name, bytes);
        expect(await verdict(page), name).toBe(DAY_VERDICT);
      }
      await page.evaluate((text) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "logon.log"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
      }, LOGON);
      expect(await verdict(page)).toBe("1 message, no problems.");
    });

    it("but not one that is too large, damaged or a zip, for which it gives the command", async () => {
      const page = await open("decoder.html#venue=desk");
      const refusals: [string, Buffer, string][] = [
        ["big.gz", gzipSync(Buffer.alloc(100_000_001), { level: 1 }), "That is over 100 MB"],
        ["cut.gz", gzipSync(DAY).subarray(0, 99), "The compressed file is damaged"],
        ["a.zip", Buffer.from("PK\x03\x04...."), "That is a zip archive"],
      ];
      for (const [name, bytes, cause] of refusals) {
        await openFile(page, name, bytes);
        expect(await verdict(page)).toMatch(new RegExp(`^${cause}.* Use venuec decode desk ${name}$`));
      }
    });

    it("of 100,000 messages without line breaks, and draws its progress meanwhile", async () => {
      const messages = Array.from({ length: 50_000 }, (_, n) => [
        sent("D", "09:01:00", `11=N${n}|55=ACME|54=${n === 43_210 ? 9 : 1}|38=100|44=10.5`),
        received("8", "09:01:01", `37=O${n}|11=N${n}|17=E${n}|150=0|39=0|14=0|151=100`),
      ]);
      const page = await open("decoder.html#venue=desk");
      const drawn = await page.evaluateHandle(() => {
        const shares = new Set<number>();
        const look = () => (shares.add(document.querySelector("progress")!.value), requestAnimationFrame(look));
        look();
        return shares;
      });
      await openFile(page, "long.log", messages.flat().join(""));
      expect(await verdict(page)).toBe("100,000 messages, 1 with problems.");
      expect(await drawn.evaluate((shares) => shares.size)).toBeGreaterThan(4);
      expect(await page.locator("#list .line").count()).toBeLessThan(100);
      await page.press("#list", "End");
      expect(await texts(page, "#list [aria-selected=true] .id")).toEqual(["N49999"]);
      await page.press("#list", "n");
      expect(await texts(page, "#list [aria-selected=true] .id")).toEqual(["N43210"]);
      await page.fill("#find", "11=N777");
      await verdict(page);
      expect(await texts(page, "#list .id")).toEqual(["N777", "N777"]);
      expect(await page.getAttribute("base", "target")).toBe("_blank");
    });
  });
});
