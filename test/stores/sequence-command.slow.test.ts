import { describe, expect, it } from "vitest";
import { fileStore } from "venuec/session";
import { ID, batch, readAll } from "./store-contract.js";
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

  it("leaves a running session alone", async () => {
    const folder = await twoSessions();
    const running = await fileStore(folder).open(ID);
    expect(sequence(folder, "VENUE", "--reset")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("in use by process"),
    });
    await running.close();
  });
});
