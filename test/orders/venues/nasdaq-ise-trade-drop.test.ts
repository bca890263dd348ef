import { venue } from "venuec/venues/nasdaq-ise-trade-drop";
import { expect, it } from "vitest";
import { day } from "../day.js";

const OPTION = "48=7001|55=IBM|167=OPT|200=202606|201=1|202=150|541=20260619|77=O|204=0";
const report = (fields: string) =>
  `< 8|50=INET|57=ABCD|11=ABCD0001|37=O1|54=1|38=0|39=0|150=0|60=20260302-14:30:00.000|${OPTION}|${fields}`;
const trade = (id: string, quantity: number) => report(`17=${id}|20=0|32=${quantity}|31=1.25|6=0|14=0|151=0`);

it("gives the trades of a day with a repeat, a bust, a correction and an allocation", () => {
  const result = day(
    venue,
    [
      trade("E1", 10),
      trade("E2", 20),
      `${trade("E1", 10)}|34=1|43=Y|122=20260302-09:00:00.000`,
      trade("E3", 30),
      trade("E4", 40),
      report("17=E5|20=1|19=E2|32=20|31=1.25"),
      // A correction is a bust and a new trade, and an allocation is a bust and several.
      report("17=E6|20=1|19=E3|32=30|31=1.25"),
      report("17=E7|20=0|19=E3|32=30|31=1.20"),
      report("17=E8|20=1|19=E4|32=40|31=1.25"),
      report("17=E9|20=0|19=E4|32=15|31=1.25"),
      report("17=E10|20=0|19=E4|32=25|31=1.25"),
    ],
    { client: "FIRM01", venue: "ISED" },
  );
  expect(result.problems).toEqual([]);
  expect(result.trades).toEqual(["E1 1 10@1.25", "E7 1 30@1.20", "E9 1 15@1.25", "E10 1 25@1.25"]);
});
