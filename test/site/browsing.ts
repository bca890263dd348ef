import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium } from "./chromium.js";

/** One browser and one site for the tests of a file. An error in a page, or a request that leaves the site, fails a test. */
export function browsing(writeSite: () => Promise<string>) {
  let browser: Browser;
  let usual: Page;
  let complaints: string[] = [];
  const site = { folder: "", base: "" };

  async function newPage(options: BrowserContextOptions = {}, root = site.base): Promise<Page> {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(60_000);
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("request", (request) => request.url().startsWith(root) || complaints.push(request.url()));
    return page;
  }

  /** In a tab that remembers nothing. */
  async function open(path: string, options?: BrowserContextOptions): Promise<Page> {
    const page = options === undefined ? usual : await newPage(options);
    if (page !== usual) onTestFinished(() => page.close());
    else if (page.url() !== "about:blank") await page.evaluate(() => sessionStorage.clear());
    await page.goto("about:blank");
    await page.goto(site.base + path);
    return page;
  }

  beforeAll(async () => {
    site.folder = await writeSite();
    site.base = `${pathToFileURL(site.folder).href}/`;
    browser = await launchChromium();
    usual = await newPage({ permissions: ["clipboard-read", "clipboard-write"] });
  });
  afterAll(() => browser?.close());
  afterEach(() => {
    const made = complaints;
    complaints = [];
    expect(made).toEqual([]);
  });
  return { site, newPage, open };
}

export async function texts(page: Page, selector: string): Promise<string[]> {
  return (await page.locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim());
}

/** The decoder's verdict, once it has read its log and filtered the list. */
export async function verdict(page: Page): Promise<string> {
  await page.waitForFunction(
    () => document.querySelector("#summary:not(:empty)") && !document.querySelector("[aria-busy]"),
  );
  return page.innerText("#summary");
}

export async function search(page: Page, query: string): Promise<string[]> {
  await page.fill("#search", query);
  await page.waitForSelector("#search-status:not(:empty)");
  return texts(page, "#results [role=option]");
}
