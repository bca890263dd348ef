import { venue } from "venuec/venues/ebroker";
import { describe, expect, it } from "vitest";
import { amend } from "../../venues/edits.js";
import { day } from "../day.js";

const OPTION = "55=HSI|54=1|60=20260302-01:30:00|167=OPT|200=202606|205=29|201=1|202=20000|77=O";
const ORDER = `> D|11=A|21=1|38=10|40=2|44=61.5|${OPTION}`;
const replace = (changes = "") => `> G|${amend(`11=B|41=A|21=1|38=8|40=2|44=61|${OPTION}`, changes)}`;
const cancel = (changes = "") => `> F|${amend(`11=C|41=A|${OPTION}`, changes)}`;
const report = (changes: string) =>
  `< 8|${amend("37=1|11=A|6=0|20=0|38=10|40=2|44=61.5|54=1|55=HSI|60=20260302-01:30:00", changes)}`;
const ACK = report("17=E1|150=0|39=0|14=0|151=10");
const problemsOf = (...lines: string[]) => day(venue, lines).problems;

describe("eBroker's rules with history", () => {
  it("pass a day with a repeat, a correction and a bust", () => {
    const fill = report("17=E2|150=1|39=1|31=61.5|32=4|14=4|151=6");
    const result = day(venue, [
      ORDER,
      ACK,
      fill,
      `${fill}|97=Y`,
      report("17=E3|150=1|39=1|31=61.5|32=3|14=7|151=3"),
      report("17=E4|19=E2|20=2|150=1|39=1|31=61.4|32=4|14=7|151=3"),
      report("17=E5|19=E3|20=1|150=1|39=1|31=61.5|32=3|14=4|151=6"),
    ]);
    expect(result).toMatchObject({
      orders: ["A 1 4/10"],
      news: ["fill E2", "fill E3", "correction E2", "bust E3"],
      trades: ["E2 1 4@61.4"],
      problems: [],
    });
  });

  it.each(["55=HHI", "54=2", "200=202609", "205=30", "201=0", "202=21000", "77=C"])(
    "let no request change %s",
    (change) => {
      const expected = [`3: field-changed ${parseInt(change)}`];
      expect(problemsOf(ORDER, ACK, replace(change))).toEqual(expected);
      expect(problemsOf(ORDER, ACK, cancel(change))).toEqual(expected);
    },
  );

  it("let a ClOrdID be used once", () => {
    expect(problemsOf(ORDER, ACK, cancel("11=A"))).toEqual(["3: duplicate-id 11"]);
  });

  it("have a request name the order's latest id", () => {
    const replaced = [ORDER, ACK, replace(), report("11=B|41=A|17=E2|150=5|39=5|38=8|44=61|14=0|151=8")];
    expect(problemsOf(...replaced, cancel("41=B"))).toEqual([]);
    expect(problemsOf(...replaced, cancel())).toEqual(["5: not-latest-id 41"]);
  });

  it("let no filled order be changed", () => {
    const filled = report("17=E2|150=2|39=2|31=61.5|32=10|14=10|151=0");
    expect(problemsOf(ORDER, filled, replace())).toEqual(["3: order-not-open 41"]);
  });
});
