import { venue as fs } from "venuec/venues/apex-fs";
import { venue as fsmd } from "venuec/venues/apex-fsmd";
import { venue as fsmem } from "venuec/venues/apex-fsmem";
import { describe, expect, it } from "vitest";
import { day } from "../day.js";

const TIME = "20260302-09:00:00.000";
const TERMS = `570=N|1301=PG1|55=PF|10010=1|20004=1|461=FCEPSX|75=20260302|60=${TIME}`;
const RESENT = `34=1|43=Y|122=${TIME}`;
const leg = (side: number, direction: string, quantity: number) =>
  `624=${side}|20005=1|20006=${direction}|10003=${quantity}|637=655.25|5442=S1`;
const began = (event = 17) => `856=0|150=F|20009=${event}`;
const ended = (event = 56) => `856=6|150=H|20009=${event}`;

/** One half of a trade, as a member is told of it. */
function half(ids: string, event: string, halfId: string, quantity = 10, direction = "B"): string {
  const side = direction === "B" ? 1 : 2;
  const own = `54=${side}${halfId && `|527=${halfId}`}|37=O${side}|1=A${side}|581=1|5179=17:00:00`;
  return `< AE|${ids}|487=0|${event}|${TERMS}|555=1|${leg(side, direction, quantity)}|552=1|${own}`;
}

describe("a day on APEX's FS", () => {
  const sides = "552=2|54=1|37=O1|453=1|448=T1|447=D|452=36|1=A1|581=1|54=2|37=O2|1=A2|581=1";
  const body = `487=0|${TERMS}|943=A|555=2|${leg(1, "B", 5)}|${leg(2, "S", 5)}|${sides}`;
  const submit = (number: number) => `> AE|571=R${number}|856=0|17=E${number}|${body}`;
  const ack = (fields: string) => `< AR|${fields}|1301=PG1|55=PF|10010=1|20004=1|461=FCEPSX`;
  const accept = (number: number) => ack(`571=R${number}|856=0|150=0|527=M${number}`);
  const publish = (fields: string) => `< AE|${fields}|${body}`;

  it("has a repeat, a bust, a refused bust, a refusal and a trade that fails in the exception queue", () => {
    const result = day(fs, [
      ...[1, 2, 3, 4].map(submit),
      `${submit(1)}|${RESENT}`,
      ...[1, 2, 4].map(accept),
      ack("571=R3|856=0|939=1|150=8|751=2"),
      publish(`571=C1|572=R1|880=M1|${began()}`),
      publish(`571=C2|880=M1|${began()}`),
      publish(`571=C3|572=R2|880=M2|${began()}`),
      publish("571=C4|572=R4|856=0|150=9|20009=17"),
      publish("571=C5|572=R4|856=0|150=8|20009=17"),
      `> AE|571=R5|856=6|880=M2|17=E9|${body}`,
      ack("571=R5|856=6|150=0"),
      publish(`571=C6|572=R5|880=M2|${ended()}`),
      `> AE|571=R6|856=6|880=M1|17=E1|${body}`,
      ack("571=R6|856=6|939=1|150=8"),
    ]);
    expect([result.problems, result.trades]).toEqual([[], ["E1 B 5@655.25"]]);
    expect(result.news).toEqual(["fill E1", "fill E2", "fill E4", "bust E4", "bust E2"]);
  });

  it("takes a bust that the clearing house makes itself", () => {
    const lines = [
      submit(1),
      accept(1),
      publish(`571=C1|572=R1|880=M1|${began()}`),
      publish(`571=C2|880=M1|${ended()}`),
    ];
    expect(day(fs, lines)).toMatchObject({ problems: [], trades: [], news: ["fill E1", "bust E1"] });
  });

  it("uses the id of a report or of a request once", () => {
    expect(day(fs, [submit(1), submit(2).replace("R2", "R1")]).problems).toEqual(["2: duplicate-id 571"]);
    const request = (id: string) => `< BW|1346=${id}|1347=0|1351=1|1180=P1|1181=1`;
    expect(day(fs, ["Q1", "Q2", "Q1"].map(request)).problems).toEqual(["3: duplicate-id 1346"]);
  });
});

describe.each([
  ["FSMEM", fsmem],
  ["FSMD", fsmd],
])("a day on APEX's %s", (_, venue) => {
  const first = half("571=C1|880=M1|17=E1", began(), "H1");

  it("counts a half once, and both halves of a member's own trade", () => {
    const result = day(venue, [first, `${first}|${RESENT}`, half("571=C2|880=M1|17=E1", began(), "H2", 10, "S")]);
    expect([result.problems, result.trades]).toEqual([[], ["H1 B 10@655.25", "H2 S 10@655.25"]]);
    expect(result.blotter.trades[1]).toMatchObject({
      account: "A2",
      matchId: "M1",
      legs: [{ side: "S", quantity: "10" }],
    });
  });

  it.each([
    ["a bust", 56, [], []],
    ["a give-up", 23, [], []],
    ["a give-up that is taken up", 23, [22], [10]],
    ["a transfer", 10010, [10009], [10]],
    ["a split", 10011, [10012, 10012], [5, 5]],
    ["a partial transfer", 10013, [10014], [4]],
    ["a partial give-up", 10015, [22], [4]],
  ])("follows %s", (_name, out, events, quantities) => {
    const end = half("571=C2|880=M1|17=E1", ended(out), "H1");
    const added = events.map((event, index) =>
      half(`571=D${index}|880=M1|17=E1`, began(event), `N${index}`, quantities[index]),
    );
    const result = day(venue, [first, end, ...added, `${end}|${RESENT}`]);
    expect([result.problems, result.trades]).toEqual([
      [],
      quantities.map((quantity, index) => `N${index} B ${quantity}@655.25`),
    ]);
    expect(result.news).toEqual(["fill H1", "bust H1", ...events.map((_event, index) => `fill N${index}`)]);
  });

  it("books what a transfer adds, where the trade that it ends was not seen", () => {
    const lines = [half("571=C1|880=M1", ended(10010), "H1"), half("571=C2|880=M1", began(10009), "N1")];
    expect(day(venue, lines).trades).toEqual(["N1 B 10@655.25"]);
  });

  it("books a suspended trade only once it is accepted, and no refused bust", () => {
    const held = (number: number) => half(`571=S${number}|880=M${number}`, "856=0|150=9|20009=17", `H${number}`);
    const refusals = [
      half("571=C2|880=M2", "856=0|150=8|20009=17", "H2"),
      half("571=C3|880=M1", "856=6|150=8|20009=56", "H1"),
    ];
    expect(day(venue, [held(1), held(2), first, ...refusals])).toMatchObject({ problems: [], news: ["fill H1"] });
  });

  it("goes by TrdMatchID where the halves have no ids", () => {
    const lines = [1, 1, 2].map((match, index) => half(`571=C${index}|880=M${match}`, began(), ""));
    const result = day(venue, [...lines, half("571=C9|880=M2", ended(), "")]);
    expect([result.problems, result.trades, result.news]).toEqual([
      [],
      ["M1 B 10@655.25"],
      ["fill M1", "fill M2", "bust M2"],
    ]);
  });

  it("uses a report's id once", () => {
    expect(day(venue, [first, half("571=C1|880=M2", began(), "H2")]).problems).toEqual(["2: duplicate-id 571"]);
  });
});

describe("requests on APEX's FSMD", () => {
  const positions = `> AN|710=ID|724=0|263=1|715=20260302|60=${TIME}`;

  it("count a trade once, however many of them it answers, and leave out one that comes as its bust", () => {
    const answers = [1, 2].map((number) => half(`571=C${number}|568=Q${number}|880=M1`, began(), "H1"));
    const result = day(fsmd, [...answers, half("571=C3|568=Q2|880=M2", ended(), "H2")]);
    expect([result.problems, result.trades]).toEqual([[], ["H1 B 10@655.25"]]);
  });

  it.each([
    [710, positions],
    [
      710,
      `> AL|710=ID|709=1|712=1|715=20260302|453=1|448=T1|447=D|452=36|1=A1|581=1|55=PF|10010=1|20004=1|461=OCAFPS|60=${TIME}|702=1|703=EX|704=3`,
    ],
    [262, "> V|262=ID|263=0|264=0|267=1|269=g"],
    [721, "< AP|721=ID|728=0|715=20260302|1=A1|702=1|703=TOT|704=5|705=0"],
  ])("use an id once in tag %i", (tag, line) => {
    expect(day(fsmd, [line, line.replace("=ID", "=NEXT"), line]).problems).toEqual([`3: duplicate-id ${tag}`]);
  });

  it("repeat an id to end a subscription", () => {
    expect(day(fsmd, [positions, positions.replace("263=1", "263=2")]).problems).toEqual([]);
  });
});
