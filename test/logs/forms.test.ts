import { describe, expect, it } from "vitest";
import { venue } from "../../generated/polaris/index.js";
import { LogDecoder } from "../../generator/tools/logs/log-decoder.js";
import { LogReader } from "../../generator/tools/logs/log-reader.js";
import { ITS_FAULT, ORDER, faultsOf, framed, read, shown, verdicts } from "./read-log.js";

const FIELDS = ORDER.replace("59=9", "59=7").split("|").slice(2, -2);
const GOOD = framed(FIELDS, "|", "FIX.4.2");
const HEADER = ["34=2", "49=CLIENT", "52=20260302-14:30:00.000", "56=POLARIS"];
const logout = (text: string, separator = "\x01") => framed(["35=5", ...HEADER, `58=${text}`], separator, "FIX.4.2");
const PREFIX = "2026-03-02 14:30:00.123 OUT ";
const EDITED = ORDER.replace("49=CLIENT", "49=X");
const BARE = ORDER.replace("8=FIX.4.2|9=218|", "").replace("10=010|", "");
const STALE = ["incorrect-body-length 9", "incorrect-checksum 10"];
const UNFRAMED = ["required-tag-missing 8", "required-tag-missing 9", "required-tag-missing 10"];

describe("the separator", () => {
  it.each([
    ...[
      " ",
      ",",
      ", ",
      "^",
      "~",
      "\t",
      "  ",
      "| ",
      "[SOH]",
      "{SOH}",
      "SOH",
      "<0x01>",
      "#001",
      "%01",
      "&#1;",
      "\\u0001",
    ],
    ...["¦", "☺", "\ufffd", "\n", "\r\n", "\n    ", "|\n", "\n> "],
  ])("may be %j", (separator) => {
    expect(verdicts(venue, ORDER.replaceAll("|", separator))).toEqual([ITS_FAULT]);
  });

  it("may differ from one message to the next", () => {
    const log = [GOOD, ORDER.replaceAll("|", " "), ORDER.replaceAll("|", "^")].join("\n");
    expect(verdicts(venue, log)).toEqual([[], ITS_FAULT, ITS_FAULT]);
  });

  it.each([" ", ",", "^", "\n"])("may be %j without tags 8, 9 and 10", (separator) => {
    expect(verdicts(venue, BARE.replaceAll("|", separator))).toEqual([[...UNFRAMED, ...ITS_FAULT]]);
  });

  it("may be in a text that quotes a field, where the checksum says so", () => {
    const [message] = read(venue, logout("bad value 59=9 in order", " "));
    expect(message).toMatchObject({ body: { text: "bad value 59=9 in order" }, problems: [] });
  });

  it("can be named where it cannot be told", () => {
    const log = ORDER.replaceAll("|", " and ");
    expect(verdicts(venue, log)).toEqual([expect.stringContaining("no separator")]);
    expect(verdicts(venue, log, { separator: " and " })).toEqual([ITS_FAULT]);
    expect(verdicts(venue, ORDER, { separator: ";" })).toEqual([expect.stringContaining("that was given")]);
  });
});

describe("a message in a container", () => {
  const text = 'say "hi" to EUR/USD in C:\\temp';
  const json = (separator: string) => JSON.stringify({ at: "14:30", dir: "in", msg: logout(text, separator), n: 1 });
  const cell = (content: string) => `"${content.replaceAll('"', '""')}"`;

  it.each([
    ["JSON", json("\x01")],
    ["JSON with bars", json("|")],
    ["JSON that escapes slashes", json("\x01").replaceAll("/", "\\/")],
    ["JSON that escapes equals signs", json("\x01").replaceAll("=", "\\u003d")],
    ["indented JSON", JSON.stringify([{ msg: `IN ${logout(text)}\n` }], null, 2)],
    ["JSON in JSON", JSON.stringify({ log: json("\x01") })],
    ["a key and value line", `level=info msg=${JSON.stringify(logout(text, "|"))} n=1`],
    ["a CSV cell", `time,message,side\r\n14:30,${cell(logout(text, "|"))},in\r\n`],
    ["a first CSV cell", `${cell(logout(text))};in\r\n`],
    ["JSON in a CSV cell", `1,${cell(json("\x01"))}\n`],
    ["quotes without escapes", `msg="${logout(text)}"`],
    ["XML", `<entry>${logout(text, "|").replaceAll('"', "&quot;")}</entry>`],
  ])("is read from %s", (_, log) => {
    expect(verdicts(venue, log)).toEqual([[]]);
    expect(read(venue, log)).toMatchObject([{ body: { text } }]);
  });

  it("keeps its own faults, its line and its direction", () => {
    const log = `{"msg":"up"}\n${JSON.stringify({ dir: "out", msg: EDITED }).replaceAll("=", "\\u003d")}\n`;
    expect(verdicts(venue, log)).toEqual([[...STALE, ...ITS_FAULT]]);
    expect(read(venue, log)[0]).toMatchObject({ line: 2, direction: "out", time: "2026-03-02T14:30:00.000" });
  });

  it("is one of many on a line", () => {
    expect(verdicts(venue, JSON.stringify([logout(text), GOOD, logout(text), ORDER]))).toEqual([[], [], [], ITS_FAULT]);
  });
});

describe("a wrapped message", () => {
  const fold = (text: string, width: number) => text.match(new RegExp(`.{1,${width}}`, "g"))!;
  /** At the last blank that fits, or else in the middle of a word. */
  const atBlanks = (text: string, width: number) =>
    text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S{1,${width}}`, "g"))!;
  const WRAPS: Record<string, (text: string, width: number) => string> = {
    "as it is": (text, width) => fold(text, width).join("\n"),
    quoted: (text, width) =>
      fold(text, width)
        .map((line) => `> ${line}`)
        .join("\r\n"),
    indented: (text, width) => fold(text, width).join("\n    "),
    "with its lines trimmed": (text, width) =>
      fold(text, width)
        .map((line) => line.trim())
        .join("\n"),
    "at blanks, and quoted twice": (text, width) =>
      atBlanks(text, width)
        .map((line) => `>> ${line}`)
        .join("\n"),
  };

  describe.each([
    ["with its one fault", ORDER, ITS_FAULT],
    ["with blanks for separators", ORDER.replaceAll("|", " "), ITS_FAULT],
    ["with a long separator", ORDER.replaceAll("|", "<SOH>"), ITS_FAULT],
    ["that was edited", EDITED, [...STALE, ...ITS_FAULT]],
    ["without tags 8, 9 and 10", BARE, [...UNFRAMED, ...ITS_FAULT]],
  ])("%s", (_, message, faults) => {
    it.each(Object.keys(WRAPS))("is joined at every width, %s", (name) => {
      for (let width = 40; width <= 130; width++) {
        const log = `Hello,\n${WRAPS[name]!(PREFIX + message, width)}\nThanks\n${GOOD}\n`;
        expect(read(venue, log, {}, width % 2 === 0 ? Infinity : 50).map(faultsOf), log).toEqual([faults, []]);
      }
    });
  });

  it("is joined wherever one break falls", () => {
    for (let at = 1; at < ORDER.length; at++) {
      const log = `${PREFIX}${ORDER.slice(0, at)}\n${ORDER.slice(at)}\n`;
      expect(read(venue, log).map(faultsOf), log).toEqual([ITS_FAULT]);
    }
  });

  it("gets back the blanks of a text", () => {
    const text = "the price lies far outside the band";
    for (let width = 20; width < 100; width++) {
      const log = logout(text, "|")
        .match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S+`, "g"))!
        .join("\n");
      expect(read(venue, log), log).toMatchObject([{ body: { text }, problems: [] }]);
    }
  });

  it("may follow others without a break", () => {
    expect(verdicts(venue, fold(GOOD + ORDER + GOOD, 72).join("\n"))).toEqual([[], ITS_FAULT, []]);
  });
});

it("leaves stale or missing framing aside, if asked", () => {
  expect(verdicts(venue, `${EDITED}\n${BARE}`, { ignoreFraming: true })).toEqual([ITS_FAULT, ITS_FAULT]);
});

it.each([
  ["separators are lost", ORDER.replaceAll("|", "")],
  ["quoted-printable", ORDER.replaceAll("=", "=3D").replace(/.{73}/g, "$&=\r\n")],
  ["quoted-printable", BARE.replaceAll("=", "=3D")],
  ["escaped", `GET /?m=${encodeURIComponent(ORDER)}`],
  ["start is missing", ORDER.slice(100)],
  ["no further field", "12:00:01 OUT 8=FIX.4"],
])("counts what cannot be read, with the cause: %s", (cause, text) => {
  const log = `${GOOD}\n${text}\n${GOOD}`;
  expect(verdicts(venue, log)).toEqual([[], expect.stringContaining(cause), []]);
  expect(read(venue, log)[1]!.line).toBe(2);
});

it("says first that a capture is one, and finds no fault in a message that a packet cuts", () => {
  const packet = (payload: string) => `\0\0\0\0\x7f\0\0\x01\x9c\x40\x26\x96${payload.replaceAll("|", "\x01")}`;
  const capture = `\xd4\xc3\xb2\xa1\x02\0\x04\0${[GOOD, GOOD.slice(0, 120), GOOD.slice(120)].map(packet).join("")}`;
  expect(verdicts(venue, Buffer.from(capture, "latin1"))).toEqual([
    expect.stringMatching(/packet capture.*tshark/),
    [],
    expect.stringContaining("cut where a packet ends"),
  ]);
});

it("takes tags 8 and 9 after the MsgType for the same message's", () => {
  const log = "35=A|98=0|108=30|8=FIX.4.2|9=53|34=1|49=CLIENT|52=20260302-14:30:00.000|56=POLARIS|10=000|";
  const [faults, ...others] = verdicts(venue, log);
  expect(others).toEqual([]);
  expect(faults).toEqual(expect.arrayContaining(["tag-out-of-order 8", "tag-out-of-order 9"]));
});

it.each([
  "Subject: RE: reject of 35=D|11=ORD1002",
  "Subject: 35=D|11=ORD1002|55=ACME rejected",
  "Please look at 35=D|11=ORD1002|59=9| again",
  "WARN Rejected 35=D 34=5 49=CLIENT",
])("invents no message from %j", (line) => {
  expect(verdicts(venue, `${line}\n${GOOD}`)).toEqual([[]]);
});

it("passes over the events in a log of ours, also one that quotes a message", () => {
  const event = `2026-03-02T14:30:00.000Z event rejected ${JSON.stringify({ text: ORDER }).replaceAll("=", "\\u003d")}`;
  expect(
    verdicts(venue, `${event}\n2026-03-02T14:30:00.001Z in  ${logout("a\nb", "|").replace("\n", "\\x0a")}\n`),
  ).toEqual([[]]);
});

it.each([
  ["a whole one without a line break", GOOD, 1],
  ["one whose length is wrong", EDITED, 1],
  ["a line without tags 8, 9 and 10", `${BARE}\n`, 1],
  ["nothing of half a message", GOOD.slice(0, 100), 0],
  ["nothing of half a wrapped one", `${GOOD.slice(0, 100)}\n`, 0],
])("gives, when the log goes quiet, %s", (_, log, count) => {
  const reader = new LogReader(new LogDecoder(venue));
  expect([...reader.push(log), ...reader.pause()]).toHaveLength(count);
  expect(reader.end()).toHaveLength(1 - count);
});

it("shortens the text of a message of very many fields, or of a very long one", () => {
  const [many, long] = read(venue, logout(`a${"\x017001=b".repeat(30_000)}`) + logout("x".repeat(100_000)));
  expect(shown([many!])).toContain("Only the first 20000 fields are shown");
  expect(shown([long!])).toContain("x… and 34464 more characters");
});
