import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { InvalidMessageError, compareDecimals, toDate, toDecimal, toEpochNanoseconds } from "venuec/runtime";
import { defineDialect } from "../../src/fix/dialect.js";
import { scratchFolders } from "../support/environment.js";
import { frame, problemsOf, show, sortedFields } from "../support/wire.js";
import { compileDesk } from "./desk.js";

const newFolder = scratchFolders();
const { decode, Order, Logout, Logon, Heartbeat, venue } = await compileDesk(newFolder());
const utf8 = await compileDesk(newFolder(), { encoding: "utf8" });

const problems = (body: string, options?: object) => problemsOf(decode(frame(body), options));
const read = (body: string, options?: object) => decode(frame(body), options).message;
const flaws = (message) => problemsOf({ ok: false, problems: message.validate() });

describe("length and checksum", () => {
  it("count bytes in Latin-1 and in UTF-8", () => {
    expect(show(new Logout({ text: "é" }).encode({}))).toBe("8=FIX.4.4|9=10|35=5|58=\xe9|10=104|");
    expect(show(new utf8.Logout({ text: "é" }).encode({}))).toBe("8=FIX.4.4|9=11|35=5|58=\xc3\xa9|10=236|");
    expect(read("35=5|58=é").text).toBe("é");
    expect(utf8.decode(frame("35=5|58=é€", "FIX.4.4", "utf8")).message.text).toBe("é€");
  });

  it("refuse a character that the encoding lacks", () => {
    expect(() => new Logout({ text: "€" }).encode({})).toThrow(/Text \(58\) has a character that Latin-1 lacks/);
    expect(flaws(new utf8.Logout({ text: "\ud800" }))).toEqual(["incorrect-data-format 58"]);
    expect(problemsOf(utf8.decode(frame("35=5|58=\xe9")))).toEqual(["incorrect-data-format 58"]);
  });

  it("keep the checksum's zeros", () => {
    expect(show(new Heartbeat({ testReqId: "14" }).encode({}))).toBe("8=FIX.4.4|9=12|35=0|112=14|10=008|");
  });

  it.each([
    ["8=FIX.4.4|9=12|35=0|112=14|10=008|\r\n", []],
    ["8=FIX.4.4|9=12|35=0|112=14|10=8|", ["incorrect-checksum 10"]],
    ["8=FIX.4.4|9=13|35=0|112=14|10=009|", ["incorrect-body-length 9"]],
    ["8=FIX.4.2|9=12|35=0|112=14|10=006|", ["incorrect-begin-string 8"]],
    ["8=FIX.4.4|9=12|112=14|35=0|10=008|", ["tag-out-of-order 35"]],
    ["35=0|112=14", ["required-tag-missing 8", "required-tag-missing 9", "required-tag-missing 10"]],
  ])("are checked in %s", (text, expected) => {
    expect(problemsOf(decode(text.replaceAll("|", "\x01")))).toEqual(expected);
  });

  it("refuse a message over the limit at once, both ways", () => {
    expect(decode(frame("35=0|112=14"), { maxMessageBytes: 20 }).problems[0].message).toMatch(/maxMessageBytes is 20/);
    expect(() => new Heartbeat({ testReqId: "14" }).encode({}, { maxMessageBytes: 20 })).toThrow(
      /maxMessageBytes is 20/,
    );
  });
});

describe("data", () => {
  it("may hold the delimiter and a false trailer", () => {
    const bytes = frame("35=D|212=10|213=a|10=000|b|11=A");
    const { message } = decode(bytes);
    expect([show(message.header.xmlData), message.clOrdId]).toEqual(["a|10=000|b", "A"]);
    expect(message.encode()).toEqual(bytes);
  });

  it.each([
    ["35=D|96=abc", ["required-tag-missing 95"]],
    ["35=D|95=3|11=A", ["required-tag-missing 96"]],
    ["35=D|95=2|96=abc", ["incorrect-data-format 95"]],
    ["35=D|95=99999999999|96=abc", ["incorrect-data-format 95"]],
  ])("needs its length right before it: %s", (body, expected) => expect(problems(body)).toEqual(expected));

  it("grows past the shared buffer without touching earlier messages", () => {
    const first = new Order({ clOrdId: "A" }).encode({});
    const rawData = new Uint8Array(100_000).fill(1);
    expect(decode(new Order({ rawData }).encode({})).message.rawData).toEqual(rawData);
    expect(first).toEqual(frame("35=D|11=A"));
  });
});

describe("numbers", () => {
  it.each(["90071992547.409931", "0.00000001", "1.50", "-0.5", "002000.00", "23.", ".5"])(
    "keeps every digit of %s",
    (price) => {
      const message = read(`35=D|44=${price}`);
      expect(message.price).toBe(price);
      expect(show(message.encode())).toContain(`|44=${price}|`);
    },
  );

  it.each([
    [1e-8, "0.00000001"],
    [-1.25e-7, "-0.000000125"],
    [1.5e21, "1500000000000000000000"],
    [-0, "0"],
  ])("writes %d without an exponent", (price, text) => {
    expect([new Order({ price }).price, toDecimal(price)]).toEqual([text, text]);
  });

  it.each(["1e5", "1,5", "+1", "NaN", ".", "-", "1.2.3", "1 "])("refuses the price %s", (price) => {
    expect(problems(`35=D|44=${price}`)).toEqual(["incorrect-data-format 44"]);
    expect(flaws(new Order({ price }))).toEqual(["incorrect-data-format 44"]);
  });

  it("compares decimals beyond what a double holds", () => {
    expect(compareDecimals("9007199254740993", "9007199254740992")).toBeGreaterThan(0);
    expect(compareDecimals("-0.10000000000000000001", "-0.1")).toBeLessThan(0);
    expect([compareDecimals("01.50", "1.5"), compareDecimals("-0", "0.0")]).toEqual([0, 0]);
  });

  it("never rounds a whole number", () => {
    expect(read("35=D|9001=9223372036854775807").bigId).toBe(9223372036854775807n);
    expect(problems("35=2|7=9007199254740993|16=0")).toEqual(["value-incorrect 7"]);
    expect(problems("35=2|7=-1|16=0")).toEqual(["incorrect-data-format 7"]);
  });

  it("gives a decoded number its zeros back", () => {
    const message = read("35=2|7=007|16=0");
    expect([message.beginSeqNo, show(message.encode())]).toEqual([7, show(frame("35=2|7=007|16=0"))]);
  });
});

describe("times", () => {
  it.each(["14:30:00", "14:30:00.120", "14:30:00.120000", "14:30:00.123456789", "14:30:00.123456789012", "23:59:60"])(
    "keeps %s exactly",
    (time) => {
      expect(read(`35=D|60=20240229-${time}`).transactTime).toBe(`20240229-${time}`);
    },
  );

  it.each([
    "20261301-00:00:00",
    "20260230-00:00:00",
    "21000229-00:00:00",
    "20260302-24:00:00",
    "20260302-14:30:00.",
    "20260302-14:30:00.12",
    "20260302",
  ])("refuses %s", (time) => {
    expect(problems(`35=D|60=${time}`)).toEqual(["incorrect-data-format 60"]);
  });

  it.each(["20261228-23:59:59.999", "20260110-10:00:00", "20260209-09:09:09.000000"])(
    "judges %s with any one byte changed as the calendar does, both ways",
    (valid) => {
      const isValid = (text: string) => {
        const parts = /^(\d{4})(\d\d)(\d\d)-([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.(\d{3})+)?$/.exec(text);
        if (parts === null) return false;
        const date = new Date(Date.UTC(2000 + (Number(parts[1]) % 400), Number(parts[2]) - 1, Number(parts[3])));
        return date.getUTCMonth() + 1 === Number(parts[2]) && date.getUTCDate() === Number(parts[3]);
      };
      const bytes = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));
      const texts = [...valid].flatMap((_, at) =>
        bytes
          .filter((byte) => byte !== "|" && byte !== "\x01")
          .map((byte) => valid.slice(0, at) + byte + valid.slice(at + 1)),
      );
      expect(texts.filter((text) => problems(`35=D|60=${text}`).length === 0)).toEqual(texts.filter(isValid));
      expect(texts.filter((transactTime) => flaws(new Order({ transactTime })).length === 0)).toEqual(
        texts.filter(isValid),
      );
    },
  );

  it("takes a day or a week in a month", () => {
    expect(
      ["202603", "20260320", "202603w3", "202603w6", "202613"].map((month) => problems(`35=D|200=${month}`).length),
    ).toEqual([0, 0, 0, 1, 1]);
  });

  it("converts from and to a Date", () => {
    const date = new Date(Date.UTC(2026, 2, 2, 14, 30, 0, 7));
    expect(new Order({ transactTime: date }).transactTime).toBe("20260302-14:30:00.007");
    expect(toDate("20260302-14:30:00.007999")).toEqual(date);
    expect(toDate("20260302-16:00:00.007+01:30")).toEqual(date);
    expect(toEpochNanoseconds("19700101-00:00:01.000000002")).toBe(1_000_000_002n);
    expect(() => toDate("20260230")).toThrow(/not a FIX timestamp/);
  });
});

describe("fields", () => {
  it("never reads a char of two as one, unless it is listed", () => {
    expect(problems("35=D|9002=10")).toEqual(["incorrect-data-format 9002"]);
    expect(read("35=D|9003=10").tenor).toBe("10");
  });

  it.each([
    ["35=D|11=A|11=B", "duplicate-tag 11"],
    ["35=D|11=", "tag-without-value 11"],
    ["35=D|44=", "tag-without-value 44"],
    ["35=D|011=A", "invalid-tag-number 11"],
    ["35=D|0=A", "invalid-tag-number 0"],
    ["35=D|junk", "invalid-tag-number undefined"],
    ["35=D|112=A", "tag-not-defined-for-message 112"],
    ["35=D|7777=A", "undefined-tag 7777"],
    ["35=D|11=A|49=ME", "tag-out-of-order 49"],
    ["35=D|93=1|89=x|11=A", "tag-out-of-order 89"],
    ["35=D|114=y", "incorrect-data-format 114"],
    ["35=D|18=1  5", "incorrect-data-format 18"],
    ["35=D|18=1 ~", "value-incorrect 18"],
    ["35=?", "invalid-msg-type 35"],
  ])("reports %s as %s", (body, problem) => expect(problems(body)).toEqual([problem]));

  it.each([0, 1, 2, 3, 4, 7, 8])("judges an unusual character at place %i of a text", (at) => {
    const order = (character: string) =>
      new Order({ text: "ABCDEFGH".slice(0, at) + character + "ABCDEFGH".slice(at) });
    expect(flaws(order("\x01"))).toEqual(["delimiter-in-value 58"]);
    expect(flaws(order("\u0141"))).toEqual(["incorrect-data-format 58"]);
    for (const character of ["\x00", "\x02", "\x7f", "\xe9"]) {
      expect(decode(order(character).encode({})).message.text).toBe(order(character).text);
    }
  });

  it("reports a MsgType with a zero in front", () => {
    expect(problems("035=D|11=A")).toEqual(["invalid-tag-number 35", "required-tag-missing 35"]);
  });

  it("gives what a failed decode could read", () => {
    expect(decode(frame("35=D|49=ME|11=A|44=x")).partial).toMatchObject({
      kind: "Order",
      clOrdId: "A",
      price: "x",
      header: { senderCompId: "ME" },
    });
    expect(decode(frame("35=?|49=ME")).header.senderCompId).toBe("ME");
  });
});

describe("groups", () => {
  it("go on past a tolerated unknown tag, which is encoded again", () => {
    const body = "35=D|453=2|448=A|7777=x|452=1|448=B|452=4|55=IBM|8888=y";
    const message = read(body, { unknownTags: "keep" });
    expect(message).toMatchObject({
      parties: [{ partyId: "A", partyRole: 1, unknownFields: [{ tag: 7777, value: "x" }] }, { partyRole: 4 }],
      symbol: "IBM",
    });
    expect(sortedFields(message.encode())).toEqual(sortedFields(frame(body)));
    expect(problems(body)).toEqual(["undefined-tag 7777", "undefined-tag 8888"]);
  });

  it.each([
    ["35=D|453=2|448=A", ["incorrect-group-count 453"]],
    ["35=D|453=2|448=A|448=B|448=C", ["incorrect-group-count 453"]],
    ["35=D|453=999999999|55=IBM", ["incorrect-group-count 453"]],
    ["35=D|448=A|452=1", ["required-tag-missing 453"]],
    ["35=D|453=1|452=1|448=A", ["group-out-of-order 453"]],
    ["35=D|453=1|448=A|452=1|452=1", ["duplicate-tag 452"]],
    ["35=D|453=1|448=A|55=IBM|452=1", ["group-out-of-order 452"]],
  ])("are checked in %s", (body, expected) => expect(problems(body)).toEqual(expected));

  it("tell an empty one from an absent one", () => {
    expect([read("35=D|453=0").parties, read("35=D").parties]).toEqual([[], undefined]);
    expect(new Order({ parties: [] }).encode({})).toEqual(frame("35=D|453=0"));
  });

  it("give the path to a nested problem", () => {
    expect(decode(frame("35=D|453=2|448=A|448=B|802=1|523=S")).problems).toEqual([
      {
        reason: "required-tag-missing",
        tag: 803,
        path: "parties[1].partySubIds[0].partySubIdType",
        message: "PartySubIDType (803) is required",
      },
    ]);
  });

  it("do not swallow a field that the message has too", () => {
    const message = decode(new Order({ parties: [{ partyId: "A" }], text: "outer" }).encode({})).message;
    expect([message.text, message.parties[0].text]).toEqual(["outer", undefined]);
    expect(read("35=D|453=1|448=A|58=inner|58=outer")).toMatchObject({ text: "outer", parties: [{ text: "inner" }] });
  });
});

describe("a message", () => {
  it("is refused by encode with all its problems", () => {
    const order = new Order({
      clOrdId: "A\x0144=1",
      price: Number.NaN,
      putOrCall: 1.5,
      locateReqd: "Y",
      parties: [null],
    });
    const expected = ["delimiter-in-value 11", ...[44, 114, 201, 453].map((tag) => `incorrect-data-format ${tag}`)];
    expect(flaws(order)).toEqual(expected);
    expect(() => order.encode({})).toThrow(InvalidMessageError);
  });

  it("is built from run-time data only if every key is a field", () => {
    expect(Order.from({ price: 2 }).message.price).toBe("2");
    expect(Order.from({ prize: 2, parties: [{ partyId: "A", role: 1 }] }).problems.map(({ path }) => path)).toEqual([
      "prize",
      "parties[0].role",
    ]);
    expect(Order.from(null).ok).toBe(false);
  });

  it("hides secrets from the console and from problems", () => {
    const logon = new Logon({ encryptMethod: 0, heartBtInt: 30, password: "hunter2" });
    expect(inspect(logon)).toContain("password: '***'");
    expect(JSON.stringify(new Logon({ password: 271828 }).validate())).not.toContain("271828");
  });

  it("says which runtime its code needs", () => {
    expect(() => defineDialect({ ...venue.dialect, runtime: 99 })).toThrow(/needs version 99 of venuec\/runtime/);
  });
});
