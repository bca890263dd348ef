import type { Venue } from "venuec/runtime";
import { beforeAll, describe, expect, it } from "vitest";
import { instantiate } from "../../generator/index.js";
import { loadFix } from "../support/compile.js";
import { day } from "./day.js";

const TYPES = new Set(["3", "8", "9", "D", "F", "G", "H", "j", "q", "AB", "AE", "AR"]);
const venues: Record<string, Venue> = {};

beforeAll(async () => {
  for (const version of ["40", "42", "44"]) {
    const { dictionary } = loadFix(`fix${version}-full`);
    const messages = dictionary.messages.filter(({ msgType }) => TYPES.has(msgType));
    venues[version] = (await instantiate({ ...dictionary, messages })).venue;
  }
});

const play = (version: string, ...lines: string[]) => day(venues[version]!, lines, { sparse: true });
const fix44 = (...lines: string[]) => play("44", ...lines);

const ORDER = "> D|11=X|55=ACME|54=1|38=100|40=2|44=10";
const report = (execId: string, fields: string) => `< 8|37=O1|17=${execId}|55=ACME|54=1|${fields}`;
const ACK = report("E0", "11=X|150=0|39=0|38=100|14=0|151=100");
const fill = (execId: string, quantity: number, total: number, more = "") =>
  report(
    execId,
    `11=X|150=F|39=${total < 100 ? 1 : 2}|38=100|32=${quantity}|31=10|14=${total}|151=${100 - total}${more}`,
  );
const TOMORROW = "|52=20260303-09:00:00.000";

describe("fills", () => {
  it("are added up exactly", () => {
    const part = (id: string, quantity: string, total: string) =>
      report(id, `11=X|150=F|39=1|38=100|32=${quantity}|31=10|14=${total}`);
    expect(fix44(ORDER, part("A", "0.1", "0.1"), part("B", "0.2", "0.30"))).toMatchObject({
      orders: ["X 1 0.3/100"],
      problems: [],
    });
  });

  it("count once, whichever copy has PossDupFlag", () => {
    const result = fix44(ORDER, ACK, fill("A", 30, 30, "|43=Y"), fill("B", 30, 60), fill("A", 30, 30));
    expect(result).toMatchObject({ orders: ["X 1 60/100"], news: ["fill A", "fill B"], problems: [] });
    expect(result.blotter.orders[0]!.cumQty).toBe("60");
  });

  it("leave no hole when a gap is filled later", () => {
    const result = fix44(ORDER, ACK, fill("B", 70, 100, "|34=3"), fill("A", 30, 30, "|34=2|43=Y"));
    expect(result).toMatchObject({ orders: ["X 2 100/100"], problems: [] });
  });

  it("are not undone by an acknowledgement that is resent after them", () => {
    const result = fix44(ORDER, fill("A", 100, 100, "|34=2"), `${ACK}|34=1|43=Y`);
    expect(result).toMatchObject({ orders: ["X 2 100/100"], problems: [] });
  });

  it("report one id on two fills, a total that is too low, and an overfill", () => {
    expect(fix44(ORDER, fill("A", 30, 30), fill("A", 20, 50)).problems).toEqual(["3: duplicate-id 17"]);
    expect(fix44(ORDER, fill("A", 30, 30), fill("B", 30, 30)).problems).toEqual(["3: cum-qty-mismatch 14"]);
    expect(fix44(ORDER, fill("A", 120, 120)).problems).toEqual(["2: overfill 14"]);
  });

  it("follow a chain of corrections across a replace, by the first id or the last", () => {
    const result = fix44(
      ORDER,
      fill("A", 10, 10),
      fill("B", 90, 100),
      report("C", "11=X|150=H|19=A|39=1|38=100|14=90"),
      report("D", "11=X|150=G|19=B|39=1|38=100|32=90|31=9|14=90"),
      "> G|11=Y|41=X|55=ACME|54=1|38=120",
      report("E", "11=Y|41=X|150=5|39=1|38=120|14=90"),
      report("F", "11=Y|150=G|19=D|39=1|38=120|32=95|31=11|14=95"),
      report("G", "11=Y|150=G|19=B|39=1|38=120|32=96|31=12|14=96"),
    );
    expect(result).toMatchObject({ orders: ["X>Y 1 96/120"], trades: ["B 1 96@12"], problems: [] });
    expect(result.news).toEqual(["fill A", "fill B", "bust A", "correction B", "correction B", "correction B"]);
  });

  it("show a fill that is missing although its bust hides it from CumQty", () => {
    expect(fix44(ORDER, ACK, report("C", "11=X|150=H|19=A|39=0|38=100|14=0")).problems).toEqual([
      "3: unknown-trade 19",
    ]);
  });

  it("stay busted when the bust overtakes them", () => {
    const bust = report("C", "11=X|150=H|19=A|39=0|38=100|14=0|34=3");
    expect(fix44(ORDER, ACK, bust, fill("A", 30, 30, "|34=2|43=Y"))).toMatchObject({
      orders: ["X 0 0/100"],
      trades: [],
      problems: [],
    });
  });

  it("are not made of a status report that repeats LastShares", () => {
    const status = report("0", "11=X|20=3|150=1|39=1|38=100|32=30|31=10|14=30");
    const result = play("42", ORDER, report("A", "11=X|20=0|150=1|39=1|38=100|32=30|31=10|14=30"), status, status);
    expect(result).toMatchObject({ trades: ["A 1 30@10"], problems: [] });
  });
});

describe("FIX 4.0", () => {
  it("is read from OrdStatus, with a fill while a replace is pending", () => {
    const result = play(
      "40",
      ORDER,
      report("1", "11=X|20=0|39=0|38=100|32=0|31=0|14=0"),
      "> G|11=Y|41=X|55=ACME|54=1|38=80",
      report("2", "11=Y|20=0|39=6|38=100|32=0|31=0|14=0"),
      report("3", "11=X|20=0|39=6|38=100|32=30|31=10|14=30"),
      report("4", "11=Y|20=0|39=5|38=80|32=0|31=0|14=30"),
      report("5", "11=Y|20=2|19=3|39=1|38=80|32=25|31=10|14=25"),
      "> F|11=Z|41=Y|55=ACME|54=1",
      report("6", "11=Z|20=0|39=4|38=80|32=0|31=0|14=25"),
    );
    expect(result).toMatchObject({ orders: ["X>Y>Z 4 25/80"], trades: ["3 1 25@10"], problems: [] });
  });
});

describe("requests", () => {
  it("are refused by a Reject or a BusinessMessageReject", () => {
    const result = fix44(ORDER, ORDER.replace("X", "Y"), ORDER.replace("X", "Z"), "< 3|45=2", "< j|372=D|379=X|380=0");
    expect(result.orders).toEqual(["X 8 0/-", "Y 8 0/-", "Z - 0/-"]);
    expect(result.blotter.orders.map(({ state }) => state)).toEqual(["done", "done", "pending"]);
  });

  it("leave the order open when a cancel is refused as of an unknown order, or by a report", () => {
    const cancel = "> F|11=Y|41=X|55=ACME|54=1";
    for (const refusal of ["< 9|11=Y|41=X|37=NONE|39=8", "< 3|45=2", report("R", "11=Y|41=X|150=8|39=8|38=0|14=0")])
      expect(fix44(ORDER, ACK, cancel, refusal).blotter.orders).toMatchObject([{ state: "open", pending: [] }]);
  });

  it("may be canceled before the order is acknowledged", () => {
    const result = fix44(
      ORDER,
      "> F|11=Y|41=X|55=ACME|54=1",
      report("P", "11=Y|41=X|150=6|39=6|38=100|14=0"),
      ACK,
      report("C", "11=Y|41=X|150=4|39=4|38=100|14=0"),
    );
    expect(result).toMatchObject({ orders: ["X>Y 4 0/100"], problems: [] });
  });

  it("must keep the side and the symbol, as reports must", () => {
    const result = fix44(ORDER, ACK.replace("54=1", "54=2"), "> G|11=Y|41=X|55=OTHER|54=2|38=80");
    expect(result.problems).toEqual(["2: field-not-echoed 54", "3: field-changed 54", "3: field-changed 55"]);
  });

  it("make two orders of one id only if the venue takes both", () => {
    const result = fix44(ORDER, ACK, ORDER, ACK.replace("O1", "O2").replace("E0", "E1"));
    expect(result).toMatchObject({ orders: ["X 0 0/100", "X 0 0/100"], problems: ["4: duplicate-id 11"] });
  });

  it("may use yesterday's ids again, and so may the venue", () => {
    const lines = [ORDER, ACK, fill("A", 100, 100, "|60=20260302-09:00:00")];
    const result = fix44(...lines, ...lines.map((line) => line.replace("0302", "0303") + TOMORROW));
    expect(result).toMatchObject({ orders: ["X 2 100/100", "X 2 100/100"], news: ["fill A", "fill A"], problems: [] });
  });

  it("are kept apart by session", () => {
    const result = fix44(ORDER, `${ORDER}|49=YOU`, ACK, `${fill("A", 30, 30).replace("O1", "O2")}|56=YOU`);
    expect(result).toMatchObject({ orders: ["X 0 0/100", "X 1 30/100"], problems: [] });
  });

  it("end many orders by a mass cancel", () => {
    const other = (line: string) => line.replace("=X", "=W").replace("O1", "O2").replace("17=", "17=W");
    const canceled = report("C", "11=M|41=X|150=4|39=4|38=100|14=0");
    const result = fix44(ORDER, other(ORDER), ACK, other(ACK), "> q|11=M|530=7", canceled, other(canceled));
    expect(result).toMatchObject({ orders: ["X>M 4 0/100", "W>M 4 0/100"], problems: [] });
  });

  it("can be tried without a trace", () => {
    const { blotter } = fix44();
    const channel = blotter.channel(venues["44"]!);
    const order = { kind: "NewOrderSingle", clOrdId: "X", side: "1" };
    expect([blotter.try(channel, order).problems, blotter.try(channel, order).problems]).toEqual([[], []]);
    blotter.take(channel, "client", order);
    expect(blotter.try(channel, order).problems).toMatchObject([{ reason: "duplicate-id", tag: 11 }]);
  });
});

describe("an order's state", () => {
  it.each([
    ["a day order is done for the day", "", "150=3|39=3", "done"],
    ["a good till cancel order is not", "|59=1", "150=3|39=3", "open"],
    ["a suspended order is open", "", "150=9|39=9", "open"],
    ["an expired order is done", "", "150=C|39=C", "done"],
    ["a killed order is done", "|59=4", "150=4|39=4", "done"],
  ])("%s", (_, terms, word, state) => {
    expect(fix44(ORDER + terms, ACK, report("E", `11=X|${word}|38=100|14=0`)).blotter.orders[0]!.state).toBe(state);
  });

  it("is forgotten once its day has ended, unless it lives on", () => {
    const { blotter } = fix44(ORDER, fill("A", 100, 100), `${ORDER.replace("X", "G")}|59=1`);
    blotter.letGo(Date.UTC(2026, 2, 3, 1));
    expect([blotter.orders.map(({ clOrdId }) => clOrdId), blotter.trades.length]).toEqual([["G"], 1]);
    blotter.letGo(Date.UTC(2026, 2, 4, 1));
    expect([blotter.orders.length, blotter.trades.length]).toEqual([1, 0]);
  });
});

describe("a drop copy beside the session", () => {
  const copy = (line: string) => `${line}|56=DROP`;

  it("gives each order and trade once, whichever is ahead", () => {
    const [first, second] = [fill("A", 30, 30), fill("B", 70, 100)];
    for (const lines of [
      [ACK, first, copy(first), copy(second), second],
      [copy(first), copy(second), ACK, first, second],
    ])
      expect(fix44(ORDER, ...lines)).toMatchObject({
        orders: ["X 2 100/100"],
        news: ["fill A", "fill B"],
        problems: [],
      });
  });

  it("may bring the trade as a trade report", () => {
    const trade = copy("< AE|571=R1|17=A|55=ACME|32=30|31=10|552=1|54=1|37=O1|11=X");
    expect(fix44(ORDER, ACK, trade, fill("A", 30, 30))).toMatchObject({ orders: ["X 1 30/100"], news: ["fill A"] });
  });

  it("keeps apart two clients' orders with one ClOrdID", () => {
    expect(fix44(ACK, ACK.replace("O1", "O2").replace("E0", "E1"), fill("A", 30, 30)).orders).toEqual([
      "X 1 30/100",
      "X 0 0/100",
    ]);
  });
});

describe("a multileg order", () => {
  const order = "> AB|11=X|54=B|55=SPREAD|555=2|600=A|623=1|654=L1|600=B|623=2|654=L2|38=10|40=2";
  const leg = (symbol: string, side: number, quantity: number) =>
    `< 8|37=O1|11=X|17=E${symbol}|150=F|39=2|442=2|55=${symbol}|54=${side}|38=${quantity}|32=${quantity}|31=5|14=${quantity}`;
  const whole = "< 8|37=O1|11=X|17=E|150=F|39=2|442=3|55=SPREAD|54=B|38=10|32=10|31=1|14=10";

  it("counts the whole and not its legs, in either order", () => {
    const legs = [leg("A", 1, 10), leg("B", 2, 20)];
    for (const lines of [
      [whole, ...legs],
      [...legs, whole],
    ]) {
      const result = fix44(order, ...lines);
      expect(result).toMatchObject({ orders: ["X 2 10/10"], problems: [] });
      expect(result.blotter.trades.map(({ multileg }) => multileg).sort()).toEqual(["leg", "leg", "strategy"]);
    }
  });

  it("gives the legs that a report lists", () => {
    const [trade] = fix44(order, `${whole}|555=1|600=A|624=1|687=10|637=5`).blotter.trades;
    expect(trade!.legs).toEqual([{ symbol: "A", side: "1", quantity: "10", price: "5" }]);
  });
});

describe("trade reports", () => {
  const trade = (fields: string) => `AE|${fields}|55=ACME|31=10|552=1|54=2|37=O1`;

  it("are busted and corrected by the id of any earlier report, and count once", () => {
    const result = fix44(
      `< ${trade("571=R1|17=A|32=30")}`,
      `< ${trade("571=R2|17=B|32=40")}`,
      `< ${trade("571=R3|17=A|32=30")}`,
      `< ${trade("571=R4|487=2|572=R1|32=35")}`,
      `< ${trade("571=R4|487=2|572=R1|32=35")}`,
      `< ${trade("571=R5|487=1|572=R2|32=40")}`,
      `< ${trade("571=R6|487=2|572=R4|32=36")}`,
      `< ${trade("571=R1|17=A|32=30")}`,
    );
    expect(result).toMatchObject({ trades: ["A 2 36@10"], orders: [], problems: [] });
    expect(result.news).toEqual(["fill A", "fill B", "correction A", "bust B", "correction A"]);
  });

  it("stand unless they are refused", () => {
    const result = fix44(
      ORDER,
      ...["R1", "R2", "R3", "R4"].map((id) => `> ${trade(`571=${id}|32=30`)}`),
      "< AR|571=R1|150=F|939=0",
      "< AR|571=R2|150=F|939=1",
      "< AR|571=R3|150=A",
      `> ${trade("571=R5|487=1|572=R1|32=30")}`,
      "< 3|45=6",
    );
    expect(result.blotter.submissions.map(({ state }) => state)).toEqual([
      "accepted",
      "rejected",
      "pending",
      "unanswered",
      "rejected",
    ]);
    expect(result).toMatchObject({ trades: ["R1 2 30@10", "R3 2 30@10", "R4 2 30@10"], news: ["fill R1"] });
  });

  it("are refused too where nothing else tells who the client is", () => {
    expect(fix44(`> ${trade("571=R1|32=30")}`, "< AR|571=R1|150=8|939=1").trades).toEqual([]);
  });
});
