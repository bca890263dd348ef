import { venue } from "venuec/venues/a2x";
import { describe, expect, it } from "vitest";
import { day } from "./day.js";

const order = (id: string) => `> D|11=${id}|55=NPNj|54=1|38=100|40=2|44=10`;
const report = (id: string, fields: string) => `< 8|37=O${id}|11=${id}|20=0|55=NPNj|54=1|38=100|${fields}`;
const accepted = (id: string) => report(id, `17=E${id}|150=0|39=0|14=0|151=100`);
const START = [order("A"), accepted("A"), order("B")];
/** The venue's message 2 is not in the log. */
const AFTER_GAP = `${accepted("B")}|34=3`;
const problemsOf = (...lines: string[]) => day(venue, lines, { sparse: true }).problems;

describe("one message of the venue that is missing from a whole log", () => {
  it("may be a fill of an order that is not heard of again", () => {
    const { steps, problems } = day(venue, [...START, AFTER_GAP], { sparse: true });
    expect(problems).toEqual(["4: missing-fill 34"]);
    expect(steps[3]!.problems).toMatchObject([
      { order: { clOrdId: "A" }, message: expect.stringContaining("2 is missing") },
    ]);
  });

  it("is no problem once a later CumQty rules that out", () => {
    expect(problemsOf(...START, AFTER_GAP, report("A", "34=4|17=X|150=4|39=4|14=0|151=0"))).toEqual([]);
  });

  it("is reported once, by its quantity, where a later CumQty shows the fill", () => {
    const canceled = report("A", "34=4|17=X|150=4|39=4|14=30|151=0");
    expect(problemsOf(...START, AFTER_GAP, canceled)).toEqual(["5: missing-fill 14"]);
  });

  it.each([
    ["it may be a heartbeat", [...START, `${AFTER_GAP}|52=20260302-09:00:31.000`]],
    ["the log has another gap", [...START, AFTER_GAP, `${order("C")}|34=9`]],
    ["the log starts in mid-session", [order("A"), `${accepted("A")}|34=7`, order("B"), `${accepted("B")}|34=9`]],
    ["a gap fill stands for it", [...START, AFTER_GAP, "< 4|34=2|43=Y|123=Y|36=3"]],
  ])("is no problem where %s", (_, lines) => {
    expect(problemsOf(...lines)).toEqual([]);
  });
});
