import { venue as equities } from "venuec/venues/triplecheck-equities";
import { venue as options } from "venuec/venues/triplecheck-options";
import { describe, expect, it } from "vitest";
import { amend } from "../../venues/edits.js";
import { day } from "../day.js";

const SETUP = { venue: "SSYS", sparse: true };

describe("TripleCheck equities' rules with history", () => {
  const order = "> D|1=ACC|440=CLR|11=A|55=BRK|54=1|38=100|40=2|44=10|100=ARCA|5789=desk";
  const ack = "< 8|1=ACC|440=CLR|11=A|37=1|17=E1|76=ARCA|20=0|150=0|39=0|55=BRK|54=1|38=100|40=2|44=10|14=0|5789=desk";
  const replace = "> G|11=B|41=A|55=BRK|54=1";
  const cancel = "> F|11=B|41=A|55=BRK|54=1";
  const problemsOf = (...lines: string[]) => day(equities, lines, SETUP).problems;

  it.each([
    [replace, "38=80|44=11|5789=other|9619=Y", []],
    [replace, "40=1", []],
    [replace, "40=4", ["3: field-changed 40"]],
    [replace, "54=2", ["3: field-changed 54"]],
    [replace, "1=OTHER", ["3: field-changed 1"]],
    [replace, "11=A", ["3: duplicate-id 11"]],
    [cancel, "1=ACC|440=CLR", []],
    [cancel, "440=OTHER", ["3: field-changed 440"]],
    [cancel, "65=B", ["3: field-changed 65"]],
    [cancel, "1373=2|55=IBM", []],
  ])("judge %s with %s", (request, changes, problems) => {
    expect(problemsOf(order, ack, amend(request, changes))).toEqual(problems);
  });

  it.each([
    ["76=BATS", "2: field-not-echoed 76"],
    ["55=IBM", "2: field-not-echoed 55"],
    ["38=90", "2: field-not-echoed 38"],
    ["-44", "2: field-not-echoed 44"],
    ["-440", "2: field-not-echoed 440"],
    ["-5789", "2: field-not-echoed 5789"],
    ["48=084670702", "2: order-rule 48"],
    ["22=1", "2: order-rule 22"],
  ])("find fault with an acknowledgement with %s", (changes, problem) => {
    expect(problemsOf(order, amend(ack, changes))).toEqual([problem]);
  });

  it("let a report give the symbol in the other form", () => {
    expect(problemsOf(amend(order, "65=B"), amend(ack, "55=BRK.B"))).toEqual([]);
    expect(problemsOf(amend(order, "55=BRK.B"), amend(ack, "65=B"))).toEqual([]);
    expect(problemsOf(amend(order, "65=B"), amend(ack, "65=A"))).toEqual(["2: field-not-echoed 65"]);
  });

  it("take <none> for no id, and let no replace reopen the order", () => {
    const result = day(equities, [order, ack, amend(ack, "11=<none>|17=E2|150=4|39=4"), replace], SETUP);
    expect(result.orders).toEqual(["A 4 0/100"]);
    expect(result.problems).toEqual(["4: order-not-open 41"]);
  });

  it("let no ExecID come again on a later day", () => {
    const later = "11=B|52=20260303-15:00:00.000";
    expect(problemsOf(order, ack, amend(order, later), amend(ack, `${later}|37=2`))).toEqual(["4: duplicate-id 17"]);
  });

  it("give the trades of a day with a repeat, a break and a correction", () => {
    const report = (changes: string) => amend(ack, `150=1|39=1|${changes}`);
    const first = report("17=E2|32=30|31=10|14=30");
    const second = report("17=E3|32=20|31=10|14=50");
    const changes = [report("17=E4|20=1|19=E2|32=30|31=10|14=20"), report("17=E5|20=2|19=E3|32=20|31=9.9|14=20")];
    const result = day(equities, [order, ack, first, second, `${first}|97=Y`, ...changes], SETUP);
    expect(result).toMatchObject({ problems: [], trades: ["E3 1 20@9.9"], orders: ["A 1 20/100"] });
  });
});

describe("TripleCheck options' rules with history", () => {
  const series = "55=ABC|77=O|200=202603|201=1|202=45|205=20|167=OPT|54=1|38=2|40=2|44=1.5";
  const order = `> D|1=ACC|11=A|${series}|100=CBOE`;
  const ack = `< 8|1=ACC|11=A|37=1|17=E1|76=CBOE|20=0|150=0|39=0|${series}|14=0`;
  const multileg = "> AB|1=ACC|11=M|38=2|40=1|100=CBOE|167=MLEG|555=1|600=ABC|608=ES|623=100|624=1|654=L1";
  const exercise = "> AL|1=ACC|710=X1";

  it.each([
    ["a replace to a market order", [order, ack, "> G|11=B|41=A|40=1|38=3"], []],
    ["a replace to a limit order", [multileg, "> G|11=B|41=M|40=2|44=1"], ["2: field-changed 40"]],
    ["a report of another strike", [order, amend(ack, "202=50")], ["2: field-not-echoed 202"]],
    ["a multileg cancel", [multileg, "> F|11=B|41=M"], []],
    ["such a cancel of a single order", [order, ack, "> F|11=B|41=A"], ["3: order-rule 55"]],
    ["a leg with an earlier order's id", [order, amend(multileg, "654=A")], ["2: duplicate-id 654"]],
    ["an order with an earlier leg's id", [multileg, amend(order, "11=L1")], ["2: duplicate-id 11"]],
    ["two exercises with one id", [exercise, exercise], ["2: duplicate-id 710"]],
  ])("judge %s", (_, lines, problems) => {
    expect(day(options, lines, SETUP).problems).toEqual(problems);
  });
});
