import { decode } from "venuec/venues/apex-fcmd";
import { describe } from "vitest";
import { caseTable, eachRequired } from "./case-table.js";
import { swap } from "./edits.js";

const check = caseTable(decode, "FIX.4.4", { client: "FEED", venue: "RTC" });

const logon = "A|98=0|108=30|95=15|96=m:1772442000000|553=RTC|554=c2lnbmVk";
const request = "V|262=D1|263=1|264=0|265=1|267=2|269=6|269=e|146=1|55=PF";
const future = "55=PF|10010=1|20004=1|5475=150626|461=FCEPSX";
const trade = `X|262=D1|268=1|279=0|269=2|${future}|270=655.25|10013=0|271=5|272=20260302|273=09:00:00|277=U|10035=ME|574=4`;

describe("apex-fcmd", () => {
  check("venue", [
    ["the clearing house signs the logon", logon],
    ...eachRequired("its logon", logon, [553, 554]),
    ["a subscription to prices", request],
    ["a subscription to exchange rates", "V|262=D2|263=1|264=0|267=1|269=r"],
    ["exchange rates have no symbols", "V|262=D2|263=1|264=0|267=1|269=r|146=1|55=PF", "tag-forbidden 146"],
    ["prices asked for beside exchange rates keep their symbols", swap(request, "269=e", "269=r")],
    ["the depth is ignored", swap(request, "264=0", "264=any")],
    ["a request is for something", "V|262=D2|263=1|264=0|267=0", "incorrect-group-count 267"],
    ["always with updates", swap(request, "263=1", "263=0"), "value-incorrect 263"],
    ["no market data", trade, "invalid-msg-type 35"],
    ["no reject", "3|45=2", "invalid-msg-type 35"],
    ["no business reject", "j|372=X|380=0", "invalid-msg-type 35"],
    ["no news", "B|148=Broadcast|33=1|58=GEN", "invalid-msg-type 35"],
    ["no resend request", "2|7=1|16=0", "invalid-msg-type 35"],
  ]);
  check("client", [
    ["the provider answers the logon", "A|98=0|108=30"],
    ["a trade", trade],
    ["a bust of the last trade", swap(trade, "277=U", "277=U 0")],
    ["two trade conditions", swap(trade, "277=U", "277=A"), "value-incorrect 277"],
    ["a bid has no trade condition", swap(trade, "269=2", "269=0"), "tag-forbidden 277"],
    ["a currency has three letters", "X|268=1|279=0|269=r|270=1.3412|15=702", "value-incorrect 15"],
    ["price types end at 9", swap(trade, "10013=0", "10013=10"), "value-incorrect 10013"],
    ["automatic matches only", swap(trade, "574=4", "574=1"), "value-incorrect 574"],
    ["an exchange rate", "X|268=1|279=0|269=r|270=1.3412|15=SGD"],
    ["an exchange rate has a currency", "X|268=1|279=0|269=r|270=1.3412", "required-tag-missing 15"],
    [
      "an exchange rate has no instrument",
      `X|268=1|279=0|269=r|${future}|270=1.3412|15=SGD`,
      "tag-forbidden 55",
      "tag-forbidden 10010",
      "tag-forbidden 461",
    ],
    ["a refusal", "Y|262=D1|281=Y"],
    ["a reject", "3|45=2|373=1"],
    ["a business reject", "j|372=V|380=4"],
    ["no subscription", request, "invalid-msg-type 35"],
  ]);
});
