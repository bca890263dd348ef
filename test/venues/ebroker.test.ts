import { decode } from "venuec/venues/ebroker";
import { describe } from "vitest";
import { type Case, caseTable, eachRequired } from "./case-table.js";
import { amend, swap } from "./edits.js";

const check = caseTable(decode, "FIX.4.2", { client: "FUND", venue: "EBROKER" });

const time = "60=20260302-01:30:00";
const order = `D|11=A1|21=1|55=0005|54=1|${time}|38=400|40=2|44=61.5`;
const replace = `G|41=A1|11=A2|21=1|55=0005|54=1|${time}|40=2|44=61.5`;
const cancel = `F|41=A2|11=A3|55=0005|54=1|${time}`;
const fill = `8|6=61.5|11=A1|14=400|17=E1|20=0|31=61.5|32=400|37=O1|38=400|39=2|40=2|44=61.5|54=1|55=0005|${time}|150=2|151=0`;
const refusal = "9|37=O1|11=A3|41=A2|39=2|434=1|102=0";

describe("ebroker session", () => {
  const reject = "3|45=4|371=44|372=D|373=1|58=No price";
  check("client", [
    ["a logon without heartbeats", "A|98=0|108=0|141=Y"],
    ["no encryption", "A|98=1|108=30", "value-incorrect 98"],
    ["a gap fill", "4|43=Y|122=20260302-01:00:00|123=Y|36=9"],
    ["a resend to the end", "2|7=5|16=0"],
    ["a resend ends no earlier than it starts", "2|7=5|16=4", "value-incorrect 16"],
    ["a logout", "5"],
    ["a logout has no text", "5|58=Bye", "tag-not-defined-for-message 58"],
  ]);
  check("venue", [
    ["a reject", reject],
    ...eachRequired("a reject", reject, [45, 371, 372, 373, 58]),
    ["reject reasons end at 11", swap(reject, "373=1", "373=13"), "value-incorrect 373"],
    ["a business reject", "j|45=4|372=AB|380=3"],
  ]);
});

describe("ebroker orders", () => {
  check("client", [
    ["a limit order", order],
    ...eachRequired("a limit order", order, [11, 21, 55, 54, 60, 38, 40, 44]),
    ["a market order", swap(order, "40=2|44=61.5", "40=1")],
    ["a stop limit order", swap(order, "40=2", "40=4|99=61")],
    ["a stop limit order needs a stop price", swap(order, "40=2", "40=4"), "required-tag-missing 99"],
    ["a stop limit order needs a price", swap(order, "40=2|44=61.5", "40=4|99=61"), "required-tag-missing 44"],
    ["no plain stop orders", swap(order, "40=2", "40=3|99=61"), "value-incorrect 40"],
    ["an auction order", swap(order, "40=2|44=61.5", "40=1|59=2")],
    ["a limit order at the opening", `${order}|59=2`],
    ["no immediate or cancel", `${order}|59=3`, "value-incorrect 59"],
    ["no good till date", `${order}|59=6|126=20260303-08:00:00`, "value-incorrect 59"],
    ["ISIN is the only source", `${order}|22=5|48=0005.HK`, "value-incorrect 22"],
    ["an option", `${order}|167=OPT|200=202606|205=29|201=1|202=60|77=O`],
    ["an option says that it is one", `${order}|200=202606|201=1|202=60`, "required-tag-missing 167"],
    ["a future says that it is one", `${order}|200=202606`, "required-tag-missing 167"],
    ...[order, replace, cancel].flatMap((request): Case[] => [
      [`${request[0]} with an ISIN`, `${request}|22=4|48=GB0005405286`],
      [`${request[0]} with a wrong check digit`, `${request}|22=4|48=GB0005405280`, "value-incorrect 48"],
      [`${request[0]} of a future`, `${request}|167=FUT|200=202606|205=29`],
      [`${request[0]} of a future has no put or call`, `${request}|167=FUT|201=1`, "tag-forbidden 201"],
      [`${request[0]} of a future has no strike`, `${request}|167=FUT|202=60`, "tag-forbidden 202"],
      [`${request[0]} of a future has no open or close`, `${request}|167=FUT|77=O`, "tag-forbidden 77"],
      [`${request[0]} with a day needs its month`, `${request}|167=FUT|205=29`, "required-tag-missing 200"],
    ]),
    ["a month has no day in it", `${order}|167=FUT|200=20260629`, "value-incorrect 200"],
    ["a replacement", replace],
    ...eachRequired("a replacement", replace, [41, 11, 21, 55, 54, 60, 40, 44]),
    ["a stop limit replacement needs a stop price", swap(replace, "40=2", "40=4"), "required-tag-missing 99"],
    ["a cancel", cancel],
    ...eachRequired("a cancel", cancel, [41, 11, 55, 54, 60]),
    ["no multileg orders", "AB|11=A1", "invalid-msg-type 35"],
    ["no execution reports", fill, "invalid-msg-type 35"],
    ["no cancel rejects", refusal, "invalid-msg-type 35"],
  ]);
  check("venue", [
    ["a fill", fill],
    ...eachRequired("a fill", fill, [6, 11, 14, 17, 20, 37, 38, 39, 40, 44, 54, 55, 60, 150, 151]),
    ["a stop limit fill has its stop price", swap(fill, "40=2", "40=4"), "required-tag-missing 99"],
    ["a bust that names its trade", amend(fill, "20=1|19=E0|14=0|39=0|151=400")],
    ["a restatement with its reason", amend(fill, "150=D|378=4")],
    ["a partial fill leaves the rest", amend(fill, "39=1|150=1|32=100|14=100|151=300")],
    ["and no other quantity", amend(fill, "39=1|150=1|32=100|14=100|151=0"), "value-incorrect 151"],
    ["a canceled order may leave 0", amend(fill, "39=4|150=4|14=100|151=0")],
    ["or the rest", amend(fill, "39=4|150=4|14=100|151=300")],
    ["but nothing between", amend(fill, "39=4|150=4|14=100|151=50"), "value-incorrect 151"],
    ["a rejection repeats bad terms", amend(fill, "39=8|150=8|14=0|40=3|59=3|54=Z")],
    ["a rejection of an order that lacked its price", amend(fill, "39=8|150=8|14=0|-44")],
    ["no status transactions", swap(fill, "20=0", "20=3"), "value-incorrect 20"],
    ["no ExecType of later versions", swap(fill, "150=2", "150=F"), "value-incorrect 150"],
    ["a cancel reject with its exchange in tag 207", `${refusal}|207=HK`],
    ...eachRequired("a cancel reject", refusal, [37, 11, 41, 39, 434]),
    ["no orders", order, "invalid-msg-type 35"],
    ["no replacements", replace, "invalid-msg-type 35"],
    ["no cancels", cancel, "invalid-msg-type 35"],
  ]);
});
