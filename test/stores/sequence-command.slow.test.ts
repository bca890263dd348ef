import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { fileStore } from "venuec/session";
import { ID, batch, exchange, readAll, trafficOf } from "./store-contract.js";
import { scratchFolders } from "../support/environment.js";
import { runVenuec } from "../support/run-venuec.js";

const newFolder = scratchFolders();

const sequence = (...args: string[]) => runVenuec(["sequence", ...args]);

async function twoSessions() {
  const folder = newFolder();
  for (const targetCompId of ["VENUE", "WILD\x1b[2J"]) {
    const journal = await fileStore(folder).open({ ...ID, targetCompId });
    await journal.commit(batch([1, 2, 3], { nextInbound: 7 }));
    await journal.close();
  }
  return folder;
}

describe("venuec sequence", () => {
  it("shows each session's numbers", async () => {
    expect(sequence(await twoSessions())).toMatchObject({
      status: 0,
      stdout:
        "FIX.4.4:ME->VENUE  next outbound 4  next inbound 7\nFIX.4.4:ME->WILD\\x1b[2J  next outbound 4  next inbound 7\n",
    });
  });

  it.each([
    [["--next-inbound", "12"], 4, 12, 3],
    [["--next-outbound", "3"], 3, 7, 2],
    [["--reset"], 1, 1, 0],
  ])("sets one session's numbers by %j", async (options, nextOutbound, nextInbound, kept) => {
    const folder = await twoSessions();
    expect(sequence(folder, "VENUE", ...options).status).toBe(0);
    const journal = await fileStore(folder).open(ID);
    expect(journal.state).toMatchObject({ nextOutbound, nextInbound });
    expect(await readAll(journal)).toHaveLength(kept);
    await journal.close();
  });

  it.each([
    [["--reset"], "Name one of these sessions"],
    [["OTHER"], 'No session matches "OTHER"'],
    [["VENUE", "--next-inbound", "0"], "a whole number from 1 up"],
  ])("refuses %j", async (args, error) => {
    expect(sequence(await twoSessions(), ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(error) });
  });

  it("says that a folder is not there", () => {
    expect(sequence(`${newFolder()}/stat`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("There is no folder"),
    });
  });

  it("creates a session, and its store, from a full name", async () => {
    const folder = join(newFolder(), "state");
    expect(sequence(folder, "VENUE", "--next-outbound", "88")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("give its full name"),
    });
    expect(sequence(folder, "FIX.4.4:ME->VENUE:drop", "--next-outbound", "88", "--next-inbound", "12")).toMatchObject({
      status: 0,
      stdout: "FIX.4.4:ME->VENUE:drop  next outbound 88  next inbound 12  created\n",
    });
    const journal = await fileStore(folder).open({ ...ID, qualifier: "drop" });
    expect(journal.state).toMatchObject({ nextOutbound: 88, nextInbound: 12, confirmed: 87 });
    await journal.close();
  });

  it("keeps what is unhandled at a reset, and says what the reset gives up", async () => {
    const folder = newFolder();
    const before = await fileStore(folder).open(ID);
    await exchange(before, "out 4, in 6", { confirmed: 2, knownInbound: 9 });
    await before.close();
    expect(sequence(folder, "--reset").stdout).toBe(
      "FIX.4.4:ME->VENUE  next outbound 1  next inbound 1  unhandled 1  unconfirmed outbound 3 to 4  lost inbound 7 to 9\n",
    );
    const after = await fileStore(folder).open(ID);
    expect(await trafficOf(after.unhandled())).toBe("in 6");
    await after.close();
  });

  it("serves the neighbours of an empty journal, but does not guess that they were meant", async () => {
    const folder = await twoSessions();
    const empty = join(folder, readdirSync(folder)[1]!, "journal");
    writeFileSync(empty, "");
    const stdout = "FIX.4.4:ME->VENUE  next outbound 4  next inbound 7\n";
    expect(sequence(folder)).toMatchObject({ status: 1, stdout, stderr: `${empty} is empty.\n` });
    expect(sequence(folder, "--reset")).toMatchObject({ status: 2, stdout: "" });
    expect(sequence(folder, "VENUE", "--next-inbound", "7")).toMatchObject({ status: 0, stdout });
  });

  it.each([
    [["state", "--database=postgres://me:s3cret@127.0.0.1/db"]],
    [["state", "--database=postgres://127.0.0.1/db?password=s3cret"]],
    [["state", "--next-inbound", "postgres://me:s3cret@127.0.0.1/db"]],
    [["postgres://127.0.0.1/db&password=s3cret"]],
  ])("does not repeat the password in %j", (args) => {
    expect(sequence(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.not.stringContaining("s3cret") });
  });

  it("shows a running session, and leaves it alone", async () => {
    const folder = await twoSessions();
    const running = await fileStore(folder).open(ID);
    expect(sequence(folder, "VENUE").stdout).toBe(
      `FIX.4.4:ME->VENUE  next outbound 4  next inbound 7  running in process ${process.pid}\n`,
    );
    expect(sequence(folder, "VENUE", "--reset")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("in use by process"),
    });
    await running.close();
  });
});
