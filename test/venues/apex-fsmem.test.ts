import { decode } from "venuec/venues/apex-fsmem";
import { describe } from "vitest";
import { type Case, caseTable, eachRequired } from "./case-table.js";
import { amend, swap } from "./edits.js";

const check = caseTable(decode, "FIX.4.4", { client: "M01", venue: "RTC" });

const trade = [
  "AE|571=C1|487=0|856=0|150=F|880=T9|570=N|5940=TN-BB-20260302-00007|20009=17",
  "55=PF|10010=1|20004=1|5475=150626|461=FCEPSX|75=20260302|60=20260302-09:00:00.000",
  "555=1|624=1|20005=1|20006=B|10003=5|637=655.25",
  "552=1|54=1|527=H1|37=O1|1=A1|581=1",
].join("|");
const bust = amend(trade, "856=6|150=H|20009=56");
const twoLegs = amend(swap(trade, "555=1", "555=2|624=2|20005=1|20006=S"), "552=2");

describe("apex-fsmem", () => {
  check("venue", [
    ["one half of a trade", trade],
    ["a partial give-up", swap(trade, "20009=17", "20009=10015")],
    ["the two fields that only the summary lists", swap(trade, "637=655.25", "637=655.25|5442=M1") + "|1301=PG2"],
    ...eachRequired("a trade", trade, [571, 487, 856, 150, 570, 20009, 55, 461, 75, 60, 37, 1, 581]),
    ["a trade is never ExecType New", swap(trade, "150=F", "150=0"), "value-incorrect 150"],
    ["a side is first or second", swap(trade, "54=1", "54=5"), "value-incorrect 54", "value-incorrect 624"],
    ["an accepted trade has a match id", amend(trade, "-880"), "required-tag-missing 880"],
    ["a bust", bust],
    ["a bust has one too", amend(bust, "-880"), "required-tag-missing 880"],
    ["a give-up cancels the trade", amend(bust, "20009=23")],
    ["a cancellation is no submission", amend(bust, "856=0"), "value-incorrect 856"],
    ["nor a new trade", amend(bust, "20009=17"), "value-incorrect 20009"],
    ["a trade is no cancellation", amend(trade, "856=6"), "value-incorrect 856"],
    ["nor busted", amend(trade, "20009=56"), "value-incorrect 20009"],
    ["nor given up", amend(trade, "20009=23"), "value-incorrect 20009"],
    ["a refused bust", amend(bust, "150=8")],
    ["both halves", `${twoLegs}|54=2|527=H2|37=O2|1=A2|581=1`],
    ["they have different ids", `${twoLegs}|54=2|527=H1|37=O2|1=A2|581=1`, "value-incorrect 552"],
    ["no half comes twice", `${amend(trade, "552=2")}|54=1|527=H2|37=O2|1=A2|581=1`, "value-incorrect 552"],
    ["each half has a leg", `${amend(trade, "552=2")}|54=2|527=H2|37=O2|1=A2|581=1`, "value-incorrect 54"],
    ["each leg has its half", amend(twoLegs, "552=1"), "value-incorrect 624"],
    ["a business reject", "j|372=D|380=3"],
    ["no acknowledgements", "AR|571=R1", "invalid-msg-type 35"],
  ]);
  check("client", [
    ["a resend request", "2|7=1|16=0"],
    ["no trades", trade, "invalid-msg-type 35"],
    ["no reject", "3|45=2", "invalid-msg-type 35"],
    ["no business reject", "j|372=AE|380=0", "invalid-msg-type 35"],
  ]);
});

describe("apex-fsmem news", () => {
  const news = (headline: string, ...lines: string[]) =>
    [`B|61=1|148=${headline}|33=${lines.length}`, ...lines.map((line) => `58=${line}`)].join("|");
  const notices = [
    ["Broadcast", "GEN", "Hello"],
    ["Margin Call", "MRG", "USD 120000"],
    ["End of Trade Messages", "EOT"],
    ["End of Messages", "EOM"],
    ["New Static Data", "MEM", "Combined Data File", "static/mem.csv"],
    ["New Market Wide Data", "CLO", "PG2 Data File", "market/clo.csv"],
    ["New Member Data", "CLS"],
    ["New Exchange Data", "ACC", "exchange/acc.csv"],
  ] as const;
  const file = (headline: string, code: string, group: string) =>
    news(headline, "7", code, `${group} Data File`, "a.csv");

  check("venue", [
    ...notices.flatMap(([headline, code, ...rest]): Case[] => [
      [headline, news(headline, "7", code, ...rest)],
      [`${headline} has its number`, news(headline, "next", code, ...rest), "value-incorrect 33"],
      [`${headline} has its code`, news(headline, "7", "XYZ", ...rest), "value-incorrect 33"],
      [`${headline} is a flash`, amend(news(headline, "7", code, ...rest), "-61"), "required-tag-missing 61"],
    ]),
    ...notices
      .filter((notice) => notice.length > 2)
      .map(([headline, ...lines]): Case => [
        `${headline} has its last line`,
        news(headline, "7", ...lines.slice(0, -1)),
        "incorrect-group-count 33",
      ]),
    ["a report needs no urgency", amend(news("New Member Report", "7", "a.pdf"), "-61")],
    ["a report has a path", news("New Member Report", "7"), "incorrect-group-count 33"],
    ["another headline", news("Holiday", "7")],
    ["any news has a line", news("Holiday"), "value-incorrect 33"],
    ["data is of a product group", file("New Static Data", "MEM", "PG3"), "value-incorrect 33"],
    ...(
      [
        ["New Static Data", "CUR", "Combined", "PG1"],
        ["New Static Data", "UND", "PG2", "Combined"],
        ["New Market Wide Data", "SPF", "Combined", "PG2"],
        ["New Market Wide Data", "SET", "PG1", "PG2"],
        ["New Market Wide Data", "FCP", "PG2", "Combined"],
      ] as const
    ).flatMap(([headline, code, right, wrong]): Case[] => [
      [`${code} for ${right}`, file(headline, code, right)],
      [`no ${code} for ${wrong}`, file(headline, code, wrong), "value-incorrect 33"],
    ]),
  ]);
});
