import { venue } from "venuec/venues/nasdaq-ise-order-drop";
import { expect, it } from "vitest";
import { day } from "../day.js";

const OPTION = "48=7001|55=IBM|167=OPT|200=202606|201=1|202=150|541=20260619|77=O|204=0|109=551|797=Y";
const report = (fields: string) => `< 8|50=INET|54=1|60=20260302-14:30:00.000|${OPTION}|${fields}`;
const ofOrder = (fields: string) => report(`57=ABCD|11=ABCD0001|37=O1|38=200|${fields}`);
const fill = (id: string, quantity: number, total: number) =>
  ofOrder(`17=${id}|20=0|150=1|39=1|32=${quantity}|31=1.25|14=${total}|151=${200 - total}`);
const afterTrade = (fields: string) => ofOrder(`150=0|39=0|${fields}`);

it("gives the trades of a day with a repeat, a bust, corrections, an allocation and a manual trade", () => {
  const result = day(
    venue,
    [
      ofOrder("17=E0|20=0|150=0|39=0|14=0|151=200"),
      fill("E1", 10, 10),
      fill("E2", 20, 30),
      `${fill("E1", 10, 10)}|34=2|43=Y|122=20260302-09:00:00.000`,
      fill("E3", 30, 60),
      fill("E4", 40, 100),
      afterTrade("17=E5|20=1|19=E2|32=20|31=1.25|6=0|14=0"),
      afterTrade("17=E6|20=1|19=E3|32=30|31=1.25"),
      afterTrade("17=E7|20=0|19=E3|32=30|31=1.20"),
      afterTrade("17=E8|20=1|19=E4|32=40|31=1.25"),
      afterTrade("17=E9|20=0|19=E4|32=15|31=1.25"),
      afterTrade("17=E10|20=0|19=E4|32=25|31=1.25"),
      afterTrade("17=E11|20=2|19=E1|32=10|31=1.30"),
      report("17=E12|20=0|150=0|39=0|32=4|31=1.10|38=0|151=0|14=0|6=0"),
    ],
    { client: "FIRM01", venue: "ISED" },
  );
  expect(result.problems).toEqual([]);
  expect(result.trades).toEqual(["E1 1 10@1.30", "E7 1 30@1.20", "E9 1 15@1.25", "E10 1 25@1.25", "E12 1 4@1.10"]);
  expect(result.orders).toEqual(["ABCD0001 1 80/200"]);
});
