import { venue } from "venuec/venues/meff";
import { describe, expect, it } from "vitest";
import { day } from "../day.js";

const TIME = "20260302-09:00:00";
const play = (...lines: string[]) =>
  day(venue, lines, { client: "B007", venue: "MEFF", header: { client: "50=004|57=C2", venue: "50=C2|57=004" } });
const report = (ids: string, side: string) =>
  `< AE|${ids}|880=500|17=REF1|570=Y|55=FIBXH6|32=4|31=9120|75=20260302|60=${TIME}|552=1|${side}`;
const bought = "54=1|37=NONE|1=00101|77=O";

describe("a day at MEFF", () => {
  it("counts a trade once, however many queries it answers", () => {
    const result = play(
      report("571=R1|568=Q1|818=500", bought),
      report(`571=R1|568=Q1|818=500|34=1|43=Y|122=${TIME}`, bought),
      report("571=R2|710=P1|818=500", bought),
    );
    expect([result.problems, result.trades, result.news]).toEqual([[], ["500 1 4@9120"], ["fill 500"]]);
  });

  it("keeps both sides of a trade between a member's own accounts", () => {
    const result = play(report("571=R1|568=Q1|818=500", bought), report("571=R2|568=Q1|818=500", "54=2|37=O2|1=00102"));
    expect([result.problems, result.trades]).toEqual([[], ["500 1 4@9120", "500 2 4@9120"]]);
  });

  it("books a transfer as two more trades, though they carry the first one's references", () => {
    const result = play(
      report("571=R1|568=Q1|818=500", bought),
      report("571=R2|568=Q1|881=500|818=501|793=9", "54=2|37=NONE|1=00101|77=C"),
      report("571=R3|568=Q1|881=500|818=502|793=9", "54=1|37=NONE|1=00102|77=O"),
    );
    expect([result.problems, result.trades]).toEqual([[], ["500 1 4@9120", "501 2 4@9120", "502 1 4@9120"]]);
  });
});

describe("MEFF's ids", () => {
  it.each([
    [70, "> J|70=ID|71=0|626=1|857=0|124=1|32=4|31=9|818=500|54=1|55=F|53=4|6=9|75=20260302|78=1|79=00102|80=4"],
    [513, "> o|513=ID|514=0|263=0"],
    [923, "> BE|923=ID|924=3|553=B007004|554=old|925=new"],
    [710, `> AL|710=ID|709=1|712=3|715=20260302|1=00101|581=1|55=C|60=${TIME}`],
    [320, "> x|320=ID|559=0|55=F"],
    [262, "> V|262=ID|263=0|264=0|267=1|269=6|146=1|55=F"],
    [568, "> AD|568=ID|569=0"],
    [932, "< BD|937=1|933=N1|932=ID|936=1|930=MEFF|931=C2|928=1"],
    [322, "< y|320=S1|322=ID|560=2"],
    [
      664,
      `< AK|664=ID|666=0|773=1|665=1|793=9|60=${TIME}|75=20260302|55=F|711=0|555=0|80=4|54=1|862=0|79=00102|6=9|381=36|118=0`,
    ],
  ])("are used once in tag %i", (tag, line) => {
    expect(play(line, line.replace("=ID", "=NEXT"), line).problems).toEqual([`3: duplicate-id ${tag}`]);
  });

  it("are used once on trade reports", () => {
    const result = play(report("571=R1|568=Q1|818=500", bought), report("571=R1|568=Q1|818=501", bought));
    expect([result.problems, result.trades.length]).toEqual([["2: duplicate-id 571"], 2]);
  });

  it.each([
    ["> x|320=S1|559=0|55=F|5682=1", "5682"],
    ["> x|320=S1|559=0|55=F|263=1", "263"],
    ["> V|262=M1|263=1|264=0|265=0|267=1|269=6|146=1|55=F", "263"],
    ["> AD|568=Q1|569=0|263=1", "263"],
  ])("are repeated to end the subscription %s", (line, tag) => {
    expect(play(line, line.replace(`${tag}=1`, `${tag}=2`)).problems).toEqual([]);
  });
});
