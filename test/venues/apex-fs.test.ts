import { decode } from "venuec/venues/apex-fs";
import { describe } from "vitest";
import { type Case, caseTable, eachRequired } from "./case-table.js";
import { amend, swap } from "./edits.js";

const check = caseTable(decode, "FIX.4.4", { client: "EXCH", venue: "RTC" });

const future = "55=PF|10010=1|20004=1|5475=150626|461=FCEPSX";
const option = "55=PFO|10010=1|20004=1|5475=JUN26|202=640|461=OCAFPS";
const buyLeg = "624=1|20005=1|20006=B|10003=5|637=655.25|5442=M1";
const sellLeg = "624=2|20005=1|20006=S|10003=5|637=655.25|5442=M2";
const firstSide = "54=1|37=O1|453=1|448=T1|447=D|452=36|1=A1|581=2|5681=0|5179=17:00:00";
const secondSide = "54=2|37=[N/A]|1=A2|581=90|5179=17:00:00.250";
/** A contract has a leg without its counterpart. */
const UNPAIRED = "value-incorrect 20004";
const terms = `1301=PG1|${future}|75=20260302|60=20260302-09:00:00.000|555=2|${buyLeg}|${sellLeg}|552=2|${firstSide}|${secondSide}`;

describe("apex-fs session messages", () => {
  const logon = "A|98=0|108=30|95=15|96=m:1772442000000|553=M01|554=c2lnbmVk";
  check("client", [
    ["a signed logon", logon],
    ...eachRequired("a logon", logon, [98, 108, 553, 554]),
    ["no encryption", swap(logon, "98=0", "98=1"), "value-incorrect 98"],
    ["a heartbeat above zero", swap(logon, "108=30", "108=0"), "value-incorrect 108"],
    [
      "the signed number has its letter",
      swap(logon, "95=15|96=m:1772442000000", "95=13|96=1772442000000"),
      "value-incorrect 96",
    ],
    ["and is whole", swap(logon, "95=15|96=m:1772442000000", "95=5|96=m:1.5"), "value-incorrect 96"],
    ["a resend request", "2|7=5|16=0"],
    ["a range of one", "2|7=5|16=5"],
    ["a range does not run backwards", "2|7=5|16=4", "value-incorrect 16"],
    ["nor start at 0", "2|7=0|16=0", "value-incorrect 7"],
    ["a gap fill goes forwards", "4|36=2|123=Y", "value-incorrect 36"],
    ["a reset pays no heed to its own number", "4|36=2|123=N"],
    ["a gap fill", "4|43=Y|122=20260302-08:59:00.000|36=9|123=Y"],
    ["a resent message needs its first time", "4|43=Y|36=9|123=Y", "required-tag-missing 122"],
    ["a session reject of an application message request", "3|45=7|373=5"],
    ["a business reject for an unknown partition", "j|372=BW|380=0|58=404"],
    ["one for a number out of range", "j|372=BW|380=0|58=405"],
    ["one for an application that is down", "j|372=BW|380=4"],
    ["the reason Other comes with its code", "j|372=BW|380=0", "required-tag-missing 58"],
    ["and with no other text", "j|372=BW|380=0|58=406", "value-incorrect 58"],
    ["a partition is not refused as an unknown id", "j|372=BW|380=1", "value-incorrect 380"],
    ["other messages are refused freely", "j|372=AE|380=0|58=No"],
  ]);
  check("venue", [
    ["a logon without credentials", "A|98=0|108=30"],
    ["the venue's own reject reason", "3|45=7|373=98"],
    ["no signature problem among the reasons", "3|45=7|373=8", "value-incorrect 373"],
    ["business reject reasons end at 6", "j|372=AE|380=7", "value-incorrect 380"],
  ]);
});

describe("apex-fs trade reports", () => {
  const trade = `AE|1180=P1|1181=1|1350=0|571=R1|487=0|856=0|17=E1|570=N|7931=4|${terms}`;
  const contracts = "10010=2|20004=1|5475=150626|20004=2|5475=150926";
  const farLegs = "624=1|20005=2|20006=S|5442=M1|624=2|20005=2|20006=B|5442=M2";
  const carry = swap(swap(trade, "10010=1|20004=1|5475=150626", contracts), "555=2", `555=4|${farLegs}`);
  const untimed = swap(trade, "5179=17:00:00");
  check("client", [
    ["a matched future", trade],
    ["a matched option", swap(trade, future, `${option}|31=12.5`)],
    ...eachRequired("a trade", trade, [571, 487, 856, 17, 570, 1301, 55, 461, 75, 60, 5442, 37, 1, 581]),
    ["a leg names its contract", amend(trade, "-20005"), UNPAIRED, "required-tag-missing 20005"],
    ["and its direction", amend(trade, "-20006"), UNPAIRED, "required-tag-missing 20006"],
    ["a bust", swap(trade, "856=0", "856=6|880=T9")],
    ["a bust names its trade", swap(trade, "856=0", "856=6"), "required-tag-missing 880"],
    ["even a bust is a new report", swap(trade, "487=0", "487=1"), "value-incorrect 487"],
    ["never previously reported", swap(trade, "570=N", "570=Y"), "value-incorrect 570"],
    ["venue ids end at 4", swap(trade, "7931=4", "7931=5"), "value-incorrect 7931"],
    ["two product groups", swap(trade, "1301=PG1", "1301=PG3"), "value-incorrect 1301"],
    ["a side needs a time", untimed, "required-tag-missing 5179"],
    ["a time bracket will do instead", swap(untimed, "75=20260302", "943=B|75=20260302")],
    ["a trade time has seconds", swap(trade, "5179=17:00:00", "5179=17:00"), "value-incorrect 5179"],
    ["only its form is checked", swap(trade, "5179=17:00:00", "5179=25:00:00")],
    ["a new trade has no match id", `${trade}|880=T9`, "tag-forbidden 880"],
    ["and follows no report", `${trade}|572=R0`, "tag-forbidden 572"],
    ["a bust may follow one", swap(trade, "856=0", "856=6|572=R0|880=T9")],
    ["no application sequencing", amend(trade, "-1180|-1181|-1350")],
    ...eachRequired("application sequencing", trade, [1180, 1181, 1350]),
    ["a deliberate gap", amend(trade, "1181=9|1350=4")],
    ["the last number is an earlier one", amend(trade, "1181=4|1350=4"), "value-incorrect 1350"],
    ["the numbers start at 1", amend(trade, "1181=0"), "value-incorrect 1181", "value-incorrect 1350"],
    ["no 31 February", amend(trade, "5475=310227"), "value-incorrect 5475"],
    ["a CFI code has six letters", amend(trade, "461=FUT"), "value-incorrect 461"],
    ["and no digits", amend(trade, "461=FXXXX1"), "value-incorrect 461"],
    ["a carry trade", carry],
    [
      "contracts are numbered in order",
      swap(carry, "20004=1|5475=150626|20004=2", "20004=2|5475=150626|20004=1"),
      "value-incorrect 10010",
    ],
    ["each contract is traded", swap(trade, "10010=1|20004=1|5475=150626", contracts), "value-incorrect 20004"],
    ["the second side may buy", swap(swap(trade, "20006=S", "20006=B"), "20006=B", "20006=S")],
    ["both do not buy", swap(trade, "20006=S", "20006=B"), UNPAIRED, UNPAIRED],
    ["both do not sell", swap(trade, "20006=B", "20006=S"), UNPAIRED, UNPAIRED],
    ["the sides have as many legs", swap(trade, "555=2", `555=4|${buyLeg}|${buyLeg}`), "value-incorrect 555"],
    ["both legs on the first side", swap(trade, "624=2", "624=1"), "value-incorrect 555", UNPAIRED, UNPAIRED],
    ["a UTI for each leg", swap(swap(trade, "5442=M1", "5442=M1|20007=U1"), "5442=M2", "5442=M2|20007=U2")],
    [
      "not one for two",
      swap(swap(trade, "5442=M1", "5442=M1|20007=U1"), "5442=M2", "5442=M2|20007=U1"),
      "value-incorrect 555",
    ],
    ["the first leg is at no differential", swap(trade, "637=655.25", "5474=-10"), "value-incorrect 555"],
    ["somebody is responsible", swap(trade, "453=1|448=T1|447=D|452=36"), "value-incorrect 552"],
    ...eachRequired("a party", trade, [447, 452]),
    [
      "an LEI has its check digits",
      swap(trade, "448=T1|447=D|452=36", "448=5493001KJTIIGC8Y1R13|447=N|452=24"),
      "value-incorrect 448",
    ],
    ["a future expires on a day", swap(trade, "5475=150626", "5475=JUN26"), "value-incorrect 5475"],
    ["an option expires in a month", swap(trade, "461=FCEPSX", "461=OCAFPS"), "value-incorrect 5475"],
    [
      "legs for both sides",
      swap(trade, `555=2|${buyLeg}|${sellLeg}`, `555=1|${buyLeg}`),
      "incorrect-group-count 555",
      UNPAIRED,
    ],
    ["an even number of legs", swap(trade, "555=2", `555=3|${buyLeg}`), "value-incorrect 555"],
    ["a leg trades one of the instrument's", swap(trade, "20005=1", "20005=2"), UNPAIRED, "value-incorrect 20005"],
    ["both sides", swap(swap(trade, secondSide), "552=2", "552=1"), "incorrect-group-count 552", "value-incorrect 624"],
    ["not the first side twice", swap(trade, "54=2", "54=1"), "value-incorrect 624"],
    ...["S + 10", "B", "MC-0.5", "M3", "-10", "+2.5", "655.25"].map((price): Case => [
      `a future's leg at ${price}`,
      swap(trade, "637=655.25|5442=M2", `5474=${price}|5442=M2`),
    ]),
    ["no other price code", swap(trade, "637=655.25", "5474=Q + 10"), "value-incorrect 5474"],
    ["an offset has a sign", swap(trade, "637=655.25", "5474=S10"), "value-incorrect 5474"],
    ["an option's leg at a differential", swap(swap(trade, future, option), "637=655.25|5442=M2", "5474=-10|5442=M2")],
    ["price codes are for futures", swap(swap(trade, future, option), "637=655.25", "5474=S"), "value-incorrect 5474"],
    ["a leg buys or sells", swap(trade, "20006=B", "20006=1"), "value-incorrect 20006", UNPAIRED],
    ["the venue's account types", swap(trade, "581=2", "581=4"), "value-incorrect 581"],
    ["references of 80 and 12", swap(trade, "5681=0", `5476=${"p".repeat(80)}|5477=${"q".repeat(12)}`)],
    ["a private reference of 81", swap(trade, "5681=0", `5476=${"p".repeat(81)}`), "value-incorrect 5476"],
    ["a public reference of 13", swap(trade, "5681=0", `5477=${"q".repeat(13)}`), "value-incorrect 5477"],
    ["a clearing member by LEI", swap(trade, "448=T1|447=D|452=36", "448=5493001KJTIIGC8Y1R12|447=N|452=4")],
    ["no trader by LEI", swap(trade, "448=T1|447=D", "448=5493001KJTIIGC8Y1R12|447=N"), "value-incorrect 452"],
    ["no client LEI by proprietary code", swap(trade, "452=36", "452=24"), "value-incorrect 452"],
    ["no ExecType", swap(trade, "17=E1", "17=E1|150=F"), "tag-not-defined-for-message 150"],
  ]);

  const confirmed = `AE|571=C1|487=0|856=0|150=F|572=R1|880=T9|570=N|20009=17|${terms}`;
  check("venue", [
    ["a confirmed trade", swap(confirmed, "54=1", "54=1|527=H1")],
    ["a confirmed bust", swap(swap(confirmed, "856=0|150=F", "856=6|150=H"), "20009=17", "20009=56")],
    ...eachRequired("a confirmation", confirmed, [150, 20009, 1301]),
    ["an option with its premium", swap(confirmed, future, `${option}|31=12.5`)],
    ["an option needs its premium", swap(confirmed, future, option), "required-tag-missing 31"],
    ["an accepted trade has a match id", amend(confirmed, "-880"), "required-tag-missing 880"],
    ["a suspended one need not", amend(confirmed, "150=9|-880")],
    [
      "the halves have different ids",
      swap(swap(confirmed, "54=1", "54=1|527=H1"), "54=2", "54=2|527=H1"),
      "value-incorrect 552",
    ],
    ["a price code", swap(confirmed, "637=655.25", "5474=M + 10")],
    ["MC has become M", swap(confirmed, "637=655.25", "5474=MC"), "value-incorrect 5474"],
    ["both do not buy", swap(confirmed, "20006=S", "20006=B"), UNPAIRED, UNPAIRED],
    ["a withdrawn event code", swap(confirmed, "20009=17", "20009=73"), "value-incorrect 20009"],
  ]);
});

describe("apex-fs messages that only the venue sends", () => {
  const ack = `AR|571=R1|487=0|856=0|939=0|150=0|527=T9|1301=PG1|${future}`;
  const refusal = swap(ack, "939=0|150=0|527=T9", "939=1|150=8|751=2");
  const request = "BW|1346=Q1|1347=0|1351=1|1180=P1|1181=1";
  const news = "B|61=1|148=End of Trade Messages|33=2|58=41|58=EOT";
  check("venue", [
    ["an acceptance", ack],
    ["a refusal", refusal],
    ["a refusal repeats what was wrong", amend(refusal, "487=2|856=2|1301=PG9|20004=0|5475=310227|461=X")],
    [
      "an acceptance does not",
      amend(ack, "487=1|856=2|1301=PG9|5475=310227"),
      ...[856, 1301, 487, 5475].map((tag) => `value-incorrect ${tag}`),
    ],
    ["a new trade gets an id", amend(ack, "-527"), "required-tag-missing 527"],
    ["a bust need not", amend(ack, "856=6|-527")],
    ["a refused trade gets none", `${refusal}|527=T9`, "tag-forbidden 527"],
    ["an acceptance is not rejected", amend(ack, "939=1"), "value-incorrect 939"],
    ["a refusal is not accepted", amend(refusal, "939=0"), "value-incorrect 939"],
    ["an acceptance is successful", `${ack}|751=0`],
    ["and has no other reason", `${ack}|751=2`, "value-incorrect 751"],
    ["a request names a partition", "BW|1346=Q1|1347=0|1351=0", "incorrect-group-count 1351"],
    ["and the first report wanted", amend(request, "-1181"), "required-tag-missing 1181"],
    ...eachRequired("an acknowledgement", ack, [571, 856, 150, 1301]),
    ["an acknowledgement is not a trade", swap(ack, "150=0", "150=F"), "value-incorrect 150"],
    ["a request for the day's reports", request],
    ["a request that also has RefApplID", `${request}|1355=P1`],
    ["a request that names its partition by RefApplID alone", swap(request, "1180=P1", "1355=P1")],
    ["requests are for retransmission", swap(request, "1347=0", "1347=1"), "value-incorrect 1347"],
    ["the end of trades", news],
    ["the end of trades is a flash", swap(news, "61=1", "61=0"), "value-incorrect 61"],
    ["a report notice need not be", "B|61=0|148=New Member Report|33=2|58=42|58=reports/trades.csv"],
  ]);
  check("client", [
    ["no acknowledgement", ack, "invalid-msg-type 35"],
    ["no application message request", request, "invalid-msg-type 35"],
    ["no news", news, "invalid-msg-type 35"],
  ]);
});
