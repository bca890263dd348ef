import { execFile } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { build } from "esbuild";
import type { Reading } from "./records-readers.js";

/** The generated reader and a plain one, for each way of taking the records. */
const PAIRS = [
  { style: "for await", ours: "generated", plain: "iterated" },
  { style: "callbacks", ours: "pushed", plain: "events" },
];

/** Streams a file of SPAN risk arrays through the generated reader and through plain readers of the same fields. */
export async function benchRecords(megabytes = 1000): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "venuec-bench-"));
  try {
    const [file, script] = [join(folder, "arrays.pa2"), join(folder, "readers.mjs")];
    const bytes = writeRiskArrays(file, megabytes * 1e6);
    // Bundled, so that the memory measured is the reader's and not a TypeScript loader's.
    const entry = fileURLToPath(new URL("records-readers.ts", import.meta.url));
    await build({ entryPoints: [entry], outfile: script, bundle: true, platform: "node", format: "esm" });
    const run = async (reader: string): Promise<Reading> =>
      JSON.parse((await promisify(execFile)(process.execPath, [script, reader, file])).stdout);
    console.log(
      `Records: ${Math.round(bytes / 1e6)} MB of SPAN risk arrays, in MB for each second of processor time\n`,
    );
    console.log("| Style | venuec | readline and slice | Ratio | venuec's peak memory |\n|---|---|---|---|---|");
    for (const pair of PAIRS) {
      // Side by side, so that other load on the machine weighs on both alike.
      const [ours, plain] = await Promise.all([run(pair.ours), run(pair.plain)]);
      if (ours.records !== plain.records || ours.checksum !== plain.checksum) throw new Error("The readers disagree.");
      const speeds = [ours, plain].map(({ seconds }) => (bytes / 1e6 / seconds).toFixed(0)).join(" | ");
      const ratio = (plain.seconds / ours.seconds).toFixed(2);
      console.log(`| ${pair.style} | ${speeds} | ${ratio} | ${ours.peakMegabytes.toFixed(0)} MB |`);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A header, then pairs of type 81 and 82 records for 100 products of 5 months and 40 strikes, over and over. Gives the size. */
function writeRiskArrays(file: string, size: number): number {
  let seed = 1;
  const random = (below: number) => (seed = (seed * 48271) % 0x7fffffff) % below;
  const digits = (width: number, below: number) => String(random(below)).padStart(width, "0");
  const signed = (count: number) => Array.from({ length: count }, () => digits(5, 20000) + "+-"[random(2)]).join("");
  const pairs = Array.from({ length: 20_000 }, (_, index) => {
    const [product, month] = [`P${Math.floor(index / 200)}`.padEnd(10), `20270${1 + (Math.floor(index / 40) % 5)}`];
    const contract = `ACM${product}${product}OOF${"CP"[random(2)]}${month}   ${month}   ${digits(7, 99999)}`;
    const prices = `${digits(5, 9999)}+${digits(8, 900000)}${digits(7, 99999)}++${digits(5, 9999)}+C`;
    return `81${contract}${signed(9)}${digits(14, 99999)}N\n82${contract}${signed(7)}${prices}\n`;
  });
  const block = Buffer.from(pairs.join(""), "latin1");
  const descriptor = openSync(file, "w");
  let written = writeSync(descriptor, "0 ACME  20270305SF 1630202703051745U2NY\n");
  while (written < size) written += writeSync(descriptor, block);
  closeSync(descriptor);
  return written;
}
