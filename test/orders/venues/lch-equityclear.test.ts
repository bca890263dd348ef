import { venue } from "venuec/venues/lch-equityclear";
import { describe, expect, it } from "vitest";
import { day } from "../day.js";

const side = (code: number) => `54=${code}|37=N|453=1|448=FIRM${code}|447=D|452=1|15=GBp|528=P`;
const TERMS = "828=0|570=N|55=GB0002634946|32=500|31=123.5|30=XMTF|75=20260302|60=20260302-09:00:00";
const submit = (fields: string) => `> AE|${fields}|${TERMS}|552=2|${side(1)}|${side(2)}`;
const play = (...lines: string[]) =>
  day(venue, lines, {
    client: "XMTF_LCH",
    venue: "LCH_ECL_XMTF",
    header: { client: "50=CERT|57=ECL_XMTF", venue: "50=ECL_XMTF|57=CERT" },
  });

describe("a day at LCH EquityClear", () => {
  it("has a repeat, a cancellation, a contra trade, and every kind of answer", () => {
    const result = play(
      ...[1, 2, 3, 4, 5].map((number) => submit(`571=R${number}|487=0|17=T${number}`)),
      submit("571=R1|487=0|17=T1|34=1|43=Y|122=20260302-09:00:00"),
      "< AR|571=R1|150=F|939=0|17=T1|460=5|58=ACK",
      "< AR|571=R4|150=F|939=1|17=T4|460=5|58=Unknown ISIN",
      "< AR|571=R5|150=F|939=0|17=T5|460=5|58=Settlement date differs",
      submit("571=R6|487=1|17=T2|527=T2"),
      "< AR|571=R6|150=H|939=0|17=T2|460=5|58=OK",
      submit("571=R7|487=1|17=T1|527=T1"),
      "< AR|571=R7|150=H|939=1|17=T1|460=5|58=Too late",
      // A contra trade is a trade of its own, and leaves the first standing.
      submit("571=R8|487=4|17=T8|527=T3"),
    );
    expect(result.problems).toEqual([]);
    expect(result.trades).toEqual(["T1", "T3", "T5", "T8"].map((id) => `${id} 1 500@123.5`));
    expect(result.blotter.submissions.map(({ state }) => state).join(" ")).toBe(
      "accepted unanswered unanswered rejected pending accepted rejected unanswered",
    );
  });

  it("uses a trade's id once", () => {
    expect(play(submit("571=R1|487=0|17=T1"), submit("571=R2|487=0|17=T1")).problems).toEqual(["2: duplicate-id 17"]);
  });
});
