import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type * as Axe from "axe-core";
import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { lacksProgram, scratchFolders } from "../support/environment.js";
import { frame, show } from "../support/wire.js";
import { browsing, verdict } from "./browsing.js";
import { writeSite } from "./build-site.js";
import { acme, desk, trades } from "./dictionaries.js";

const scratch = scratchFolders();

const AXE = readFileSync(join(createRequire(import.meta.url).resolve("axe-core"), "../axe.min.js"), "utf8");
const PAGES = [
  ...["index", "about", "compare/index", "compare/35-D"],
  ...["index", "session", "header", "fields", "fields/35", "layouts/NewOrderSingle"].map(
    (name) => `venues/acme/${name}`,
  ),
  ...["fields", "layouts/Trade"].map((name) => `venues/trades/${name}`),
  "decoder",
];
const LOG = [
  "35=D|49=ME|56=DESK|34=2|52=20260302-14:30:00|11=A1|55=ACME|54=9|38=1",
  "35=8|49=DESK|56=ME|34=2|52=20260302-14:30:01|37=O|11=A1|17=E|150=8|39=8|14=0|151=0|58=No",
].map((body) => show(frame(body)));

/** What axe-core finds serious, a page that is too wide, and each word that a line break cuts. */
async function faultsOf(page: Page): Promise<string[]> {
  await page.evaluate(AXE);
  return page.evaluate(async () => {
    const { violations } = await (Reflect.get(globalThis, "axe") as typeof Axe).run({
      preload: false,
      resultTypes: ["violations"],
    });
    const faults = violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .map(({ id, nodes }) => `${id}: ${nodes[0]!.html}`);
    if (document.documentElement.scrollWidth > innerWidth) faults.push("too wide");
    const [walker, range] = [document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), document.createRange()];
    for (let node = walker.nextNode(); node !== null; node = walker.nextNode()) {
      if (node.parentElement!.closest("pre, .unseen, .stacked thead, .skip") !== null) continue;
      for (const { 0: word, index } of node.textContent!.matchAll(/\p{L}{2,}/gu)) {
        range.setStart(node, index);
        range.setEnd(node, index + word.length);
        if (new Set([...range.getClientRects()].map(({ top }) => top)).size > 1) faults.push(`cut: ${word}`);
      }
    }
    return faults;
  });
}

describe.skipIf(lacksProgram("chromium"))("every kind of page", () => {
  const { site, open } = browsing(() => writeSite(scratch(), { acme, desk, trades }));

  it.each([
    { colorScheme: "light", viewport: { width: 1280, height: 800 } },
    { colorScheme: "dark", viewport: { width: 360, height: 740 } },
  ] as const)(
    "can be read in $colorScheme at $viewport.width pixels",
    async (options) => {
      const page = await open("index.html", options);
      const faults: string[] = [];
      const check = async (name: string) => faults.push(...(await faultsOf(page)).map((fault) => `${name}: ${fault}`));
      for (const name of PAGES) {
        await page.goto(`${site.base}${name}.html`);
        await check(name);
      }
      await page.fill("#input", LOG.join("\n"));
      await verdict(page);
      await check("messages");
      await page.getByLabel("Orders").check();
      await page.fill("#search", "price");
      await page.waitForSelector("#result-0");
      await check("orders and search");
      expect(faults).toEqual([]);
    },
    600_000,
  );

  it("gives each venue of a comparison room, on a phone and on paper", async () => {
    const page = await open("compare/35-D.html", { viewport: { width: 360, height: 740 } });
    for (const media of ["screen", "print"] as const) {
      await page.emulateMedia({ media });
      const boxes = await page.$$eval("tbody td", (cells) =>
        cells.map((cell) => cell.getBoundingClientRect().toJSON()),
      );
      expect(
        boxes.filter(({ width, right }) => width < 110 || right > 360),
        media,
      ).toEqual([]);
    }
  });

  it("of the decoder is worked by the keyboard alone", async () => {
    const page = await open("decoder.html");
    const tabTo = async (id: string) => {
      for (let presses = 0; presses < 30 && (await page.evaluate(() => document.activeElement!.id)) !== id; presses++)
        await page.keyboard.press("Tab");
    };
    await tabTo("input");
    await page.keyboard.insertText(LOG.join("\n"));
    await verdict(page);
    await tabTo("list");
    await page.keyboard.press("ArrowDown");
    await tabTo("output");
    expect(await page.innerText(":focus h2")).toBe("ExecutionReport");
  });
});
