import { venue } from "venuec/venues/a2x";
import { describe, expect, it } from "vitest";
import { day } from "../day.js";

const TIME = "60=20260302-09:00:00.000";
const ORDER = `> D|11=A|55=NPNj|54=1|38=100|40=2|44=10.5|${TIME}`;
const report = (fields: string) => `< 8|37=1|55=NPNj|54=1|38=100|6=0|${TIME}|${fields}`;
const ACK = report("11=A|17=E1|20=0|150=0|39=0|31=0|32=0|14=0|151=100|44=10.50");
const FILL = report("11=A|17=E2|20=0|150=2|39=2|31=10.5|32=100|14=100|151=0");
const REPLACE = `> G|11=B|41=A|55=NPNj|54=1|38=80|40=2|44=10.6|${TIME}`;
const problemsOf = (...lines: string[]) => day(venue, lines).problems;

describe("A2X's rules with history", () => {
  it("pass a day with a replace, a fill and its bust", () => {
    const result = day(venue, [
      ORDER,
      ACK,
      REPLACE,
      report("11=B|41=A|17=E2|20=0|150=5|39=5|31=0|32=0|14=0|151=80|44=10.6").replace("38=100", "38=80"),
      report("11=B|17=E3|20=0|150=1|39=1|31=10.6|32=30|14=30|151=50").replace("38=100", "38=80"),
      report("11=B|17=E4|19=E3|20=1|150=1|39=0|31=10.6|32=30|14=0|151=80").replace("38=100", "38=80"),
    ]);
    expect(result).toMatchObject({ orders: ["A>B 0 0/80"], news: ["fill E3", "bust E3"], trades: [], problems: [] });
  });

  it("let a ClOrdID be used once a day, in Johannesburg", () => {
    expect(problemsOf(ORDER, ACK, REPLACE.replace("11=B", "11=A"))).toEqual(["3: duplicate-id 11"]);
    expect(problemsOf(ORDER, FILL, `${ORDER}|52=20260302-21:59:59.000`)).toEqual(["3: duplicate-id 11"]);
    expect(problemsOf(ORDER, FILL, `${ORDER}|52=20260302-22:00:00.000`)).toEqual([]);
    expect(problemsOf(ORDER, `${ORDER}|34=1|43=Y|122=20260302-09:00:00.000`)).toEqual([]);
  });

  it.each([
    ["the side", REPLACE.replace("54=1", "54=2"), "field-changed 54"],
    ["TimeInForce, from its default", `${REPLACE}|59=3`, "field-changed 59"],
    ["the capacity of a limit order", `${REPLACE}|47=A`, "field-changed 47"],
    ["an ordinary order into an iceberg", `${REPLACE}|111=10`, "field-changed 111"],
  ])("let no replace change %s", (_, replace, problem) => {
    expect(problemsOf(ORDER, ACK, replace)).toEqual([`3: ${problem}`]);
  });

  it("let an iceberg change what it shows, and have a post-only order say so again", () => {
    expect(problemsOf(`${ORDER}|111=20`, ACK, `${REPLACE}|111=10|59=0`)).toEqual([]);
    expect(problemsOf(`${ORDER}|27010=1`, ACK, REPLACE)).toEqual(["3: order-rule 27010"]);
  });

  it("let no filled order be reopened or canceled", () => {
    expect(problemsOf(ORDER, FILL, `> F|11=B|41=A|54=1|${TIME}`)).toEqual(["3: order-not-open 41"]);
    expect(problemsOf(ORDER, FILL, REPLACE)).toEqual(["3: order-not-open 41"]);
  });

  it("have a report echo the order, but for the symbol of one that gave an ISIN", () => {
    expect(problemsOf(ORDER, `${ACK}|1=C7`)).toEqual(["2: field-not-echoed 1"]);
    expect(problemsOf(ORDER, ACK.replace("NPNj", "AGLj"))).toEqual(["2: field-not-echoed 55"]);
    expect(problemsOf(ORDER, ACK.replace("38=100", "38=90"))).toEqual(["2: field-not-echoed 38"]);
    const isin = "22=4|48=ZAE000015889|15=ZAC|207=XJSE";
    const byIsin = `${ORDER.replace("NPNj", "X")}|${isin}`;
    expect(problemsOf(byIsin, `${ACK}|${isin}`)).toEqual([]);
    expect(problemsOf(byIsin, ACK)).toEqual(["2: field-not-echoed 22", "2: field-not-echoed 48"]);
  });

  it("have an order expire today, and a trade be of today", () => {
    const expiring = (time: string) => problemsOf(`${ORDER}|59=6|126=${time}`);
    expect([expiring("20260302-15:00:00"), expiring("20260302-22:30:00")]).toEqual([[], ["1: not-today 126"]]);
    expect(problemsOf(`> AE|829=0|571=T|55=NPNj|31=10|32=5|${TIME}|75=20260301`)).toContain("1: not-today 75");
  });
});
