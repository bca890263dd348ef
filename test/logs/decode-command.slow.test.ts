import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { fileStore } from "../../src/stores/file-store.js";
import { writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { runVenuec, venuecPath } from "../support/run-venuec.js";
import { ORDER, framed } from "./read-log.js";

const scratch = scratchFolders();
const header = (type: string) => [`35=${type}`, "49=A", "56=B", "34=1", "52=20260302-14:30:00"];
const parsed = (output: string) =>
  output
    .trimEnd()
    .split("\n")
    .map((text) => JSON.parse(text));
const logout = (text: string) =>
  framed(["35=5", "34=2", "49=CLIENT", "52=20260302-14:30:00.000", "56=POLARIS", `58=${text}`], "\x01", "FIX.4.2");

it("needs no dictionary, also for a log that is JSON", () => {
  const order = [...header("D"), "11=A1", "55=ACME", "54=1", "60=20260302-14:30:00", "38=1", "40=1", "9999=x"];
  const messages = [
    framed(order, "\x01", "FIX.4.2"),
    framed([...header("A"), "98=0", "108=30", "1137=7"], "\x01", "FIXT.1.1"),
    framed(order, "\x01", "FIXT.1.1"),
  ];
  const path = writeFiles(scratch(), { "fix.json": messages.map((msg) => JSON.stringify({ msg })).join("\n") });
  const { status, stdout } = runVenuec(["decode", path, "--json", "--type", "D"]);
  // HandlInst is required up to FIX 4.3.
  expect([status, parsed(stdout)]).toMatchObject([
    1,
    [
      { line: 1, unknown: [{ tag: 9999, value: "x" }], problems: [{ reason: "required-tag-missing", tag: 21 }] },
      { line: 3, unknown: [{ tag: 9999, value: "x" }], problems: [] },
    ],
  ]);
});

it("counts what it cannot read, with exit 1, and reads text in the encoding named", () => {
  const log = Buffer.from(`${logout("\xcf\xde\xbc\xdb")}\n${ORDER.replaceAll("|", "")}\n`, "latin1");
  const { status, stdout } = runVenuec(["decode", "polaris", "--encoding", "gbk"], log);
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /Text +限价\n[^]*Line 2 cannot be read: its separators are lost[^]*1 message, 1 stretch unreadable/,
  );
});

it("exits 0 for a log of ours that has only events", () => {
  expect(runVenuec(["decode", "polaris"], "2026-03-02T14:30:00.000Z event connecting {}\n").status).toBe(0);
});

it("reads both directions of a store that is in use", async () => {
  const folder = join(scratch(), "state");
  const id = { beginString: "FIX.4.2", senderCompId: "CLIENT", targetCompId: "POLARIS", qualifier: "" };
  const journal = await fileStore(folder).open(id);
  onTestFinished(() => journal.close());
  const stored = (direction: "in" | "out", text: string) => ({
    direction,
    seqNum: 1,
    time: 1,
    bytes: Buffer.from(text, "latin1"),
  });
  const messages = [stored("out", ORDER.replaceAll("|", "\x01")), stored("in", logout("bye"))];
  await journal.commit({
    archive: false,
    messages,
    state: { ...journal.state, nextOutbound: 2, nextInbound: 2, arrived: 1 },
  });
  const { status, stdout } = runVenuec(["decode", "polaris", folder, "--json"]);
  expect([status, parsed(stdout)]).toMatchObject([
    1,
    [
      { type: "D", source: "FIX.4.2:CLIENT->POLARIS", line: 1, problems: [{ tag: 59 }] },
      { type: "5", line: 2, problems: [] },
    ],
  ]);
});

it.each([
  ["polaris", ORDER.replace("49=CLIENT", "49=X").slice(0, -1), "NewOrderSingle"],
  ["equiduct-itchmd", "R\n", "ClientHeartbeat"],
])("prints the latest of a pipe that stays open, under %s", async (dictionary, text, name) => {
  const child = spawn(process.execPath, [venuecPath, "decode", dictionary, "--json"]);
  onTestFinished(() => void child.kill());
  child.stdin.write(text);
  expect(String((await once(child.stdout, "data"))[0])).toContain(name);
});

it("shows a message of 14 MB within a heap of 512 MB", async () => {
  const path = writeFiles(scratch(), { log: logout(`a${"\x017001=b".repeat(2_000_000)}`) });
  const child = spawn(process.execPath, ["--max-old-space-size=512", venuecPath, "decode", "polaris", path]);
  const [output, [status]] = await Promise.all([child.stdout.toArray(), once(child, "exit")]);
  expect([status, output.join("")]).toEqual([1, expect.stringContaining("Only the first 20000 fields are shown")]);
});
