import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { applyChanges } from "../../generator/emit/output.js";
import { planSite } from "../../generator/tools/site/site-output.js";
import { emitSite } from "../../generator/tools/site/site.js";
import { loadDictionary } from "../../generator/index.js";
import { chromiumPath, launchChromium } from "../site/chromium.js";
import { root, standardXml, thousands } from "./workbench.js";

const standard = standardXml("FIX50SP2");

/** A tag, a type, a value, names, the broadest prefixes, and a misspelling. */
const QUERIES = ["44", "35=D", "54=1", "ClOrdID", "settl date", "id", "un", "underlying", "transcat"];
const ROUNDS = 9;

/** Builds the site of the whole FIX 5.0 SP2 standard, and searches it in Chromium. */
export async function benchSite(): Promise<void> {
  if (!existsSync(standard)) return console.log(`Site: skipped, since ${standard} is not there (set VENUEC_CORPUS).`);
  const folder = mkdtempSync(join(tmpdir(), "venuec-bench-"));
  try {
    const [start, cpuAtStart] = [performance.now(), process.cpuUsage()];
    const { files } = await emitSite([loadDictionary(standard).dictionary!], { packageRoot: root });
    applyChanges(planSite(folder, files));
    const [elapsed, { user, system }] = [performance.now() - start, process.cpuUsage(cpuAtStart)];
    const megabytes = [...files.values()].reduce((sum, text) => sum + Buffer.byteLength(text), 0) / 1e6;
    console.log(`Site: FIX50SP2.xml, ${thousands(files.size)} files, ${megabytes.toFixed(0)} MB\n`);
    console.log("| Step | By the clock | CPU |\n|---|---|---|");
    printRow("Read the XML and write the site", elapsed, (user + system) / 1000);
    if (chromiumPath() === "") console.log("\nThe search was not timed, since chromium is not on the PATH.");
    else await benchSearch(pathToFileURL(join(folder, "index.html")).href);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function benchSearch(url: string): Promise<void> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(url);
    const cpuTime = await threadClock(page);
    const [start, cpuAtStart] = [performance.now(), await cpuTime()];
    await page.fill("#search", "price");
    await page.waitForSelector("#result-0");
    printRow("Load and index, once on a page", performance.now() - start, (await cpuTime()) - cpuAtStart);
    const times: { query: string; clock: number; cpu: number }[] = [];
    for (const query of QUERIES) {
      const [rounds, before] = [[] as number[], await cpuTime()];
      for (let round = 0; round < ROUNDS; round++) rounds.push(await page.evaluate(timeOneSearch, query));
      times.push({
        query,
        clock: rounds.sort((a, b) => a - b)[ROUNDS >> 1]!,
        cpu: ((await cpuTime()) - before) / ROUNDS,
      });
    }
    times.sort((a, b) => a.cpu - b.cpu);
    const [usual, slowest] = [times[times.length >> 1]!, times.at(-1)!];
    printRow(`One search, the median of ${QUERIES.length} queries`, usual.clock, usual.cpu);
    printRow(`One search, the slowest ("${slowest.query}")`, slowest.clock, slowest.cpu);
  } finally {
    await browser.close();
  }
}

/** The milliseconds of CPU that the page's thread has used, which a busy machine does not stretch. */
async function threadClock(page: Page): Promise<() => Promise<number>> {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Performance.enable");
  return async () => {
    const { metrics } = await devtools.send("Performance.getMetrics");
    return metrics.find(({ name }) => name === "ThreadTime")!.value * 1000;
  };
}

function printRow(step: string, ...milliseconds: number[]): void {
  const shown = milliseconds.map((time) => (time < 1000 ? `${time.toFixed(0)} ms` : `${(time / 1000).toFixed(1)} s`));
  console.log(`| ${step} | ${shown.join(" | ")} |`);
}

/** Runs in the page: from the keystroke until the results are laid out. */
function timeOneSearch(query: string): number {
  const [input, results] = [document.querySelector("input")!, document.getElementById("results")!];
  results.replaceChildren();
  input.value = query;
  const start = performance.now();
  input.dispatchEvent(new Event("input"));
  if (results.offsetHeight === 0) throw new Error(`Nothing was found for "${query}".`);
  return performance.now() - start;
}
