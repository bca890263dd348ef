import { decode } from "venuec/venues/apex-fsmd";
import { describe } from "vitest";
import { caseTable, eachRequired } from "./case-table.js";
import { amend, swap } from "./edits.js";

const check = caseTable(decode, "FIX.4.4", { client: "M01", venue: "RTC" });

const time = "60=20260302-09:00:00.000";
const option = "55=PFO|10010=1|20004=1|5475=JUN26|202=640|461=OCAFPS";
const parties = "453=1|448=C7|447=D|452=3";

describe("apex-fsmd session messages", () => {
  check("client", [
    ["no resend request", "2|7=1|16=0", "invalid-msg-type 35"],
    ["no reject", "3|45=2", "invalid-msg-type 35"],
  ]);
  check("venue", [["no resend request", "2|7=1|16=0", "invalid-msg-type 35"]]);
});

describe("apex-fsmd trades", () => {
  const request = "AD|568=Q1|569=1";
  const trade = [
    `AE|571=C1|856=0|568=Q1|150=F|748=1|912=Y|880=T9|570=N|${option}|31=12.5|75=20260302|${time}|20009=17`,
    "555=1|624=1|20005=1|20006=B|10003=5|637=12.5|552=1|54=1|37=O1|1=A1|581=1|5179=17:00:00",
  ].join("|");
  check("client", [
    ["a request for today", request],
    ["a subscription by symbol alone", `${request}|263=1|55=PF`],
    ["a request by party, instrument and underlying", `${request}|${parties}|${option}|711=1|311=PF`],
    ["instrument legs come with a CFI code", `${request}|55=PF|10010=1|20004=1`, "required-tag-missing 461"],
    ["a CFI code comes with instrument legs", `${request}|55=PF|461=FCEPSX`, "required-tag-missing 10010"],
    ["an instrument has a symbol", `${request}|10010=1|20004=1|461=FCEPSX`, "required-tag-missing 55"],
    ["a range of days", `${request}|580=2|60=20260225-00:00:00|${time}`],
    ["a range runs forwards", `${request}|580=2|${time}|60=20260225-00:00:00`, "value-incorrect 580"],
    ["the time of day is ignored", `${request}|580=2|${time}|60=20260302-00:00:00`],
    ["whatever it is", `${request}|580=2|60=20260225|60=20260302-99:99:99`],
    ["the day is not", `${request}|580=2|60=20260230-00:00:00|${time}`, "incorrect-data-format 60"],
    ["a list of underlyings has one", `${request}|711=0`, "incorrect-group-count 711"],
    ["a range has two ends", `${request}|580=1|${time}`, "incorrect-group-count 580"],
    ["matched trades only", "AD|568=Q1|569=0", "value-incorrect 569"],
    ["no trade reports", trade, "invalid-msg-type 35"],
  ]);
  check("venue", [
    ["an accepted request", "AQ|568=Q1|569=1|748=1|749=0|750=0"],
    ["two results", "AQ|568=Q1|569=1|749=1|750=2", "value-incorrect 749"],
    ["an answer repeats a symbol alone", "AQ|568=Q1|569=1|749=0|750=0|55=PF"],
    ["a refusal repeats what was wrong", "AQ|568=Q1|569=0|749=99|750=2|55=PF|10010=1|20004=0|461=X"],
    ["an acceptance does not", "AQ|568=Q1|569=0|749=0|750=0", "value-incorrect 569"],
    ["a refusal is no success", "AQ|568=Q1|569=1|749=0|750=2", "value-incorrect 749"],
    ["an acceptance is one", "AQ|568=Q1|569=1|749=99|750=0", "value-incorrect 749"],
    ["a requested trade", trade],
    ["it names the request", amend(trade, "-568|-912"), "required-tag-missing 568"],
    ["so does the last one", amend(trade, "-568|-748"), "required-tag-missing 568"],
    ["one under a subscription need not", amend(trade, "-568|-748|-912|325=Y")],
    ["a leg has a price", amend(trade, "-31|-637"), "required-tag-missing 637"],
    ["or a premium", amend(trade, "-637")],
    ["or an abbreviated price", swap(amend(trade, "-31"), "637=12.5", "5474=12.5")],
    ...eachRequired("a trade", trade, [571, 856, 150, 880, 570, 20009, 5179]),
    ["a trade that was reported with a time bracket", swap(trade, "5179=17:00:00", "943=B")],
    ["no requests", request, "invalid-msg-type 35"],
  ]);
});

describe("apex-fsmd positions", () => {
  const request = `AN|710=P1|724=0|263=1|715=20260302|${time}`;
  const exercise = `AL|710=P2|709=1|712=1|715=20260302|${parties}|1=A1|581=1|${option}|${time}|702=1|703=EX|704=3`;
  const position = `AP|721=N1|710=P1|728=0|715=20260302|1=A1|581=1|${option}|730=12.5|702=1|703=TOT|704=5|705=0`;
  const report = `AM|721=N2|709=1|710=P2|712=1|713=NONE|722=0|715=20260302|1=A1|581=1|${time}|702=1|703=EX|704=3`;
  check("client", [
    ["a subscription", request],
    ["a subscription by symbol and underlying", `${request}|55=PFO|711=1|311=PF`],
    ...eachRequired("a request", request, [710, 724, 715, 60]),
    ["positions only", swap(request, "724=0", "724=1"), "value-incorrect 724"],
    ["a day that is current in some time zone", amend(request, "715=20260301")],
    ["no earlier day", amend(request, "715=20260228"), "value-incorrect 715"],
    ["a change to the exercise", exercise],
    ["a change to nothing", amend(exercise, "704=0")],
    ["and to no less", amend(exercise, "704=-1"), "value-incorrect 704"],
    ["a change has an entry", swap(exercise, "702=1|703=EX|704=3", "702=0"), "incorrect-group-count 702"],
    ...eachRequired("a change", exercise, [710, 709, 712, 715, 1, 581, 55, 60, 704]),
    ["a change names a party", swap(exercise, parties), "required-tag-missing 453"],
    ["a change has a quantity block", swap(exercise, "702=1|703=EX|704=3"), "required-tag-missing 702"],
    ["a change is an exercise", swap(exercise, "709=1", "709=3"), "value-incorrect 709"],
    ["a change is new by the table's number", swap(exercise, "712=1", "712=0"), "value-incorrect 712"],
    ["a change is to the exercise quantity", swap(exercise, "703=EX", "703=TOT"), "value-incorrect 703"],
    ["no position reports", position, "invalid-msg-type 35"],
  ]);
  check("venue", [
    ["an acknowledgement as in the table", "AO|721=N0|728=0|729=0"],
    ["an acknowledgement as in the workflow", "AO|721=N0|710=P1|727=3|728=0|729=0"],
    ["no result for finding nothing", "AO|721=N0|728=2|729=0", "value-incorrect 728"],
    ["a refusal repeats what was wrong", "AO|721=N0|728=1|729=2|453=1|448=C7|447=B|452=1|55=PF"],
    ["a refusal is of no valid request", "AO|721=N0|728=0|729=2", "value-incorrect 728"],
    ["a request without authority is not completed", "AO|721=N0|728=3|729=0", "value-incorrect 728"],
    ["a requested position", position],
    ...eachRequired("a position", position, [1, 704, 705]),
    ["it names its request", swap(position, "710=P1", "325=N"), "required-tag-missing 710"],
    ["a position with its exercise", `${amend(position, "702=2")}|703=EX|704=3`],
    ["not the exercise alone", amend(position, "703=EX"), "value-incorrect 702"],
    ["an accepted change gives the quantity", amend(report, "-704"), "value-incorrect 702"],
    [
      "a refused change repeats what was wrong",
      `${amend(report, "722=2|709=2|712=3|715=0|581=4|703=XX")}|55=PF|10010=1|20004=2|461=X`,
    ],
    ["an unsolicited position", swap(position, "710=P1", "325=Y")],
    ["an unsolicited position names no request", swap(position, "710=P1", "710=P1|325=Y"), "tag-forbidden 710"],
    ["an accepted change", report],
    ["an accepted change as in the workflow", swap(report, "709=1|710=P2|712=1", "709=3|710=P2|712=0")],
    ["no other kind of change", swap(report, "709=1", "709=2"), "value-incorrect 709"],
    ["no other action", swap(report, "712=1", "712=2"), "value-incorrect 712"],
    ["no original request", swap(report, "713=NONE", "713=P1"), "value-incorrect 713"],
  ]);
});

describe("apex-fsmd market data", () => {
  const request = "V|262=D1|263=0|264=0|265=0|267=1|269=g";
  check("client", [
    ["a request for exchange rates", request],
    ["the depth is ignored", amend(request, "264=any")],
    ["snapshots only", swap(request, "263=0", "263=1"), "value-incorrect 263"],
    ["one kind at a time", swap(request, "267=1", "267=2|269=h"), "incorrect-group-count 267"],
    ["no bids", swap(request, "269=g", "269=0"), "value-incorrect 269"],
  ]);
  check("venue", [
    ["a snapshot in XML", "W|212=8|213=<rates/>|262=D1|268=1|269=g|272=20260302"],
    ["the data is in the XML", "W|262=D1|268=1|269=g", "required-tag-missing 213"],
    ["an empty snapshot", "W|262=D1|268=0"],
    ["a refusal with the venue's own reason", "Y|262=D1|281=Z|58=Not ready"],
    ["no requests", request, "invalid-msg-type 35"],
  ]);
});
