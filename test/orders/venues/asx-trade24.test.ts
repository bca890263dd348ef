import { Blotter } from "venuec/orders";
import { venue } from "venuec/venues/asx-trade24";
import { describe, expect, it } from "vitest";
import { frame } from "../../support/wire.js";
import { amend } from "../../venues/edits.js";
import { replay } from "../day.js";

const TIME = "20260302-01:00:00";
const TERMS = "1=ACC1C|100=SFE|55=APH6|54=1|38=10|44=7100|5030=N";
const INSTRUCTIONS = "40=1|81=N|18=P|58=NOTE";
const LEGS = "5038=2|55=APH6|44=7100|5040=1|5041=B|55=IRH6|44=96|5040=1|5041=S";

const order = (changes = "") => `> D|${amend(`11=1|${TERMS}|${INSTRUCTIONS}`, changes)}`;
const report = (changes: string) => `< 8|${amend(`37=501|11=1|17=0|20=0|${TERMS}|14=0|60=${TIME}`, changes)}`;
const state = (changes = "") => report(`39=0|${INSTRUCTIONS}|${changes}`);
const FILL = report("17=71|39=1|32=4|14=4|44=7099");
const CUSTOM = `> U|5001=19|11=1|1=ACC1C|100=SFE|38=10|5030=N|${INSTRUCTIONS}|${LEGS}`;
const CUSTOM_ACK = `< U|5001=20|37=501|11=1|20=0|39=0|1=ACC1C|100=SFE|38=10|14=0|60=${TIME}|5030=N|${INSTRUCTIONS}|${LEGS}`;

/** The header has no TargetCompID, and both sides name the firm and the trader. */
function framed(line: string, index: number) {
  const [type, ...fields] = line.slice(2).split("|");
  return frame([`35=${type}|49=ABC|34=${index + 1}|5006=1|50=ABC001|52=${TIME}`, ...fields].join("|"), "FIX.4.0");
}

const day = (...lines: string[]) => replay(venue, lines.map(framed));

describe("ASX Trade24's reports", () => {
  it("give a day with an update, fills, a modified trade and a canceled one", () => {
    const result = day(
      order(),
      state(),
      "> G|11=2|37=501|55=APH6|54=1|38=12",
      state("11=2|20=2|39=5|38=12"),
      report("17=71|39=1|38=12|32=4|14=4|44=7099"),
      report("17=72|39=1|38=12|32=5|14=9"),
      report("17=71|20=2|39=m|38=12|32=4|14=4|44=7099|1=OTHER2H"),
      report("17=72|20=1|39=x|38=12|32=5|14=4"),
      "> F|11=3|37=501|125=F",
      state("11=3|20=1|39=4|38=12|14=4"),
    );
    expect(result).toMatchObject({
      orders: ["1>2>3 4 4/12"],
      news: ["fill 71", "fill 72", "correction 71", "bust 72"],
      trades: ["71 1 4@7099"],
      problems: [],
    });
    expect(result.blotter.trades[0]!.account).toBe("OTHER2H");
  });

  it("count a trade once though a download repeats it", () => {
    const download = [state("20=D|14=4"), FILL.replace("20=0", "20=D")];
    expect(day(order(), state(), FILL, ...download)).toMatchObject({ news: ["fill 71"], problems: [] });
    expect(day(...download)).toMatchObject({ orders: ["1 0 4/10"], news: ["fill 71"], problems: [] });
  });

  it("move a trade to one account and then to another", () => {
    const moved = (account: string) => report(`17=71|20=2|39=m|32=4|14=4|44=7099|1=${account}`);
    const result = day(order(), FILL, moved("SECOND1C"), moved("THIRD1C"), moved("THIRD1C"));
    expect(result).toMatchObject({ news: ["fill 71", "correction 71", "correction 71"], problems: [] });
    expect(result.blotter.trades[0]!.account).toBe("THIRD1C");
  });

  it.each([
    ["a spread", [order("55=APH6M6"), state("55=APH6M6")], "APM6"],
    ["a custom order", [CUSTOM, CUSTOM_ACK], "IRH6"],
  ])("take the trades of %s for its legs", (_, placed, second) => {
    const result = day(...placed, report("17=71|39=2|32=10|14=10"), report(`17=72|39=2|32=10|14=10|55=${second}|54=2`));
    expect(result).toMatchObject({ orders: ["1 2 10/10"], problems: [] });
    expect(result.blotter.trades.map(({ multileg }) => multileg)).toEqual(["leg", "leg"]);
  });

  it("count a spread with a ratio in spreads, not in the lots of a leg", () => {
    const spread = "55=XTH6YTH61031";
    const legs = (ids: number, spreads: number, total: number) => [
      report(`17=${ids}1|39=1|32=${10 * spreads}|14=${total}|55=XTH6`),
      report(`17=${ids}2|39=1|32=${31 * spreads}|14=${total}|55=YTH6|54=2`),
    ];
    const result = day(order(spread), state(spread), ...legs(7, 2, 2), ...legs(8, 1, 3));
    expect(result).toMatchObject({ orders: ["1 1 3/10"], problems: [] });
  });

  it("take no trade of an outright order for a leg", () => {
    expect(day(order(), FILL.replace("APH6", "APM6")).problems).toEqual(["2: field-not-echoed 55"]);
  });

  it("find a shared order's trade, whose ClOrdID is 0", () => {
    const shared = "5030=S|5029=3";
    const result = day(order(shared), state(shared), report(`${shared}|11=0|5059=ABC001|17=71|39=2|32=10|14=10`));
    expect(result).toMatchObject({ orders: ["1 2 10/10"], problems: [] });
  });

  it("end an order that is purged", () => {
    expect(day(order(), state(), state("39=9")).blotter.orders[0]!.state).toBe("done");
  });

  it("echo the order", () => {
    expect(day(order(), state("44=7101")).problems).toEqual(["2: field-not-echoed 44"]);
    expect(day(order("40=10"), state("44=7101")).problems).toEqual([]);
    expect(day(CUSTOM, CUSTOM_ACK.replace("18=P", "18=R")).problems).toEqual(["2: field-not-echoed 18"]);
  });
});

describe("ASX Trade24's requests", () => {
  it.each([
    ["use a ClOrdID once", "> F|11=1|37=501|125=F", "duplicate-id 11"],
    ["keep the order's side", "> G|11=2|37=501|55=APH6|54=2", "field-changed 54"],
    ["keep the order's contract", "> G|11=2|37=501|55=APM6|54=1", "field-changed 55"],
    ["name the contract of an ordinary order", "> G|11=2|37=501|38=5", "order-rule 55"],
  ])("%s", (_, request, problem) => {
    expect(day(order(), state(), request).problems).toEqual([`3: ${problem}`]);
  });

  it("change no order that is filled", () => {
    const filled = report("17=71|39=2|32=10|14=10");
    expect(day(order(), filled, "> G|11=2|37=501|55=APH6|54=1|38=20").problems).toEqual(["3: order-not-open 41"]);
  });

  it("update a custom order without a contract, and never to good till cancel", () => {
    const problemsOf = (fields: string) => day(CUSTOM, CUSTOM_ACK, `> G|11=2|37=501|${fields}`).problems;
    expect(problemsOf("38=5")).toEqual([]);
    expect(problemsOf("40=8")).toEqual(["3: order-rule 40"]);
    expect(problemsOf("55=APH6|54=1")).toEqual(["3: field-changed 55", "3: field-changed 54"]);
  });

  it("use a reference number once, but to end its subscription", () => {
    const atBest = (enable: string) => `> U|5001=12|55=APH6|5036=7|5035=${enable}`;
    expect(day(atBest("Y"), atBest("N"), atBest("Y")).problems).toEqual(["3: duplicate-id 5036"]);
  });
});

describe("ASX Trade24's orders", () => {
  const decoded = (line: string, index: number) => {
    const result = venue.decode(framed(line, index));
    if (!result.ok) throw new Error(result.problems[0]!.message);
    return result.message;
  };

  it.each([
    ["40=1", {}],
    ["40=4", {}],
    ["40=3", { immediate: true, allOrNone: true }],
    ["40=8", { overnight: true }],
  ])("have the venue's own meaning for %s", (type, meanings) => {
    const { blotter } = day(order(type));
    const plain = { market: false, immediate: false, allOrNone: false, overnight: false, cancelOnDisconnect: false };
    expect(blotter.meaningsOf(blotter.orders[0]!)).toEqual({ ...plain, ...meanings });
  });

  it.each([
    ["125=1", "1 2 3 4"],
    ["125=2", "2"],
    ["125=3|54=1", "1 3 4"],
    ["125=4|54=2", "2"],
    ["125=5|55=AP", "1 2 3"],
    ["125=5|55=APH6", "1 2"],
    ["125=6|55=AP|54=1", "1 3"],
    ["125=8|1=OTHER2H", "4"],
  ])("go with the mass cancel %s", (fields, expected) => {
    const blotter = new Blotter();
    const channel = blotter.channel(venue);
    for (const [index, terms] of ["", "54=2|81=T", "55=APM6", "55=IRH6|1=OTHER2H"].entries()) {
      const changes = `11=${index + 1}|${terms}`;
      blotter.take(channel, "client", decoded(order(changes), index));
      blotter.take(channel, "venue", decoded(state(`${changes}|37=50${index}`), index));
    }
    const { cancels, problems } = blotter.try(channel, decoded(`> F|11=9|${fields}`, 9));
    expect([cancels.map(({ clOrdId }) => clOrdId).join(" "), problems]).toEqual([expected, []]);
  });
});
