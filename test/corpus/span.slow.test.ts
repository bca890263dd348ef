import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as expanded from "venuec/venues/cme-span-expanded";
import { describe, expect, it } from "vitest";
import { fieldsOf, reasonsOf, text } from "../records/lines.js";
import { corpus, lacksCorpus } from "../support/environment.js";

describe.skipIf(lacksCorpus())("published records", () => {
  const fileOf = (date: string) => readFileSync(join(corpus, "span", `cme-${date}-sample-records.pa2`));

  it.each(["20190102", "20250620"])("of %s all decode, and are written back as they were", (date) => {
    const results = expanded.readAll(fileOf(date));
    expect(reasonsOf(results)).toEqual([]);
    expect(text(expanded.writeAll(results))).toBe(text(fileOf(date)));
  });

  it("agree with facts known apart from the layouts", () => {
    const [, miniIndex, , corn, parameters, first, second] = expanded.readAll(fileOf("20190102")).map(fieldsOf);
    // 50 dollars an index point; 5,000 bushels; a scan range of 6,000 in thirds; a future's delta of 1.
    expect(miniIndex).toMatchObject({ contractValueFactor: "50.0000000", settlementPriceDecimalLocator: 2 });
    expect(corn.contractValueFactor).toBe("5000.0000000");
    expect(parameters).toMatchObject({
      priceScanRange: 6000,
      expirationDate: "2019-03-15",
      discountFactor: "1.0000000",
    });
    expect(first.arrayValues).toEqual([0, 0, -2000, -2000, 2000, 2000, -4000, -4000, 4000]);
    // The extreme move is 3 ranges, covered at 33%.
    expect(second).toMatchObject({
      arrayValues: [4000, -6000, -6000, 6000, 6000, -5940, 5940],
      compositeDelta: "1.0000",
      settlementPrice: 251100,
    });
  });

  it("give a butterfly's legs as 1, 2 and 1", () => {
    const { legs } = expanded
      .readAll(fileOf("20250620"))
      .map(fieldsOf)
      .find(({ kind }) => kind === "SeriesSpread");
    expect(legs.map(Object.values)).toEqual([
      ["2509", "1.0000", "A"],
      ["2512", "2.0000", "B"],
      ["2603", "1.0000", "A"],
    ]);
  });
});
