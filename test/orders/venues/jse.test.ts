import { venue } from "venuec/venues/jse";
import { describe, expect, it } from "vitest";
import { amend } from "../../venues/edits.js";
import { day } from "../day.js";

const ORDER = "1180=1|11=A|37=O0000000000a|48=1001|22=8|30001=1|1=C7|40=2|54=1|38=100|44=25.5|528=A";
const PARTIES = "453=2|448=T1|447=D|452=53|448=G1|447=D|452=76";
const report = (fields: string) => `< 8|${amend(`${ORDER}|60=20260302-09:00:00.000`, fields)}|${PARTIES}`;
const ACK = report("17=E1|150=0|39=0|14=0|151=100");
const FILL = report("17=E2|150=F|39=1|880=T00000000a|32=30|31=25.5|14=30|151=70");
const TOMORROW = "52=20260303-09:00:00.000|60=20260303-09:00:00.000";

const copied = (...lines: string[]) =>
  day(venue, lines, { venue: "JSEDCPGW", header: { venue: "115=FIRMTR1|1128=9" } });

describe("JSE's drop copy", () => {
  it("gives a day with a repeat, a correction and a bust", () => {
    const result = copied(
      ACK,
      FILL,
      `${FILL}|97=Y`,
      report("17=E3|150=F|39=1|880=T00000000b|32=20|31=25.5|14=50|151=50"),
      report("17=E4|19=E2|150=G|39=1|880=T00000000a|32=25|31=25.4|14=45|151=55"),
      report("17=E5|19=E3|150=H|39=1|880=T00000000b|14=25|151=75"),
      report("17=0|584=M1|912=Y|150=I|39=1|14=25|151=75"),
      report("17=E6|11=B|41=A|150=4|39=4|14=25|151=0"),
    );
    expect(result).toMatchObject({
      orders: ["A>B 4 25/100"],
      news: ["fill E2", "fill E3", "correction E2", "bust E3"],
      trades: ["E2 1 25@25.4"],
      problems: [],
    });
  });

  it("shows a fill that was missed", () => {
    const second = report("17=E3|150=F|39=1|880=T00000000b|32=20|31=25.5|14=50|151=50");
    expect(copied(ACK, second).problems).toEqual(["2: missing-fill 14"]);
  });

  it("counts a quote's trades, though its CumQty stays 0", () => {
    const result = copied(
      report("17=E1|150=0|39=0|14=0|151=100|30001=11|30006=R1"),
      report("17=E2|150=F|39=1|880=T00000000a|32=30|31=25.5|14=0|151=70"),
      report("17=E3|150=F|39=2|880=T00000000b|32=70|31=25.5|14=0|151=0"),
    );
    expect(result).toMatchObject({ trades: ["E2 1 30@25.5", "E3 1 70@25.5"], problems: [] });
  });

  it("tells a strategy's trade from its legs', and busts a leg", () => {
    const leg = "198=O0000000000a|39=1|32=30|14=30|151=70";
    const result = copied(
      ACK.replace("150=0", "442=2|150=0"),
      FILL.replace("150=F", "442=3|150=F"),
      report(`${leg}|17=E3|37=O0000000000b|48=2001|150=F|442=2|880=T00000000b|31=100`),
      report(`${leg}|17=E4|37=O0000000000c|48=2002|150=F|442=2|880=T00000000c|31=74.5|54=2`),
      report(`${leg}|17=E5|37=O0000000000c|48=2002|150=H|19=E4|880=T00000000c|54=2|39=0|14=0|151=100`),
    );
    expect(result.blotter.trades.map(({ id, multileg }) => `${id} ${multileg}`)).toEqual(["E2 strategy", "E3 leg"]);
    expect(result.problems).toEqual([]);
  });

  it("makes no order of a refused download", () => {
    expect(copied("< 8|1180=1|17=0|584=M1|150=I|39=8|103=10005")).toMatchObject({ orders: [], problems: [] });
  });

  it("uses no ExecID or OrderID twice, on any day", () => {
    const next = (ids: string) => report(`11=B|150=0|39=0|14=0|151=100|${TOMORROW}|${ids}`);
    expect(copied(ACK, next("17=E9|37=O0000000000b")).problems).toEqual([]);
    expect(copied(ACK, next("17=E1|37=O0000000000b")).problems).toEqual(["2: duplicate-id 17"]);
    expect(copied(ACK, next("17=E9")).problems).toEqual(["2: duplicate-id 37"]);
  });
});
