import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { fileStore, postgresStore } from "venuec/session";
import { scratchFolders } from "../support/environment.js";
import { lacksPostgres, postgresServer } from "../support/postgres.js";
import { runVenuec } from "../support/run-venuec.js";
import { ID, batch, readAll } from "./store-contract.js";

const newFolder = scratchFolders();
const OTHER = { ...ID, targetCompId: "OTHER" };

describe.skipIf(lacksPostgres())("venuec move-store", () => {
  const server = postgresServer();
  const label = "x".repeat(1000);

  /** A file store with 300 messages, which take several pages, and a second session with none. */
  async function prepared() {
    const [folder, schema] = [newFolder(), server.newSchema()];
    const files = fileStore(folder, { fsync: "never" });
    const [journal, other] = [await files.open(ID), await files.open(OTHER)];
    for (let seqNum = 2; seqNum <= 600; seqNum += 2)
      await journal.commit(batch([seqNum], { nextInbound: 77, site: "B" }, label));
    await other.commit(batch([], { nextOutbound: 5 }));
    await Promise.all([journal.close(), other.close()]);
    const move = (...args: string[]) => runVenuec(["move-store", folder, server.url, "--schema", schema, ...args]);
    return { folder, schema, files, move, database: postgresStore(server.url, { schema, leaseSeconds: 300 }) };
  }

  it("moves the numbers and the messages, and bars the files from further use", async () => {
    const { files, database, move, schema } = await prepared();
    expect(move()).toMatchObject({
      status: 0,
      stdout:
        "FIX.4.4:ME->OTHER  next outbound 5  next inbound 1  messages moved 0\n" +
        "FIX.4.4:ME->VENUE  next outbound 601  next inbound 77  messages moved 300\n",
    });
    const moved = await database.open(ID);
    expect(moved.state).toEqual(batch([600], { nextInbound: 77, site: "B" }).state);
    expect(await readAll(moved)).toEqual(
      Array.from({ length: 300 }, (_, index) => `${2 * index + 2}:${label} ${2 * index + 2}`),
    );
    await expect(files.open(ID)).rejects.toMatchObject({ code: "moved" });

    expect(runVenuec(["sequence", server.url, "--schema", schema])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(
        `OTHER  next outbound 5  next inbound 1\nFIX.4.4:ME->VENUE  next outbound 601  next inbound 77  running in process ${process.pid} on `,
      ),
    });
    await moved.close();
  });

  it("leaves alone a session that is running, and one that the database already has", async () => {
    const { files, database, move } = await prepared();
    const [running, rival] = [await files.open(OTHER), await database.open(ID)];
    await rival.commit(batch([8]));
    await rival.close();
    const { status, stdout, stderr } = move();
    await running.close();
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(
      /OTHER: .* is in use by process .*\n.*VENUE: The database already has this session, with next outbound 9,/,
    );
    await (await files.open(ID)).close();
  });

  it("moves nothing of a session when it fails half way, and can be run again at any point", async () => {
    const { folder, schema, database, move } = await prepared();
    await (await database.open(OTHER)).close();
    await server.sql(`alter table ${schema}.messages add constraint no_room check (seq_num < 500)`);
    expect(move("VENUE")).toMatchObject({ status: 1, stderr: expect.stringContaining("no_room") });
    expect(await server.sql(`select from ${schema}.messages`)).toEqual([]);

    await server.sql(`alter table ${schema}.messages drop constraint no_room`);
    expect(move("VENUE").stdout).toContain("messages moved 300");
    // As if the command had been killed between the database's commit and its own last step.
    rmSync(join(folder, readdirSync(folder)[1]!, "moved"));
    expect(move("VENUE")).toMatchObject({ status: 0, stdout: expect.stringContaining("messages moved 0") });
    expect(await server.sql(`select from ${schema}.messages`)).toHaveLength(300);
  });

  it.each([
    ["in place of the folder", (folder: string) => [server.url, folder]],
    ["in place of the session", (folder: string) => [folder, server.url, server.url]],
    ["that is mistyped", (folder: string) => [folder, server.url.replace("://", ":/")]],
  ])("does not repeat a connection string %s", async (_, args) => {
    const { status, stdout, stderr } = runVenuec(["move-store", ...args((await prepared()).folder)]);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain("connection string");
    expect(stderr).not.toContain("s3cret");
  });
});
