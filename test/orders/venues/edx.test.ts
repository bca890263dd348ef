import { venue } from "venuec/venues/edx";
import { expect, it } from "vitest";
import { day } from "../day.js";

const PARTIES = "453=2|448=BUYR|447=C|452=12|448=SELR|447=C|452=12";
const trade = (reportId: string, execId: string, side: number, quantity: string) =>
  `< AE|571=${reportId}|487=0|63=0|37=O${side}|11=A${side}|17=${execId}|55=BTCUSD01|54=${side}|32=${quantity}|31=250.00|60=20260302-09:00:00.000|880=M${quantity}|${PARTIES}`;
const first = trade("R1", "E1", 1, "0.00000720");

// The exchange reports neither busts nor corrections.
it("gives the trades of a day with a repeat, and with the member on both sides of a match", () => {
  const resent = `${first}|34=1|43=Y|122=20260302-09:00:00.000`;
  const result = day(venue, [first, trade("R2", "E2", 1, "0.5"), trade("R3", "E3", 2, "0.5"), resent]);
  expect(result.problems).toEqual([]);
  expect(result.trades).toEqual(["E1 1 0.00000720@250.00", "E2 1 0.5@250.00", "E3 2 0.5@250.00"]);
});

it("keeps a second trade with the first's TradeReportID, and reports the id", () => {
  const result = day(venue, [first, trade("R1", "E2", 1, "0.5")]);
  expect(result.problems).toEqual(["2: duplicate-id 571"]);
  expect(result.news).toEqual(["fill E1", "fill E2"]);
});
