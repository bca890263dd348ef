import { venue } from "venuec/venues/chi-x-cccfd";
import { describe, expect, it } from "vitest";
import { day } from "../day.js";

const TIME = "60=20260302-09:00:00";
const side = (code: number) => `54=${code}|37=N|15=GBP|528=P|453=1|448=CUST${code}|447=D|452=1`;
const submit = (id: string, quantity: number, sides = [1, 2]) =>
  `> AE|571=${id}|487=0|828=0|829=4|855=0|55=VODl|32=${quantity}|31=1.7|${TIME}|75=20260302|552=2|${sides.map(side).join("|")}|852=Y`;
const answer = (id: string, verdict = "150=0|939=0") =>
  `< AR|571=${id}|487=0|828=0|${verdict}|17=X${id}|55=VODl|${TIME}`;
const play = (...lines: string[]) => day(venue, lines, { venue: "CHIX_CLR1" });

describe("a day at Chi-X's cleared CFD service", () => {
  it("has a repeat, a refusal, and a quantity that a further trade corrects", () => {
    const result = play(
      submit("R1", 100),
      `${submit("R1", 100)}|97=Y`,
      answer("R1"),
      `${answer("R1")}|34=1|43=Y`,
      submit("R2", 70),
      answer("R2", "150=8|939=1|751=2"),
      submit("R3", 40, [2, 1]),
      answer("R3"),
    );
    expect(result.problems).toEqual([]);
    expect(result.trades).toEqual(["R1 1 100@1.7", "R3 2 40@1.7"]);
    expect(result.news).toEqual(["fill R1", "fill R3"]);
  });

  it("uses a report's id once", () => {
    expect(play(submit("R1", 100), submit("R1", 50)).problems).toEqual(["2: duplicate-id 571"]);
  });
});
