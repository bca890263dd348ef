import { venue } from "venuec/venues/solid-fx";
import { expect, it } from "vitest";
import { day } from "../day.js";

const request = (id: string) => `> AD|568=${id}|569=0|263=1|55=*|580=0`;
const terms = (execId: string, quantity: number) =>
  `17=${execId}|570=N|55=EUR/USD|31=1.0852|32=${quantity}|60=20260302-09:00:00.000|64=20260304|75=20260302|8008=U1|8102=C${execId}|8103=CCP|8104=Y|552=1|54=1|37=O1`;

// The platform reports neither busts nor corrections.
it("counts a trade once though a second request brings it again, and does not go by TradeReportID", () => {
  const result = day(venue, [
    request("Q1"),
    `< AE|568=Q1|571=R1|${terms("E1", 1000)}`,
    `< AE|568=Q1|571=R1|${terms("E2", 2000)}`,
    request("Q2"),
    `< AE|568=Q2|571=R2|${terms("E1", 1000)}`,
  ]);
  expect(result.problems).toEqual([]);
  expect(result.trades).toEqual(["E1 1 1000@1.0852", "E2 1 2000@1.0852"]);
});

it("counts each trade that the client gives the core under one TradeReportID", () => {
  const given = (execId: string) => `> AE|568=Q1|571=R1|${terms(execId, 1000)}|453=1|448=Acme|452=1|6674=1.0852`;
  const result = day(venue, [given("E1"), given("E2")]);
  expect(result.problems).toEqual([]);
  expect(result.trades).toEqual(["E1 1 1000@1.0852", "E2 1 1000@1.0852"]);
});

it("reports a request's id that is used again", () => {
  expect(day(venue, [request("Q1"), request("Q1")]).problems).toEqual(["2: duplicate-id 568"]);
});
