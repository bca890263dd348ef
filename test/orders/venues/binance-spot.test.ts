import { venue } from "venuec/venues/binance-spot";
import { venue as dropCopy } from "venuec/venues/binance-spot-drop-copy";
import { venue as marketData } from "venuec/venues/binance-spot-market-data";
import { expect, it } from "vitest";
import { day } from "../day.js";

const ids = { client: "DESK", venue: "SPOT", header: { venue: "52=20260302-09:00:00.000000" } };
const TERMS = "40=2|44=10|54=1|55=ETHBTC|59=1";
const placed = [`> D|11=A|38=5|${TERMS}`, `< 8|17=1|11=A|37=7|38=5|${TERMS}|150=0|39=0|14=0|32=0|151=5`];
const fill = (id: number, filled: number) =>
  `< 8|17=${id}|11=A|37=7|38=5|${TERMS}|150=F|39=1|14=${filled}|32=2|31=10|151=${5 - filled}|1057=N|1003=${id + 100}`;

it("lets an amendment lower the quantity, and not raise it", () => {
  const amended = `< 8|17=2|11=B|41=A|37=7|38=3|${TERMS}|150=5|39=0|14=0|32=0|151=3`;
  expect(day(venue, [...placed, "> XAK|11=B|37=7|55=ETHBTC|38=3", amended], ids)).toMatchObject({
    problems: [],
    orders: ["A>B 0 0/3"],
  });
  expect(day(venue, [...placed, "> XAK|11=B|37=7|55=ETHBTC|38=6"], ids).problems).toEqual([
    expect.stringMatching(/^3: .* 38$/),
  ]);
});

it("takes a cancel and a new order for two orders", () => {
  const result = day(
    venue,
    [
      ...placed,
      `> XCN|25033=1|37=7|25034=C|11=B|38=4|${TERMS}`,
      `< 8|17=2|11=C|41=A|37=7|38=5|${TERMS}|150=4|39=4|14=0|32=0|151=0`,
      `< 8|17=3|11=B|37=8|38=4|${TERMS}|150=0|39=0|14=0|32=0|151=4`,
    ],
    ids,
  );
  expect(result).toMatchObject({ problems: [], orders: ["A>C 4 0/5", "B 0 0/4"] });
});

it("gives each trade of a drop copy once", () => {
  const result = day(dropCopy, [placed[1]!, fill(2, 2), fill(2, 2), fill(3, 4)], ids);
  expect(result).toMatchObject({ problems: [], trades: ["2 1 2@10", "3 1 2@10"] });
});

it("keeps the trades of two symbols whose ids are alike", () => {
  const other = (line: string) => line.replace("11=A", "11=B").replace("ETHBTC", "BNBBTC");
  const result = day(dropCopy, [placed[1]!, other(placed[1]!), fill(2, 2), other(fill(2, 2)), fill(2, 2)], ids);
  expect(result).toMatchObject({ problems: [], orders: ["A 1 2/5", "B 1 2/5"], trades: ["2 1 2@10", "2 1 2@10"] });
});

it("lets an amendment keep its order's ClOrdID, and no new order", () => {
  const amended = `< 8|17=2|11=A|41=A|37=7|38=3|${TERMS}|150=5|39=0|14=0|32=0|151=3`;
  const result = day(venue, [...placed, "> XAK|11=A|41=A|55=ETHBTC|38=3", amended], ids);
  expect([result.problems, result.blotter.orders]).toMatchObject([[], [{ clOrdId: "A", orderQty: "3", pending: [] }]]);
  expect(day(venue, [...placed, placed[0]!], ids).problems).toEqual(["3: duplicate-id 11"]);
});

it.each([
  ["847=1000000", "field-not-echoed 847"],
  ["7940=3", "field-not-echoed 7940"],
  ["111=1", "order-rule 111"],
  ["25032=Y", "order-rule 25032"],
])("has an order's %s on its reports, unless it is rejected", (field, problem) => {
  const answered = (report: string) => day(venue, [`${placed[0]}|${field}`, report], ids).problems;
  expect(answered(`${placed[1]}|${field}`)).toEqual([]);
  expect(answered(placed[1]!)).toEqual([`2: ${problem}`]);
  expect(answered(`< 8|11=A|${TERMS}|150=8|39=8|14=0|32=0`)).toEqual([]);
});

it("gives each subscription an id of its own", () => {
  const subscribe = (id: string) => `> V|262=${id}|263=1|146=1|55=ETHBTC|267=1|269=2`;
  const lines = [subscribe("R1"), subscribe("R2"), "> V|262=R2|263=2", subscribe("R1")];
  expect(day(marketData, lines, ids).problems).toEqual(["4: duplicate-id 262"]);
});
