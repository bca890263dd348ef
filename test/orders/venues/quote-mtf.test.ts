import { venue } from "venuec/venues/quote-mtf";
import { describe, expect, it } from "vitest";
import { day } from "../day.js";

const report = (fields: string) => `< 8|6=2.5|11=A1|22=4|37=O1|38=100|44=2.5|48=GB0002634946|54=1|55=BAl|${fields}`;
const accepted = report("17=E1|20=0|150=0|39=0|32=0|14=0|151=100");
const fill = (id: string, quantity: number, total: number) =>
  report(`17=${id}|20=0|150=1|39=1|31=2.5|32=${quantity}|14=${total}|151=${100 - total}|9730=Y`);
const bust = (reference: string) => report(`17=E4${reference}|20=1|150=1|39=1|31=2.5|32=30|14=20|151=80`);
const twoFills = [accepted, fill("E2", 30, 30), fill("E3", 20, 50)];

describe("a day at Quote MTF", () => {
  it("has a repeat, a bust, a refused cancel and a cancel", () => {
    const result = day(venue, [
      ...twoFills,
      `${fill("E3", 20, 50)}|97=Y`,
      bust("|19=E2"),
      "< 9|11=A2|37=O1|39=1|41=A1|102=2|434=1",
      report("17=E5|20=0|150=4|39=4|32=0|14=20|151=0|41=A1").replace("11=A1", "11=A3"),
    ]);
    expect(result.problems).toEqual([]);
    expect(result.news).toEqual(["fill E2", "fill E3", "bust E2"]);
    expect([result.orders, result.trades]).toEqual([["A1>A3 4 20/100"], ["E3 1 20@2.5"]]);
  });

  it("reports a bust that names no fill, and guesses at none", () => {
    const result = day(venue, [...twoFills, bust("")]);
    expect([result.problems, result.trades.length]).toEqual([["4: unknown-trade 19"], 2]);
  });

  it("uses an ExecID once", () => {
    expect(day(venue, [accepted, fill("E2", 30, 30), fill("E2", 20, 50)]).problems).toEqual(["3: duplicate-id 17"]);
  });
});
