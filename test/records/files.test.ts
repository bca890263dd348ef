import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import * as edit from "venuec/venues/cme-edit";
import * as trx from "venuec/venues/mgex-trx";
import { describe, expect, it } from "vitest";
import { bytes, fieldsOf, line, problemsOf, reasonsOf, text, trxHeader, trxTrade } from "./lines.js";

const lines = [trxHeader(2), trxTrade({ 13: "FILLER" }), trxTrade({ 109: "JOSÉ", 100: "-" })];
const clean = lines.map((line) => `${line}\n`).join("");
const expected = trx.readAll(bytes(clean)).map(fieldsOf);

const arrivals = {
  "CRLF endings": clean.replaceAll("\n", "\r\n"),
  "CR endings": clean.replaceAll("\n", "\r"),
  "doubled carriage returns": clean.replaceAll("\n", "\r\r\n"),
  "mixed endings": clean.replace("\n", "\r\n"),
  "a byte order mark": `\xef\xbb\xbf${clean}`,
  "trailing blanks trimmed": clean.replace(/ +$/gm, ""),
  "trailing blanks added": clean.replaceAll("\n", "    \t\n"),
  "blank lines": `\n  \r\n${clean.replaceAll("\n", "\n\n")} `,
  "no last ending": clean.slice(0, -1),
  "a final Ctrl-Z": `${clean}\x1a`,
  "a Ctrl-Z for the last ending": `${clean.slice(0, -1)}\x1a`,
  "no-break spaces for blanks": `${clean} \n`.replaceAll(" ", "\xa0"),
  "no-break spaces in UTF-8": text(Buffer.from(` \n${clean.replace(/ +$/gm, "")}`.replaceAll(" ", "\xa0"))),
  "numbers padded with spaces": clean.replaceAll("00000000645750", "        645750").replaceAll("00082", "82   "),
};

async function collect<T>(items: AsyncIterable<T>) {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

describe("a file as it arrives", () => {
  it.each(Object.entries(arrivals))(
    "with %s reads like a clean one, cut at any byte, and is written back as it came",
    (_, file) => {
      for (let cut = 0; cut <= file.length; cut++) {
        const reader = trx.createReader();
        const results = [
          ...reader.push(bytes(file.slice(0, cut))),
          ...reader.push(bytes(file.slice(cut))),
          ...reader.end(),
        ];
        expect(results.map(fieldsOf)).toEqual(expected);
      }
      expect(text(trx.writeAll(trx.readAll(bytes(file))))).toBe(file);
    },
  );

  it("streams from reader to writer, a byte at a time", async () => {
    const file = arrivals["blank lines"];
    const chunks = Readable.from([...bytes(file)].map((byte) => Uint8Array.of(byte)));
    expect(text(Buffer.concat(await collect(trx.write(trx.read(chunks)))))).toBe(file);
  });

  it("counts blank lines in line numbers", () => {
    expect(trx.readAll(arrivals["blank lines"]).map(({ line }) => line)).toEqual([3, 5, 7]);
  });

  it("closes its source when the consumer stops, and passes on the source's error", async () => {
    const source = Readable.from([clean, clean]);
    for await (const result of trx.read(source)) if (result.ok) break;
    expect(source.destroyed).toBe(true);
    const failing = new Readable({ read: () => void failing.destroy(new Error("disk gone")) });
    await expect(collect(trx.read(failing))).rejects.toThrow("disk gone");
  });

  it("gives the same bytes back whatever the damage", () => {
    const damage = fc.array(fc.tuple(fc.nat(clean.length), fc.nat(3), fc.uint8Array({ maxLength: 3 })), {
      maxLength: 6,
    });
    fc.assert(
      fc.property(damage, (edits) => {
        const file = edits.reduce(
          (file, [at, drop, add]) => file.slice(0, at) + text(add) + file.slice(at + drop),
          clean,
        );
        expect(text(trx.writeAll(trx.readAll(bytes(file))))).toBe(file);
      }),
      { numRuns: 500, seed: 1 },
    );
  });
});

describe("letters beyond ASCII", () => {
  const broker = (name: string) => line({ 1: "10", 11: name, 25: "ANN", 38: "017", 52: "017" }, 80);
  const utf8 = (text: string) => Buffer.from(text, "utf8");
  const fields = { kind: "Broker", brokerLastName: "MÜLLER", brokerFirstName: "ANN", firmNumber: 17, firmId: "017" };

  it.each([
    ["Latin-1", bytes(broker("MÜLLER"))],
    ["UTF-8 saved by an editor", utf8(broker("MÜLLER"))],
    ["UTF-8 padded by bytes", bytes(broker(text(utf8("MÜLLER"))))],
  ])("leave later fields in place in %s", (_, file) => {
    expect(fieldsOf(edit.decode(file))).toEqual(fields);
    expect(text(edit.writeAll(edit.readAll(file)))).toBe(text(file));
  });

  it("keep a letter whose last byte is that of a no-break space", () => {
    expect(fieldsOf(edit.decode(bytes(broker(text(utf8("Artà")))))).brokerLastName).toBe("Artà");
  });

  it("are quoted as letters in a problem", () => {
    expect(problemsOf(edit.decode(utf8(`${broker("SMITH")}Müller`)))).toMatchObject([{ found: "Müller" }]);
  });

  it("ask for the encoding where a trimmed UTF-8 line reads two ways", () => {
    const file = utf8(line({ 1: "10", 11: "MÜLLER", 47: "CME", 52: "ABCDE" }));
    const padded = utf8(line({ 1: "10", 11: "MÜLLER", 25: "ABCDEFGHIJKL", 52: "A" }));
    expect(fieldsOf(edit.decode(file, { encoding: "utf8" })).firmId).toBe("ABCDE");
    expect(reasonsOf(edit.decode(padded))).toEqual(["ambiguous-encoding"]);
  });
});

describe("a bad file", () => {
  it.each([60, 103, 150, 182])("is cut short when it ends at column %i of a trade", (length) => {
    expect(reasonsOf(trx.readAll(`${lines[0]}\n${lines[1]}\n${lines[2]!.slice(0, length)}`)).join()).toContain(
      "cut-short",
    );
  });

  it("is cut short inside a padded record, though its header is trimmed", () => {
    expect(reasonsOf(trx.readAll(`03312021 170221 00002\n${trxTrade()}\nA8       20`))).toEqual(["cut-short"]);
  });

  it("is cut short inside a record's type, but not for a fault earlier in its last line", () => {
    expect(reasonsOf(edit.readAll("00030527\n50ED\n6"))).toEqual(["unknown-type", "cut-short"]);
    expect(reasonsOf(edit.readAll(`00030527\n${line({ 1: "60ED 0513", 41: "20051200" }, 49)}`))).toEqual([
      "incorrect-data-format contractDate",
    ]);
  });

  it("may have lost its line endings", () => {
    expect(problemsOf(edit.readAll("00030527".padEnd(80).repeat(9)))[0]?.message).toContain("endings may be missing");
  });

  it("is cut short when empty", () => {
    expect(problemsOf(trx.readAll("\r\n"))).toMatchObject([{ reason: "cut-short", message: "the file is empty" }]);
  });

  it.each([
    ["not plain text", gzipSync(clean)],
    ["not plain text", Buffer.from(`\ufeff${clean}`, "utf16le")],
    ["FIX", "8=FIX.4.4\x019=5\x0135=0\x0110=163\x01"],
    ["HTML", "<!DOCTYPE html>\n<title>Not found</title>\n"],
    ["nothing like it", Buffer.from("f0f0f0f3f0f5f2f7404025", "hex")],
    ["not plain text", `${"edit.txt".padEnd(257, "\0")}ustar`.padEnd(512, "\0") + "00030527\n60ED\n60ED\n"],
    ["its only line is nothing like it", "No such file"],
    ["3 of its first 3 lines are nothing like it", clean],
  ])("of another format says so: %s", (cause, file) => {
    expect(problemsOf(edit.readAll(file)).find(({ reason }) => reason === "wrong-format")?.message).toContain(cause);
  });

  it("skips a line past the limit, reads the next, and is not copied without it", () => {
    const reader = edit.createReader({ maxLineLength: 100 });
    const results = ["00030527\n", "x".repeat(150), "x".repeat(150), "\n00030527\n"].flatMap((chunk) =>
      reader.push(chunk),
    );
    expect(results.map(({ ok, line }) => [ok, line])).toEqual([
      [true, 1],
      [false, 2],
      [true, 3],
    ]);
    expect(() => edit.writeAll(results)).toThrow("maxLineLength");
  });
});

describe("an edited record", () => {
  const { message: trade } = trx.decode(`${trxTrade({ 13: "FILLER", 86: "        645750" })}\r\n`) as {
    message: trx.Trade;
  };

  it("keeps its filler, its padding and its line ending", () => {
    const edited = new trx.Trade({ ...trade, quantity: 5, traderId: undefined }, trade.source);
    expect(text(edited.encode())).toBe(`${trxTrade({ 13: "FILLER", 86: "        645750", 101: "00005", 45: "" })}\r\n`);
  });

  it("can mend a bad one", () => {
    const bad = trx.decode(trxTrade({ 13: "FILLER", 101: "trash" }));
    const mended = !bad.ok && new trx.Trade(bad.partial as trx.Trade, bad.source);
    expect(mended && text(mended.encode())).toBe(trxTrade({ 13: "FILLER", 101: "" }));
  });

  it("cannot leave a stale count behind", () => {
    expect(() => trx.writeAll(trx.readAll(clean).slice(0, 2))).toThrow("NumberOfRecords is 2");
  });

  it("takes the line ending that the writer is given", () => {
    expect(text(trx.writeAll(trx.readAll(arrivals["blank lines"]), { lineEnding: "\r\n" }))).toBe(
      arrivals["CRLF endings"],
    );
  });
});
