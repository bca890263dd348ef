import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { writeAcme } from "../support/acme.js";
import { scratchFolders } from "../support/environment.js";
import { runVenuec } from "../support/run-venuec.js";
import { frame, show } from "../support/wire.js";

const newFolder = scratchFolders();
const acme = writeAcme(newFolder());
const line = (type: string, body: string) =>
  `${show(frame(`35=${type}|49=A|56=B|34=2|52=20260302-14:30:00|${body}`))}\n`;
const decode = (log: string | Uint8Array, ...args: string[]) => runVenuec(["decode", acme, ...args], log);
const parsed = (output: string) =>
  output
    .trimEnd()
    .split("\n")
    .map((text) => JSON.parse(text));

const market = line("D", "11=A1|40=1");

it("has help with an example", () => {
  const { status, stdout } = runVenuec(["decode", "--help"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/Examples?:\n {2}venuec decode /);
});

it("prints one JSON line for each message, and exits 1 for a problem", () => {
  const { status, stdout } = decode(`starting\nOUT ${line("D", "11=A1|40=2|9999=x")}${market}`, "--json");
  const header = { senderCompId: "A", targetCompId: "B", msgSeqNum: 2, sendingTime: "20260302-14:30:00" };
  const order = { type: "D", name: "NewOrderSingle", header };
  expect(status).toBe(1);
  expect(parsed(stdout)).toEqual([
    {
      ...order,
      line: 2,
      body: { clOrdId: "A1", ordType: "2" },
      unknown: [{ tag: 9999, value: "x" }],
      problems: [
        { reason: "undefined-tag", tag: 9999, path: "", message: expect.any(String) },
        { reason: "required-tag-missing", tag: 44, path: "price", message: expect.stringContaining("Price (44)") },
      ],
    },
    { ...order, line: 3, body: { clOrdId: "A1", ordType: "1" }, unknown: [], problems: [] },
  ]);
});

it("ends the text with a count of problems by kind, and can leave out valid messages", () => {
  const { status, stdout } = decode(line("D", "40=2") + market + line("D", "11=A1|40=Z"), "--problems");
  expect(status).toBe(1);
  expect(stdout.match(/^Line \d/gm)).toEqual(["Line 1", "Line 3"]);
  expect(stdout).toMatch(/\n3 messages, 2 with problems:\n {2}2 {2}required-tag-missing\n {2}1 {2}value-incorrect\n$/);
});

it.each([
  ["plain", Buffer.from(market)],
  ["gzip", gzipSync(market)],
  ["UTF-16", Buffer.from(`\ufeff${market}`, "utf16le")],
])("reads a %s file, and exits 0 when all is valid", (_, content) => {
  const path = join(newFolder(), "session.log");
  writeFileSync(path, content);
  expect(decode("", path)).toMatchObject({ status: 0, stdout: expect.stringMatching(/1 message, no problems\n$/) });
});

it("says so when a compressed log is cut short", () => {
  expect(decode(gzipSync(market).subarray(0, -4))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("cut short"),
  });
});

it("holds a message to its sender", () => {
  const { status, stdout } = decode(market, "--json", "--from", "venue");
  expect([status, parsed(stdout)[0].problems]).toMatchObject([1, [{ reason: "invalid-msg-type", tag: 35 }]]);
});

it("keeps unknown tags if asked", () => {
  const { status, stdout } = decode(line("D", "11=A1|40=1|9999=x"), "--json", "--unknown-tags", "keep");
  expect([status, parsed(stdout)[0].unknown]).toEqual([0, [{ tag: 9999, value: "x" }]]);
});

it.each(["", "nothing to see\n"])("says that %j holds no message", (log) => {
  expect(decode(log, "--json")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("No FIX message"),
  });
});

it.each([
  [["absent.log"], "absent.log"],
  [["docs"], "is a folder"],
  [["--from", "broker"], "client, venue"],
])("exits 2 for %j", (args, words) => {
  expect(decode(market, ...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(words) });
});
