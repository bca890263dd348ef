import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Venue } from "venuec/runtime";
import { beforeAll, describe, expect, it } from "vitest";
import { compileFix } from "../support/compile.js";
import { corpus, lacksCorpus } from "../support/environment.js";
import { replay } from "./day.js";

function isFill(line: string): boolean {
  const fields = new Map(line.split("\x01").map((field) => field.split("=") as [string, string]));
  // A guarantee of the price looks like a fill in FIX 4.2, but for its CumQty.
  return /^[12F]$/.test(fields.get("150") ?? "") && (fields.get("20") ?? "0") === "0" && fields.get("14") !== "0";
}

describe.skipIf(lacksCorpus()).each(["fix42", "fix44"])("the order state matrices of %s", (version) => {
  const folder = join(corpus, "orders", version);
  const linesOf = (name: string) =>
    readFileSync(join(folder, `${name}.log`), "latin1")
      .replaceAll("|", "\x01")
      .trim()
      .split(/\r?\n/);
  let venue: Venue;
  let expected: Record<string, { orders: object[] }>;

  beforeAll(async () => {
    ({ venue } = await compileFix(join(corpus, "standard/quickfix", `${version.toUpperCase()}.xml`)));
    expected = JSON.parse(readFileSync(join(folder, "expected.json"), "utf8"));
  });

  it("end as the standard says, with no problem", () => {
    for (const [name, { orders }] of Object.entries(expected)) {
      const { blotter, problems } = replay(venue, linesOf(name));
      const ends = blotter.orders.map(({ clOrdIds, ordStatus, orderQty, cumQty, leavesQty }) => {
        return { clOrdIds, ordStatus, orderQty, cumQty, leavesQty };
      });
      expect({ name, orders: ends, problems }).toEqual({ name, orders, problems: [] });
    }
  });

  it("show the hole of any fill that is taken out, but for the last line of a log", () => {
    const cases = Object.keys(expected).flatMap((name) => {
      const lines = linesOf(name);
      return lines.flatMap((line, at) => {
        const isLast = at === lines.length - 1;
        return isFill(line) && !isLast ? [{ name: `${name}:${at + 1}`, lines: lines.toSpliced(at, 1) }] : [];
      });
    });
    const missed = cases.filter(({ lines }) => !replay(venue, lines).problems.join().includes("missing-fill"));
    expect(cases.length).toBeGreaterThan(25);
    expect(missed.map(({ name }) => name)).toEqual([]);
  });

  it("have no problem when the log starts at any line", () => {
    for (const name of Object.keys(expected)) {
      const lines = linesOf(name);
      const problems = lines.flatMap((_, at) => replay(venue, lines.slice(at)).problems.map((text) => `${at} ${text}`));
      expect({ name, problems }).toEqual({ name, problems: [] });
    }
  });

  it("end the same when each report comes twice, or when only reports are seen", () => {
    for (const name of Object.keys(expected)) {
      const lines = linesOf(name);
      const reports = lines.filter((line) => line.includes("49=SELL"));
      const { orders, trades } = replay(venue, lines);
      for (const variant of [lines.flatMap((line) => (reports.includes(line) ? [line, line] : [line])), reports])
        expect({ name, ...replay(venue, variant) }).toMatchObject({ name, orders, trades, problems: [] });
    }
  });
});
