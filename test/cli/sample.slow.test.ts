import { expect, it } from "vitest";
import { writeAcme } from "../support/acme.js";
import { scratchFolders } from "../support/environment.js";
import { runVenuec } from "../support/run-venuec.js";
import { frame, show } from "../support/wire.js";

const acme = writeAcme(scratchFolders()());
const sample = (...args: string[]) => runVenuec(["sample", acme, ...args]);
const typesOf = (output: string) => [...output.matchAll(/\|35=(\w+)\|/g)].map(([, type]) => type);

const order = frame("35=D|49=CLIENT|56=VENUE|34=1|52=20260302-14:30:00.000|11=ORD1002|40=2|44=101.25");

it("has help with an example", () => {
  const { status, stdout } = runVenuec(["sample", "--help"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/Examples?:\n {2}venuec sample /);
});

it("writes SOH on a pipe, with a right length and checksum", () => {
  expect(sample("NewOrderSingle")).toMatchObject({ status: 0, stdout: `${Buffer.from(order)}\n`, stderr: "" });
});

it.each(["D", "newordersingle", "new-order-single"])("finds a message by %s, and writes bars if asked", (name) => {
  expect(sample(name, "--bars").stdout).toBe(`${show(order)}\n`);
});

it("takes a MsgType in the other letter case only where none matches exactly", () => {
  expect(typesOf(sample("d", "--bars").stdout)).toEqual(["d"]);
  expect(typesOf(sample("a", "--bars").stdout)).toEqual(["A"]);
});

it("numbers one side's messages in turn", () => {
  const { stdout } = sample("--from", "venue", "--bars");
  expect(typesOf(stdout).sort()).toEqual([..."012345Ad"]);
  expect([...stdout.matchAll(/\|49=VENUE\|56=CLIENT\|34=(\d)/g)].map(([, n]) => n)).toEqual([..."12345678"]);
});

it("gives full samples that decode accepts", () => {
  const { bytes } = sample("--full");
  expect(show(bytes)).toContain("|453=1|448=");
  const { status, stdout } = runVenuec(["decode", acme], bytes);
  expect([status, stdout.split("\n").at(-2)]).toEqual([0, "9 messages, no problems"]);
});

it.each([
  [["NewOrderSingel"], 'Did you mean "NewOrderSingle"?'],
  [["D", "--from", "venue"], "NewOrderSingle is sent only by the client."],
  [["--from", "broker"], "client, venue"],
])("refuses %j", (args, words) => {
  expect(sample(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(words) });
});
