import { venue } from "venuec/venues/binance-spot";
import { venue as dropCopy } from "venuec/venues/binance-spot-drop-copy";
import { expect, it } from "vitest";
import { day } from "../day.js";

const ids = { client: "DESK", venue: "SPOT" };
const TERMS = "40=2|44=10|54=1|55=ETHBTC|59=1";
const placed = [`> D|11=A|38=5|${TERMS}`, `< 8|17=1|11=A|37=7|38=5|${TERMS}|150=0|39=0|14=0|32=0|151=5`];
const fill = (id: number, filled: number) =>
  `< 8|17=${id}|11=A|37=7|38=5|${TERMS}|150=F|39=1|14=${filled}|32=2|31=10|151=${5 - filled}|1003=${id + 100}`;

it("lets an amendment lower the quantity, and not raise it", () => {
  const amended = `< 8|17=2|11=B|41=A|37=7|38=3|${TERMS}|150=5|39=0|14=0|32=0|151=3`;
  expect(day(venue, [...placed, "> XAK|11=B|37=7|55=ETHBTC|38=3", amended], ids)).toMatchObject({ problems: [], orders: ["A>B 0 0/3"] });
  expect(day(venue, [...placed, "> XAK|11=B|37=7|55=ETHBTC|38=6"], ids).problems).toEqual([expect.stringMatching(/^3: .* 38$/)]);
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
