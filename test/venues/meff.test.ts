import type { Sender } from "venuec/runtime";
import { decode, TradeCaptureReportRequest } from "venuec/venues/meff";
import { describe, expect, it } from "vitest";
import { frame, problemsOf, sortedFields } from "../support/wire.js";
import { type Case, caseTableWith, eachRequired, frameCase } from "./case-table.js";
import { amend, swap } from "./edits.js";

const time = "20260302-09:00:00";
const headers = {
  client: `49=B007|56=MEFF|34=2|50=004|57=C2|52=${time}`,
  venue: `49=MEFF|56=B007|34=2|50=C2|57=004|52=${time}`,
};

const wire = (from: Sender, message: string) => frameCase(message, headers[from], "FIX.4.4");
const check = caseTableWith(decode, wire);

const missing = (tag: number): string => `required-tag-missing ${tag}`;
const forbidden = (tag: number): string => `tag-forbidden ${tag}`;
const incorrect = (tag: number): string => `value-incorrect ${tag}`;
const miscounted = (tag: number): string => `incorrect-group-count ${tag}`;
const letters = (count: number): string => "A".repeat(count);

/** The parties of a registration, each as its id and role. */
function parties(register: string, ...entries: [string, number][]): string {
  const fields = entries.map(([id, role]) => `448=${id}|447=D|452=${role}|802=1|523=${register}|803=1`);
  return [`453=${entries.length}`, ...fields].join("|");
}

/** An id as the venue prefixes it: the date, then member and user. */
const prefixed = "260302B007004B007004REQUEST001";
const error = "58=%MFE000300-Refused";

const logon = "A|98=0|108=30|553=B007004|554=secret";
const logonReply = "A|98=0|108=30|464=N|5680=C1.3";
const networkStatus = "BD|937=1|933=N1|932=R1|936=1|930=MEFF|931=C2|928=1";
const passwordChange = "BE|923=U1|924=3|553=B007004|554=old|925=new";
const contractsByClass = "x|320=S1|559=1|55=[N/A]";
const contractBySymbol = "x|320=S1|559=0|55=FIBXH6";
const contract =
  "y|320=S1|322=R1|560=0|325=N|393=1|893=Y|146=1|55=CIBX9000H6|48=FIE|22=8|454=1|455=ES0113900J37|456=4|461=OCEICS" +
  "|200=202603|541=20260320|225=20250320|202=9000|231=10|969=1|107=Index|711=1|311=FIBXH6|15=EUR";
const priceRequest = "V|262=M1|263=1|264=0|265=0|267=2|269=6|269=C|146=1|55=[N/A]|48=FIE|22=8";
const prices = "W|262=M1|55=FIBXH6|268=2|269=6|270=9120.5|286=4|811=0.5|269=B|271=340";
const positionRequest = `AN|710=P1|724=0|1=00101|581=1|55=[N/A]|715=20260302|60=${time}`;
const positionAck = "AO|721=R1|710=P1|727=1|728=0|729=0|1=001??|581=1";
const position =
  "AP|721=R2|710=P1|724=0|728=0|715=20260302|453=1|448=B007|447=D|452=13|1=00101|581=1|55=FIBXH6|730=9120|731=2" +
  "|734=9100|702=1|703=SOD|704=12|705=3|753=1|707=SMTM|708=1800";
const pendingExercise = swap(
  swap(position, "724=0", "724=2"),
  "702=1|703=SOD|704=12|705=3",
  "702=2|703=EX|704=5|703=TOT|704=12",
);
const trade =
  `AE|571=T1|568=Q1|150=F|912=Y|818=5501|820=L1|880=5501|17=E1|527=771|5681=M|570=Y|55=FIBXH6|32=4|31=9120` +
  `|75=20260302|60=${time}|768=1|769=${time}|770=3|63=0|552=1|54=1|37=NONE|453=1|448=B007|447=D|452=13|1=00101` +
  "|381=364800|77=O|136=2|137=1.2|138=EUR|139=4|891=0|137=-0.4|139=7";
const exercise = `AL|710=P2|709=1|712=1|715=20260302|1=00101|581=1|55=CIBX9000H6|60=${time}|702=1|703=EX|704=5`;
const adjustment = swap(swap(exercise, "709=1", "709=3"), "703=EX", "703=PA");
const exerciseReport =
  `AM|721=R3|709=1|710=P2|712=1|713=NONE|722=0|723=0|715=20260302|1=00101|581=1|55=CIBX9000H6|60=${time}` +
  "|702=2|703=EX|704=5|703=TOT|704=12|705=3|753=0";
const tradeRequest = "AD|568=Q1|569=0";
const noTrades = "AQ|568=Q1|569=0|748=0|749=0|750=1";
const transfer =
  "J|70=AL1|71=0|626=1|857=0|124=1|32=4|31=9120|818=5501|54=1|55=FIBXH6|53=3|6=9120|75=20260302|78=1|79=00102|80=3";
const transferAck = `P|70=AL1|60=${time}|87=3`;
const confirmation =
  `AK|664=C1|666=0|773=2|665=1|453=2|448=E001|447=D|452=1|448=B007|447=D|452=14|793=900|60=${time}|75=20260302` +
  "|55=FIBXH6|711=0|555=0|80=3|54=1|862=0|79=[N/A]|6=9120|381=273600|118=0|5683=P";
const takeUp = `AU|664=C1|75=20260302|60=${time}|940=3|79=00102|793=900`;

const limits = "232=2|233=TAL|234=50000|233=SAL|234=[N/A]";
const giveOutParties = parties("GOR", ["DESK1", 3], ["C002", 14], ["FUND7", 24], ["F7", 33]);
const giveOut = `o|513=G1|514=0|${giveOutParties}`;
const giveIn = `o|513=G1|514=0|${parties("GIR", ["E001", 1], ["FUND7", 24], ["F7", 33])}|1=00102`;
const brokerFilter = `o|513=G1|514=0|${parties("GIF", ["E001", 1], ["FUND7", 24])}|${limits}`;
const memberFilter = `o|513=G1|514=0|${parties("GIFCM", ["C002", 14])}|1=00102|${limits}`;
const automaticGiveOut = `o|513=G1|514=0|${parties("AGR", ["F7", 33])}|1=00101`;
const accepted = (request: string): string => `p${request.slice(1)}|506=A`;

describe("each message", () => {
  const oneWay: [Sender, string, string][] = [
    ["venue", "Reject", "3|45=2|373=9|58=Wrong user"],
    ["client", "NetworkCounterpartySystemStatusRequest", "BC|935=2|933=N1"],
    ["venue", "NetworkCounterpartySystemStatusResponse", networkStatus],
    ["client", "UserRequest", passwordChange],
    ["venue", "UserResponse", "BF|923=U1|553=B007004|926=5"],
    ["venue", "BusinessMessageReject", "j|45=2|372=AU|379=C1|380=0|58=%MFE000123-Unknown give-up"],
    ["client", "SecurityListRequest", contractBySymbol],
    ["venue", "SecurityList", contract],
    ["venue", "EmptySecurityList", "y|320=S1|322=R1|560=1|146=1|55=[N/A]|58=%MFE000200-Bad request"],
    ["client", "MarketDataRequest", priceRequest],
    ["venue", "MarketDataRequestReject", "Y|262=M1|281=0"],
    ["venue", "MarketDataSnapshotFullRefresh", prices],
    ["client", "RequestForPositions", positionRequest],
    ["venue", "RequestForPositionsAck", positionAck],
    ["venue", "PositionReport", position],
    ["venue", "TradeCaptureReport", trade],
    ["client", "PositionMaintenanceRequest", exercise],
    ["venue", "PositionMaintenanceReport", exerciseReport],
    ["client", "TradeCaptureReportRequest", tradeRequest],
    ["venue", "TradeCaptureReportRequestAck", noTrades],
    ["client", "AllocationInstruction", transfer],
    ["venue", "AllocationInstructionAck", transferAck],
    ["venue", "Confirmation", confirmation],
    ["client", "ConfirmationAck", takeUp],
    ["client", "RegistrationInstructions", giveOut],
    ["venue", "RegistrationInstructionsResponse", accepted(memberFilter)],
  ];
  const twoWay: [string, string][] = [
    ["Logout", "5|58=Done"],
    ["Heartbeat", "0"],
    ["TestRequest", "1|112=T1"],
    ["ResendRequest", "2|7=3|16=0"],
    ["SequenceReset", "4|43=Y|123=Y|36=9"],
    ["News", "B|61=1|148=Notice|33=1|58=Closing late"],
  ];

  it.each<[Sender, string, string]>([
    ...oneWay,
    ...twoWay.flatMap(([kind, message]): [Sender, string, string][] => [
      ["client", kind, message],
      ["venue", kind, message],
    ]),
    ["client", "Logon", `${logon}|141=N|789=4|464=Y|5680=C1.3|5679=Back office`],
    ["venue", "VenueLogon", logonReply],
  ])("reads the %s's %s and writes the same fields", (from, kind, message) => {
    const bytes = wire(from, message);
    const result = decode(bytes, { from });
    expect(problemsOf(result)).toEqual([]);
    expect(result.ok && result.message.kind).toBe(kind);
    expect(result.ok && sortedFields(result.message.encode())).toEqual(sortedFields(bytes));
  });

  it.each(oneWay)("lets only the %s send %s", (sender, _kind, message) => {
    const from = sender === "client" ? "venue" : "client";
    expect(problemsOf(decode(wire(from, message), { from }))).toEqual(["invalid-msg-type 35"]);
  });
});

describe("the header", () => {
  it.each<[Sender, string, string, string]>([
    ["client", "50=004", "", missing(50)],
    ["client", "57=C2", "", missing(57)],
    ["client", "56=MEFF", "56=OTHER", incorrect(56)],
    ["venue", "49=MEFF", "49=OTHER", incorrect(49)],
  ])("from the %s, refuses %s changed to '%s'", (from, field, replacement, problem) => {
    const bytes = frame(swap(`35=0|${headers[from]}`, field, replacement));
    expect(problemsOf(decode(bytes, { from }))).toEqual([problem]);
  });

  check("client", [
    ["a resend gives its first time", `0|43=Y|122=${time}`],
    ["a resend needs its first time", "0|43=Y", missing(122)],
    ["PossResend is not supported", "0|97=Y", "undefined-tag 97"],
  ]);
});

describe("sizes", () => {
  check("client", [
    ["text may have 255 characters", `5|58=${letters(255)}`],
    ["text may not have 256", `5|58=${letters(256)}`, incorrect(58)],
    ["a news line may have 78 characters", `B|148=H|33=1|58=${letters(78)}`],
    ["a news line may not have 79", `B|148=H|33=1|58=${letters(79)}`, incorrect(58)],
    ["news has one line", "B|148=H|33=2|58=One|58=Two", miscounted(33)],
  ]);

  it("refuses a message of more than 4096 bytes", () => {
    const snapshot = (entries: number): string => `W|262=M1|55=FIBXH6|268=${entries}${"|269=6".repeat(entries)}`;
    expect(decode(wire("venue", snapshot(650)), { from: "venue" }).ok).toBe(true);
    expect(decode(wire("venue", snapshot(690)), { from: "venue" })).toMatchObject({
      problems: [{ reason: "message-too-large" }],
    });
  });
});

describe("session and service messages", () => {
  check("client", [
    ["a logon needs a user", swap(logon, "553=B007004"), missing(553)],
    ["a logon needs a password", swap(logon, "554=secret"), missing(554)],
    ["the heartbeat may be 5 seconds", swap(logon, "108=30", "108=5")],
    ["the heartbeat may not be 4", swap(logon, "108=30", "108=4"), incorrect(108)],
    ["a logon may not ask for a reset", `${logon}|141=Y`, incorrect(141)],
    ["a logon names this version only", `${logon}|5680=C1.2`, incorrect(5680)],
    ["a resend of one message", "2|7=5|16=5"],
    ["a resend's range does not run backwards", "2|7=5|16=4", incorrect(16)],
    ["a sequence reset is a gap fill", "4|43=Y|123=N|36=9", incorrect(123)],
    ["a gap fill may skip one number", "4|43=Y|123=Y|36=3"],
    ["a gap fill moves forward", "4|43=Y|123=Y|36=2", incorrect(36)],
    ["the encryption method is ignored", swap(logon, "98=0", "98=3")],
    ["a gap fill needs its flag", "4|43=Y|36=9", missing(123)],
    ["a gap fill needs PossDupFlag", "4|123=Y|36=9", missing(43)],
    ["a gap fill is a possible duplicate", "4|43=N|123=Y|36=9", incorrect(43)],
    ["a password change needs the new one", swap(passwordChange, "925=new"), missing(925)],
    ["a password has 10 characters at most", swap(passwordChange, "925=new", `925=${letters(11)}`), incorrect(925)],
  ]);
  check("venue", [
    ["a logon names the environment", swap(logonReply, "464=N"), missing(464)],
    ["a logon names the version", swap(logonReply, "5680=C1.3"), missing(5680)],
    ["a logon names no engine", `${logonReply}|5679=Gateway`, "tag-not-defined-for-message 5679"],
    ["a reject has only the listed reasons", "3|45=2|373=10", incorrect(373)],
    ["the network status is for the header's group", swap(networkStatus, "931=C2", "931=C7"), incorrect(931)],
    ["the end of the day has a text", swap(networkStatus, "928=1", "928=3"), missing(929)],
    ["that text informs", swap(networkStatus, "928=1", "928=3|929=%MFI - Closed")],
    ["and is marked so", swap(networkStatus, "928=1", "928=3|929=Closed"), incorrect(929)],
    ["a refused password change says why", "BF|923=U1|553=B007004|926=6", missing(927)],
  ]);
});

describe.each([
  "j|45=2|372=AU|380=0",
  "y|320=S1|322=R1|560=1",
  "Y|262=M1|281=0",
  swap(positionAck, "728=0|729=0", "728=1|729=2"),
  swap(exerciseReport, "722=0|723=0", "722=2|723=99"),
  "AQ|568=Q1|569=0|749=99|750=2",
  swap(transferAck, "87=3", "87=1|88=7"),
  "p|513=G1|514=0|506=R",
])("the text of the refusal %s", (refusal) => {
  check("venue", [
    ["has a severity, a code and a reason", `${refusal}|58=%MFW12AB56-Too late`],
    ["is not free text", `${refusal}|58=Too late`, incorrect(58)],
    ["has one of three severities", `${refusal}|58=%MFX123456-Too late`, incorrect(58)],
    ["has a code of six characters", `${refusal}|58=%MFE123-Too late`, incorrect(58)],
  ]);
});

describe("what the receiver is not to look at", () => {
  const anyTime = (message: string): string => amend(message, "60=none");
  check("client", [
    ["in a price request", amend(priceRequest, "264=all")],
    ["in a position query", amend(positionRequest, "581=3|715=0")],
    ["whose time counts", anyTime(positionRequest), "incorrect-data-format 60"],
    ["in an exercise", amend(anyTime(exercise), "581=3|715=0|719=0")],
    ["in a transfer", amend(transfer, "75=0")],
    ["in a cancellation", amend(transfer, `71=2|79=0|72=${prefixed}|796=2`)],
    ["in an answer to a give-up", amend(anyTime(takeUp), "75=0")],
    ["which is still required", swap(takeUp, "75=20260302"), missing(75)],
  ]);
  check("venue", [
    ["in a position", amend(position, "715=00000000|581=3")],
    ["in an exercise report", amend(anyTime(exerciseReport), "715=00000000|581=0")],
    ["in a confirmation", amend(confirmation, "665=4|118=5")],
    ["in a registration's response", amend(accepted(giveOut), "803=X")],
  ]);
});

describe("a refusal repeats what was sent", () => {
  const badInstruction = amend(exerciseReport, `709=2|712=2|1=7|55=${letters(23)}`);
  check("venue", [
    ["a bad account", amend(positionAck, "728=4002|729=2|1=7|581=3")],
    ["which an acceptance does not have", amend(positionAck, "1=7"), incorrect(1)],
    ["a bad instruction", amend(badInstruction, `722=2|723=4002|${error}`)],
    ["which is never accepted", badInstruction, ...[709, 712, 1, 55].map(incorrect)],
    ["a bad subscription type", `AQ|568=Q1|569=0|263=9|749=99|750=2|${error}`],
    ["which a completed query does not have", amend(noTrades, "263=9"), incorrect(263)],
    ["nor a bad request type", amend(noTrades, "569=7"), incorrect(569)],
    ["a long AllocID", amend(transferAck, `70=${letters(31)}|87=1`)],
    ["which is never received", amend(transferAck, `70=${letters(31)}`), incorrect(70)],
    ["a bad registration", amend(accepted(automaticGiveOut), `514=7|452=14|506=R|${error}`)],
  ]);
});

describe.each([
  ["a transfer", transfer, 70],
  ["a registration", giveOut, 513],
])("the id of %s", (_request, message, tag) => {
  const withId = (id: string): string => amend(message, `${tag}=${id}`);
  check("client", [
    ["may have 10 characters", withId(letters(10))],
    ["may not have 11", withId(letters(11)), incorrect(tag)],
    ["may have 30 with the prefix", withId(prefixed)],
    ["whose date may have five characters", withId("26302B007004".padEnd(30, "0"))],
    ["may not have 30 without it", withId(letters(30)), incorrect(tag)],
    ["nor with another member's", withId(prefixed.replaceAll("B007", "B009")), incorrect(tag)],
    ["nor with no date", withId(prefixed.replace("260302", "MONDAY")), incorrect(tag)],
  ]);
});

describe("contracts and prices", () => {
  check("client", [
    ["all contracts", contractsByClass],
    ["futures on an asset", `${contractsByClass}|48=TEF|22=8|461=FFSPXX`],
    ["an asset's contracts of one month", `${contractsByClass}|48=FIE|22=8|200=202606`],
    ["calls of one week", `${contractsByClass}|461=OCXXXS|200=202606w2`],
    ["contracts of one day", `${contractsByClass}|200=20260612`],
    ["the recommended subscription", `${contractsByClass}|263=1|5682=1`],
    ["a class has six letters", `${contractsByClass}|461=FXXSX`, incorrect(461)],
    ["and they are capitals", `${contractsByClass}|461=fxxxsx`, incorrect(461)],
    ["an asset needs its source", `${contractsByClass}|48=FIE`, missing(22)],
    ["a query by class names no contract", swap(contractBySymbol, "559=0", "559=1"), incorrect(55)],
    ["a query by symbol names a contract", swap(contractsByClass, "559=1", "559=0"), incorrect(55)],
    ["a query by symbol takes no asset", `${contractBySymbol}|48=FIE|22=8`, forbidden(48), forbidden(22)],
    ["a query by symbol takes no class", `${contractBySymbol}|461=FFSCSX`, forbidden(461)],
    ["a query by symbol takes no expiry", `${contractBySymbol}|200=202606`, forbidden(200)],
    ["a price subscription needs an update type", swap(priceRequest, "265=0"), missing(265)],
    ["a price snapshot does not", swap(priceRequest, "263=1|264=0|265=0", "263=0|264=0")],
    ["updates are never incremental", swap(priceRequest, "265=0", "265=1"), incorrect(265)],
    ["a price request has one selection", `${swap(priceRequest, "146=1", "146=2")}|55=FIBXH6`, miscounted(146)],
    ["there are no bids", swap(priceRequest, "269=C", "269=0"), incorrect(269)],
    ["an asset in a price request needs its source", swap(priceRequest, "22=8"), missing(22)],
  ]);
  check("venue", [
    ["a list gives its total", swap(contract, "393=1"), missing(393)],
    ["a list says whether it is the last", swap(contract, "893=Y"), missing(893)],
    ["a contract has a tick", swap(contract, "969=1"), missing(969)],
    ["a future has no strike", swap(contract, "461=OCEICS", "461=FFICSX"), forbidden(202)],
    ["a valid list has its contract", "y|320=S1|322=R1|560=0|393=1|893=Y", missing(146)],
    ["a contract's other id is an ISIN", amend(contract, "455=ES0113900J38"), incorrect(455)],
    ["its currency is a code", amend(contract, "15=978"), incorrect(15)],
    ["a volume has no delta", `${prices}|811=0.5`, forbidden(811)],
    ["an empty result", "y|320=S1|322=R1|560=2"],
    ["a refusal without a symbol", "y|320=S1|322=R1|560=1|146=1|58=%MFE000200-Bad request"],
    ["a refusal without an entry", "y|320=S1|322=R1|560=5|58=%MFE000201-Bad class"],
    ["a refusal says why", "y|320=S1|322=R1|560=4", missing(58)],
    ["a list has only the listed results", "y|320=S1|322=R1|560=3", incorrect(560)],
    ["a refusal's entry says why", "y|320=S1|322=R1|560=1|146=1|55=[N/A]", missing(58)],
    ["a refused price request has a reason", "Y|262=M1", missing(281)],
    ["a settlement price of zero is left out", swap(prices, "270=9120.5")],
    ["a volume has a size", swap(prices, "271=340"), missing(271)],
  ]);
});

describe("positions and exercise", () => {
  const members = "453=2|448=B009|447=D|452=13|448=B007|447=D|452=4";
  const refused = (result: string): string => swap(exerciseReport, "722=0|723=0", `722=2${result}`);

  check("client", [
    ["a query by trading and clearing member", `${positionRequest}|${members}`],
    ["no third member", `${positionRequest}|${members.replace("=2", "=3")}|448=B1|447=D|452=4`, miscounted(453)],
    ["a wildcard in the last two places", swap(positionRequest, "1=00101", "1=001??")],
    ["a wildcard in all five", swap(positionRequest, "1=00101", "1=?????")],
    ["no wildcard in the last place alone", swap(positionRequest, "1=00101", "1=0010?"), incorrect(1)],
    ["no wildcard in the last three", swap(positionRequest, "1=00101", "1=00???"), incorrect(1)],
    ["an account has five characters", swap(positionRequest, "1=00101", "1=0010"), incorrect(1)],
    ["an asset needs its source", `${positionRequest}|48=FIE`, missing(22)],
    ["an adjustment", adjustment],
    ["a withdrawal needs no quantity", swap(swap(exercise, "712=1", "712=3"), "702=1|703=EX|704=5")],
    ["an instruction needs its entry", swap(exercise, "702=1|703=EX|704=5"), missing(702)],
    ["an entry needs its quantity", swap(exercise, "704=5"), missing(704)],
    ["an adjustment cannot be withdrawn", swap(adjustment, "712=1", "712=3"), incorrect(712)],
    ["an exercise has type EX", swap(exercise, "703=EX", "703=PA"), incorrect(703)],
    ["an adjustment has type PA", swap(adjustment, "703=PA", "703=EX"), incorrect(703)],
  ]);
  check("venue", [
    ["a refusal with the venue's own code", swap(positionAck, "728=0|729=0", "728=4002|729=2")],
    ["an acknowledgement names the request", swap(positionAck, "710=P1"), missing(710)],
    ["a pending exercise", pendingExercise],
    ["a position is of the day's start or end", swap(position, "703=SOD", "703=TOT"), incorrect(703)],
    ["a valid query is completed", amend(positionAck, "729=2"), incorrect(729)],
    ["an invalid one is rejected", amend(positionAck, "728=4001"), incorrect(729)],
    ["one that finds nothing may be completed", amend(positionAck, "728=2")],
    ["a position is given once", swap(position, "702=1", "702=2|703=SOD"), incorrect(702)],
    ["a pending exercise has no other type", swap(pendingExercise, "703=TOT", "703=FIN"), incorrect(703)],
    ["a pending exercise has two entries", swap(pendingExercise, "702=2|703=EX|704=5", "702=1"), miscounted(702)],
    ["a pending exercise has a total", swap(pendingExercise, "703=TOT", "703=EX"), incorrect(702)],
    ["a pending exercise need not give the request's type", swap(pendingExercise, "724=2")],
    ["nor need a position", swap(position, "724=0")],
    [
      "an exercise without that type has a total too",
      swap(swap(position, "724=0"), "703=SOD|704=12|705=3", "703=EX"),
      incorrect(702),
    ],
    [
      "a total without that type has its exercise",
      swap(swap(pendingExercise, "724=2"), "703=EX", "703=SOD"),
      incorrect(702),
    ],
    ["an exercise is never short", swap(pendingExercise, "704=5", "704=5|705=1"), forbidden(705)],
    ["a short position is above zero", swap(position, "705=3", "705=0"), incorrect(705)],
    ["a position is whole", swap(position, "704=12", "704=1.5"), incorrect(704)],
    ["a refused instruction", `${refused("|723=4003")}|58=%MFE000300-Too many`],
    ["a refusal has a code", refused(""), missing(723)],
    ["a refusal's code is not success", refused("|723=0"), incorrect(723)],
    ["a refusal says why", refused("|723=4003"), missing(58)],
    ["only a withdrawal finds nothing to revoke", `${refused("|723=4004")}|${error}`, incorrect(723)],
    ["an exercise report has no adjustment", swap(exerciseReport, "703=EX", "703=PA"), incorrect(703)],
    ["an adjustment report has no exercise", swap(exerciseReport, "709=1", "709=3"), incorrect(703)],
    ["only the total is short", swap(exerciseReport, "704=5", "704=5|705=1"), forbidden(705)],
    ["a report gives the position", swap(exerciseReport, "703=TOT|704=12|705=3", "703=EX"), incorrect(702)],
    ["an acceptance's code is success", amend(exerciseReport, `723=99|${error}`), incorrect(723)],
    ["an accepted adjustment", amend(exerciseReport, "709=3|703=PA")],
    ["is no withdrawal", amend(exerciseReport, "709=3|703=PA|712=3"), incorrect(712)],
    ["a report has two entries", swap(exerciseReport, "702=2|703=EX|704=5", "702=1"), miscounted(702)],
  ]);
});

describe.each([
  ["positions", positionRequest],
  ["trades", tradeRequest],
])("member B007's query for %s", (_subject, query) => {
  const trading = (member: string): string => `448=${member}|447=D|452=13`;
  const clearing = (member: string): string => `448=${member}|447=D|452=4`;

  check("client", [
    ["in its own accounts", `${query}|453=1|${trading("B007")}`],
    ["in all that it clears", `${query}|453=1|${clearing("B007")}`],
    ["of a member that it clears", `${query}|453=2|${trading("B009")}|${clearing("B007")}`],
    ["of its own that another clears", `${query}|453=2|${trading("B007")}|${clearing("C002")}`],
    ["not of another trading member alone", `${query}|453=1|${trading("B009")}`, incorrect(453)],
    ["not of two clearing members", `${query}|453=2|${clearing("C002")}|${clearing("B007")}`, incorrect(453)],
    ["not of another clearing member alone", `${query}|453=1|${clearing("C002")}`, incorrect(453)],
  ]);
});

it("checks a query's members only once its sender is known", () => {
  const query = new TradeCaptureReportRequest({ tradeRequestId: "Q1", parties: [{ partyId: "B007", partyRole: 4 }] });
  const header = { senderSubId: "004", targetSubId: "C2", msgSeqNum: 2, sendingTime: time };
  expect(query.validate()).toEqual([]);
  expect(problemsOf(decode(query.encode({ ...header, senderCompId: "B007" }), { from: "client" }))).toEqual([]);
  expect(() => query.encode({ ...header, senderCompId: "B009" })).toThrow(/453/);
});

describe("trades, transfers and give-ups", () => {
  const naming = (...entries: [role: number | string, id: string][]): string =>
    [transfer, `539=${entries.length}`, ...entries.map(([role, id]) => `524=${id}|525=D|538=${role}`)].join("|");
  const giveUp = (id: string, role: number): string =>
    naming(...Object.entries({ 14: "C002", 24: "FUND7", [role]: id }));
  const transferStatus = swap(
    amend(confirmation, "773=1|79=00102"),
    "453=2|448=E001|447=D|452=1|448=B007|447=D|452=14",
    "453=1|448=004|447=D|452=12",
  );
  const transferred = swap(trade, "818=5501", "881=5500|818=5501|793=900");
  const cancel = swap(transfer, "71=0", "71=2");

  check("client", [
    ["a query for live trades", `${tradeRequest}|263=1|580=1|75=19800101|54=2`],
    ["no query for another date", `${tradeRequest}|580=1|75=20260302`, incorrect(75)],
    ["a member needs a role", `${tradeRequest}|453=1|448=B007|447=D`, missing(452)],
    ["a give-up", `${transfer}|539=2|524=C002|525=D|538=14|524=${letters(18)}|525=D|538=24`],
    ["a cancellation needs a reference and a reason", cancel, missing(72), missing(796)],
    ["a cancellation", `${cancel}|72=${prefixed}|796=99`],
    ["a cancellation names the prefixed id", `${cancel}|72=AL1|796=99`, incorrect(72)],
    ["a give-up names its clearing broker", naming([3, "DESK1"], [24, "FUND7"]), incorrect(539)],
    ["and a reference", naming([14, "C002"]), incorrect(539)],
    ["and no second broker", naming([14, "C002"], [14, "C003"], [24, "FUND7"]), incorrect(539)],
    ["a give-up's account is ignored", amend(giveUp("F7", 33), "79=0")],
    ["a transfer's is not", amend(transfer, "79=0"), incorrect(79)],
    ["a whole trade may be moved", amend(transfer, "53=4|80=4")],
    ["but no more", amend(transfer, "53=5|80=5"), incorrect(53)],
    ["the two prices agree", swap(transfer, "6=9120", "6=9121"), incorrect(6)],
    ["prices agree as numbers", swap(transfer, "6=9120", "6=9120.00")],
    ["the two quantities agree", swap(transfer, "80=3", "80=2"), incorrect(80)],
    ["there is one destination", `${swap(transfer, "78=1", "78=2")}|79=00103|80=3`, miscounted(78)],
    ["a clearing broker has four characters", giveUp("C02", 14), incorrect(524)],
    ["an internal reference has 18 at most", giveUp(letters(19), 3), incorrect(524)],
    ["a give-up reference has 18 at most", giveUp(letters(19), 24), incorrect(524)],
    ["a mnemonic has 10 at most", giveUp(letters(11), 33), incorrect(524)],
    ["a clearing member accepts without an account", swap(takeUp, "79=00102")],
    ["an answer names the give-up", swap(takeUp, "793=900"), missing(793)],
  ]);
  check("venue", [
    ["a transfer's trade names the transfer", transferred],
    ...eachRequired("a transfer's trade", transferred, [881, 880, 77]),
    ["a trade answers one request", swap(trade, "568=Q1", "568=Q1|710=P1"), forbidden(710)],
    ["a fee's currency is a code", amend(trade, "138=eur"), incorrect(138)],
    ["a confirmation has the transfer's number", swap(confirmation, "793=900"), missing(793)],
    ["a trade has a clearing number", swap(trade, "818=5501"), missing(818)],
    ["a trade has an account", swap(trade, "1=00101"), missing(1)],
    ["a trade has one side", `${swap(trade, "552=1", "552=2")}|54=2|37=NONE|1=00102`, miscounted(552)],
    ["a trade has two fees at most", `${swap(trade, "136=2", "136=3")}|137=1`, miscounted(136)],
    ["a refusal repeats a bad request type", "AQ|568=Q1|569=7|749=2|750=2"],
    ["an error is a rejection", swap(noTrades, "749=0", "749=2"), incorrect(750)],
    ["an empty result is complete", swap(noTrades, "750=1", "750=2"), incorrect(750)],
    ["another error says why", swap(noTrades, "749=0|750=1", "749=99|750=2"), missing(58)],
    ["only a refused transfer has a code", `${transferAck}|88=0`, forbidden(88)],
    ["a transfer refused for another reason says why", swap(transferAck, "87=3", "87=1|88=7"), missing(58)],
    ["a give-up to be answered names its clearing broker", swap(confirmation, "452=14", "452=12"), incorrect(453)],
    ["a transfer's status need not", transferStatus],
    ["a status that hides the account does", amend(transferStatus, "79=[N/A]"), incorrect(453)],
    ["so does one of a broker's refusal", amend(transferStatus, "5683=R"), incorrect(453)],
    ["and one with a give-up reference", amend(transferStatus, "452=24"), incorrect(453)],
    ["a replacement names what it replaces", swap(confirmation, "666=0", "666=1"), missing(772)],
    ["an accepted give-up names the new trade", swap(confirmation, "5683=P", "818=5502|5683=A")],
    ["a pending one does not", `${confirmation}|818=5502`, forbidden(818)],
    ["a live trade gives its volume", swap(trade, "32=4", "32=4|151=2")],
    ["a trade sent for a position query does not", swap(trade, "568=Q1", "710=P1|151=2"), forbidden(151)],
  ]);
});

describe("give-up references and filters", () => {
  const registers = Object.entries({ giveOut, giveIn, brokerFilter, memberFilter, automaticGiveOut });
  const register = (fields: string): string => `o|513=G1|514=0|${fields}`;
  const anyBroker = swap(brokerFilter, "448=E001", "448=????");
  const anyReference = `448=${"?".repeat(18)}`;

  check("client", [
    ...registers.map(([name, message]): Case => [`a new ${name}`, message]),
    ["a query, whose transaction type is ignored", "o|513=G1|514=2|263=0"],
    ["a query, whose other fields are ignored", `o|513=G1|514=0|508=G0|263=0|${parties("GIR", ["E-1", 14])}`],
    ["even those that a register forbids", `${giveOut}|263=0|1=TOO LONG|232=1|233=X|234=Y`],
    ["a removal by the prefixed id", swap(giveOut, "514=0", `514=2|508=${prefixed}`)],
    ["and by no other", swap(giveOut, "514=0", "514=2|508=G0"), incorrect(508)],
    ["a give-in has each role once", swap(giveIn, "452=33", "452=24"), incorrect(453)],
    ["a filter has each limit once", swap(brokerFilter, "233=SAL", "233=TAL"), incorrect(232)],
    ["a query's id has 10 characters at most", `o|513=${letters(11)}|514=0|263=0`, incorrect(513)],
    ["a query is no subscription", "o|513=G1|514=0|263=1", incorrect(263)],
    ["a change needs parties", "o|513=G1|514=0", missing(453)],
    ["a change has a known type", swap(giveOut, "514=0", "514=7"), incorrect(514)],
    ["a replacement names the entry", swap(giveOut, "514=0", "514=1"), missing(508)],
    ["a removal names the entry", swap(giveOut, "514=0", "514=2"), missing(508)],
    ["the sub-id's type may be left out", swap(automaticGiveOut, "803=1")],
    ["a party names its register", swap(giveOut, "802=1|523=GOR|803=1"), missing(802)],
    [
      "parties name one register",
      swap(giveIn, "452=24|802=1|523=GIR", "452=24|802=1|523=GOR"),
      forbidden(1),
      incorrect(453),
    ],
    ["a give-out has no executing broker", swap(giveOut, "452=3", "452=1"), incorrect(452)],
    ["a give-out's broker has four characters", swap(giveOut, "448=C002", "448=C02"), incorrect(448)],
    ["an internal reference has 18 at most", swap(giveOut, "448=DESK1", `448=${letters(19)}`), incorrect(448)],
    ["a reference has 18 at most", swap(giveOut, "448=FUND7", `448=${letters(19)}`), incorrect(448)],
    ["a mnemonic has 10 at most", swap(giveOut, "448=F7", `448=${letters(11)}`), incorrect(448)],
    ["a registered reference is alphanumeric", swap(giveOut, "448=FUND7", "448=FUND-7"), incorrect(448)],
    ["an automatic give-out's mnemonic need not be", swap(automaticGiveOut, "448=F7", "448=F-7")],
    ["a give-out has no account", `${giveOut}|1=00101`, forbidden(1)],
    ["a give-in needs an account", swap(giveIn, "1=00102"), missing(1)],
    ["a give-in has no limits", `${giveIn}|${limits}`, forbidden(232)],
    ["a give-in has no clearing broker", swap(giveIn, "452=1", "452=14"), incorrect(452)],
    ["a give-in has no wildcard", swap(giveIn, "448=E001", "448=????"), incorrect(448)],
    ["a give-in has three parties", register(`${parties("GIR", ["E001", 1], ["FUND7", 24])}|1=00102`), miscounted(453)],
    ["a broker's filter has two parties", register(`${parties("GIF", ["E001", 1])}|${limits}`), miscounted(453)],
    ["a broker's filter has no mnemonic", swap(brokerFilter, "452=24", "452=33"), incorrect(452)],
    ["a filter for any broker", anyBroker],
    ["a filter for any reference", swap(brokerFilter, "448=FUND7", anyReference)],
    ["no filter for any of both", swap(anyBroker, "448=FUND7", anyReference), incorrect(453)],
    ["no filter for part of a broker", swap(brokerFilter, "448=E001", "448=E0??"), incorrect(448)],
    ["no filter for part of a reference", swap(brokerFilter, "448=FUND7", "448=FUND?"), incorrect(448)],
    ["a filter needs limits", swap(brokerFilter, limits), missing(232)],
    ["a filter has two limits", swap(brokerFilter, limits, "232=1|233=TAL|234=5"), miscounted(232)],
    ["a limit may be 0", swap(brokerFilter, "234=50000", "234=0")],
    ["a limit may be 999999999", swap(brokerFilter, "234=50000", "234=999999999")],
    ...["1000000000", "999999999.5", "-1", "none"].map((value): Case => [
      `a limit may not be ${value}`,
      swap(brokerFilter, "234=50000", `234=${value}`),
      incorrect(234),
    ]),
    ["a member's filter for any account", swap(memberFilter, "1=00102", "1=?????")],
    ["no member's filter for part of an account", swap(memberFilter, "1=00102", "1=001??"), incorrect(1)],
    ["a member's filter names a clearing broker", swap(memberFilter, "452=14", "452=1"), incorrect(452)],
    ["that broker has four characters at most", swap(memberFilter, "448=C002", "448=C0021"), incorrect(448)],
    ["an automatic give-out names a mnemonic", swap(automaticGiveOut, "452=33", "452=24"), incorrect(452)],
    ["that mnemonic has 10 at most", swap(automaticGiveOut, "448=F7", `448=${letters(11)}`), incorrect(448)],
    ["an automatic give-out needs an account", swap(automaticGiveOut, "1=00101"), missing(1)],
    ["it has one party", register(`${parties("AGR", ["F7", 33], ["F8", 33])}|1=00101`), miscounted(453)],
  ]);
  check("venue", [
    ...registers.map(([name, message]): Case => [`an accepted ${name}`, accepted(message)]),
    ["the last entry of a list", `${accepted(giveIn)}|912=Y`],
    ["a listed entry is new", `${swap(accepted(giveIn), "514=0", "514=1|508=G0")}|912=Y`, incorrect(514)],
    ["a refusal without parties", `p|513=${letters(30)}|514=0|506=R|58=%MFE000400-Unknown broker`],
    ["a refusal says why", "p|513=G1|514=0|506=R", missing(58)],
    ["a removal names the entry", "p|513=G1|514=2|506=A", missing(508)],
    ["a role fits its register", swap(accepted(automaticGiveOut), "452=33", "452=14"), incorrect(452)],
    ["a broker's filter has no account", `${accepted(brokerFilter)}|1=00102`, forbidden(1)],
    ["a reference has no limits", `${accepted(giveOut)}|${limits}`, forbidden(232)],
  ]);
});
