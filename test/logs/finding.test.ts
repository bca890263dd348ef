import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MessageFinder } from "../../generator/tools/logs/find/finder.js";
import { frame } from "../support/wire.js";

const RULES = {
  dataTags: new Map([
    [95, 96],
    [212, 213],
  ]),
  secrets: new Set([554]),
};

/** A framed message as text. In `body`, `|` stands for SOH and `¦` for a bar. */
function wire(body: string, encoding: "latin1" | "utf8" = "latin1"): string {
  const text = Buffer.from(frame(body.replaceAll("¦", "\x02"), "FIX.4.4", encoding)).toString("latin1");
  const head = text.slice(0, -7).replaceAll("\x02", "|");
  const checksum = [...head].reduce((sum, character) => sum + character.charCodeAt(0), 0) % 256;
  return `${head}10=${String(checksum).padStart(3, "0")}\x01`;
}

const soh = (text: string) => text.replaceAll("|", "\x01");

function find(log: string | Buffer, chunkSize = Infinity, limit?: number): [number, string | undefined][] {
  const bytes = typeof log === "string" ? Buffer.from(log, "latin1") : log;
  const finder = new MessageFinder({ ...RULES, maxMessageBytes: limit });
  const found = [];
  for (let at = 0; at < bytes.length; at += chunkSize) found.push(...finder.push(bytes.subarray(at, at + chunkSize)));
  found.push(...finder.end());
  return found.map((each) => [each.line, each.kind === "found" ? each.wire : "unreadable"]);
}

/** What is found, which must not depend on how the log is cut into chunks. */
function messagesOf(log: string | Buffer) {
  const whole = find(log);
  for (const size of [1, 2, 3, 7, 50]) expect(find(log, size), `in chunks of ${size}`).toEqual(whole);
  return whole;
}

const textsOf = (log: string | Buffer) => messagesOf(log).map(([, text]) => text);

const beat = wire("35=0|34=2|112=T1");
const order = wire("35=D|34=3|11=A1|55=ACME");

describe.each(["\x01", "|", "^A", ";", " | ", "<SOH>", "\\u0001", "\xe2\x90\x81"])(
  "with %j as separator",
  (separator) => {
    const logged = (text: string) => text.replaceAll("\x01", separator);

    it("finds messages behind prefixes and between other lines", () => {
      const log = `started, pid=358; x=1\n12:00:01 IN (${logged(beat)})\n\nidle\n12:00:0${logged(order)} took 3 ms`;
      expect(messagesOf(log)).toEqual([
        [2, beat],
        [5, order],
      ]);
    });

    it("finds messages with nothing between them, even without the last separator", () => {
      expect(textsOf(logged(beat + order.slice(0, -1) + beat.slice(0, -1)))).toEqual([beat, order, beat]);
    });

    it.each([
      ["a checksum field", "35=n|212=10|213=a|10=000|b|58=x"],
      ["a line break", "35=n|95=4|96=a\r\nb"],
      ["a whole message", `35=n|212=${beat.length}|213=${beat}`],
    ])("keeps data that holds %s", (_, body) => {
      expect(textsOf(logged(`${wire(body)}\n${order}\n`))).toEqual([wire(body), order]);
    });

    it("keeps a line break in a text value", () => {
      const logout = wire("35=5|58=one\ntwo");
      expect(messagesOf(logged(`${logout}\n${order}`))).toEqual([
        [1, logout],
        [3, order],
      ]);
    });

    it.each(["9=5", "9=60", "9=999999999", "9=x"])("ends a message at its checksum despite %s", (length) => {
      const wrong = beat.replace(/9=\d+/, length);
      expect(textsOf(logged(wrong + order + order))).toEqual([wrong, order, order]);
    });

    it("loses no later message to a truncated one, wherever it is cut", () => {
      const whole = wire("35=n|34=2|212=30|213=abcdefghijklmnopqrstuvwxyz0123|58=x");
      for (let cut = whole.indexOf("35="); cut < whole.length - 1; cut++) {
        for (const between of ["", "\n"]) {
          const found = find(logged(whole.slice(0, cut) + between + order + between + beat));
          expect(
            found.slice(1).map(([, text]) => text),
            `cut at ${cut}`,
          ).toEqual([order, beat]);
        }
      }
    });

    it("loses no later message to a wrong data length", () => {
      for (let length = 0; length < 90; length++) {
        const wrong = wire(`35=n|212=${length}|213=abc`);
        expect(find(logged(wrong + order)).map(([, text]) => text)).toEqual([wrong, order]);
      }
    });

    it("finds lines without tags 8, 9 and 10", () => {
      const log = logged(soh("35=d|55=ES|\nIN 49=A|56=B|35=0\n(9=5|35=0|34=1|)\n35=d|55=A|35=d|55=B"));
      expect(textsOf(log)).toEqual(
        ["35=d|55=ES|", "49=A|56=B|35=0|", "9=5|35=0|34=1|", "35=d|55=A|", "35=d|55=B|"].map(soh),
      );
    });
  },
);

it("leaves bars, semicolons and quoted messages alone where SOH is the separator", () => {
  const reject = wire("35=3|58=a;b^Ac: 8=FIX.4.4¦9=5¦35=0¦10=163¦");
  expect(textsOf(`${reject}\n`)).toEqual([reject]);
});

it.each(["35=5|58=buy¦sell", "35=n|212=3|213=a¦b"])("lets the checksum tell a bar from a separator in %s", (body) => {
  expect(textsOf(wire(body).replaceAll("\x01", "|"))).toEqual([wire(body)]);
});

it("keeps a checksum field in the middle, and a malformed one, for the decoder to judge", () => {
  const [early, malformed] = [wire("35=0|10=000|112=A"), beat.replace(/10=\d+/, "10=abc")];
  expect(textsOf(`${early}\n${malformed}\n`)).toEqual([early, malformed]);
});

it("joins a message that the logger wrote in pieces", () => {
  const log = `(12:00:01) IN ${order.slice(0, 25)}\r\n(12:00:02) IN ${order.slice(25)}\r\n${beat.slice(0, 22)}\n${beat.slice(22)}`;
  expect(messagesOf(log)).toEqual([
    [1, order],
    [3, beat],
  ]);
});

it("takes no prose for a message, but counts a BeginString that leads nowhere", () => {
  expect(messagesOf("BeginString 8=FIX.4.4 is on\nsent 35=D; waiting\ntext 58=FIX.4.4|1=2\nid=135=7|8=9\n")).toEqual([
    [1, "unreadable"],
  ]);
});

it.each(["\n", "\r\n", "\r"])("counts lines that end in %j", (end) => {
  expect(messagesOf(["x", beat, "", order, ""].join(end)).map(([line]) => line)).toEqual([2, 4]);
});

describe("a log saved again", () => {
  it("with a byte-order mark reads like a clean one", () => {
    expect(textsOf(Buffer.from(`\ufeff${soh("35=d|55=ES|\r\n")}${order}`))).toEqual([soh("35=d|55=ES|"), order]);
  });

  it.each(["latin1", "utf8"] as const)("as text gets back the %s bytes of an accent", (encoding) => {
    const logout = wire("35=5|58=é", encoding);
    const finder = new MessageFinder(RULES);
    const text = `\ufeff${Buffer.from(logout, "latin1").toString(encoding)}`;
    expect([...finder.push(text), ...finder.end()]).toMatchObject([{ wire: logout }]);
  });
});

it("passes over a message beyond the limit, and reads on", () => {
  const log = `${wire(`35=5|58=${"x".repeat(300_000)}`)}\n${order}`;
  for (const size of [1000, Infinity]) {
    expect(find(log, size, 5000)).toEqual([
      [1, undefined],
      [2, order],
    ]);
  }
});

it("gives a message as soon as its line is complete", () => {
  expect([...new MessageFinder(RULES).push(Buffer.from(`${beat}\n`))]).toHaveLength(1);
});

it("finds a good message after any jumble of fragments, in chunks of any size", () => {
  const pieces = [
    "8=FIX.4.4",
    "\x01",
    "|",
    "^A",
    "\n",
    "\r",
    "9=",
    "35=",
    "10=",
    "212=",
    "213=",
    "0",
    "3",
    "12",
    "x",
    " ",
  ];
  const jumbles = fc.array(fc.constantFrom(...pieces), { maxLength: 60, size: "max" });
  const property = fc.property(jumbles, fc.integer({ min: 1, max: 40 }), (jumble, size) => {
    expect(find(`${jumble.join("")}\n${order}`, size).at(-1)![1]).toBe(order);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
