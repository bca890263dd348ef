import { describe, expect, it, onTestFinished } from "vitest";
import { fileStore, postgresStore } from "venuec/session";
import { moveSession } from "../../src/stores/move-session.js";
import { PostgresSessions } from "../../src/stores/postgres/postgres-sessions.js";
import { scratchFolders } from "../support/environment.js";
import { lacksPostgres, postgresServer } from "../support/postgres.js";
import { startRelay } from "../support/relay.js";
import { runVenuec } from "../support/run-venuec.js";
import { ID, batch, exchange, readAll, trafficOf } from "./store-contract.js";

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
    const { schema, database, move } = await prepared();
    await (await database.open(OTHER)).close();
    await server.sql(`alter table ${schema}.messages add constraint no_room check (seq_num < 500)`);
    expect(move("VENUE")).toMatchObject({ status: 1, stderr: expect.stringContaining("no_room") });
    expect(await server.sql(`select from ${schema}.messages`)).toEqual([]);

    await server.sql(`alter table ${schema}.messages drop constraint no_room`);
    expect(move("VENUE").stdout).toContain("messages moved 300");
    expect(move("VENUE")).toMatchObject({ status: 0, stdout: expect.stringContaining("messages moved 0") });
    expect(await server.sql(`select from ${schema}.messages`)).toHaveLength(300);
  });

  it("moves both directions, and what an earlier series left unhandled", async () => {
    const { folder, schema, files, database } = await prepared();
    const source = await files.open(OTHER);
    await exchange(source, "in 7, in 8", { handled: 1 });
    await exchange(source, "out 2, in 2, out 3, out 4", { archive: true });
    await exchange(source, "", { nextOutbound: 3 });
    await exchange(source, "out 4, in 3");
    await source.close();
    await moveSession(folder, OTHER, new PostgresSessions(server.url, { schema }));
    const moved = await database.open(OTHER);
    expect(moved.state).toEqual(source.state);
    expect([await trafficOf(moved.unhandled()), await trafficOf(moved.history())]).toEqual([
      "in 8, in 2, in 3",
      "out 2, in 2, out 4, in 3",
    ]);
    await moved.close();
  });

  it.each(["before", "after"])(
    "bars the files when it is cut %s the database commits, and then finishes",
    async (when) => {
      const { folder, schema, files, database } = await prepared();
      let cuts = true;
      const relay = await startRelay(
        () => server.port,
        (caller, callee) => ({
          fromCaller(chunk) {
            if (!cuts || !chunk.includes("commit\0")) return true;
            if (when === "before") caller.destroy();
            else callee.prependOnceListener("data", () => caller.destroy());
            return when === "after";
          },
        }),
      );
      onTestFinished(relay.close);
      const move = (into = schema) =>
        moveSession(folder, ID, new PostgresSessions(server.urlAt(relay.port), { schema: into }));
      await expect(move()).rejects.toThrow("Connection terminated");
      await expect(files.open(ID)).rejects.toThrow("Run venuec move-store again");
      cuts = false;
      await expect(move(server.newSchema())).rejects.toThrow("The session has been moved to");
      expect((await move()).messages).toBe(when === "before" ? 300 : 0);
      const moved = await database.open(ID);
      await moved.commit(batch([601]));
      // Also once the session runs from the database.
      expect(await move()).toMatchObject({ messages: 0, state: { nextOutbound: 602 } });
      expect(await readAll(moved)).toHaveLength(301);
      await moved.close();
    },
  );

  it("is not needed for venuec sequence to create a session in an empty database", () => {
    const sequence = (...args: string[]) => runVenuec(["sequence", server.url, "--schema", "fresh", ...args]).stdout;
    expect(sequence("FIX.4.2:A->B", "--next-inbound", "9")).toBe(
      "FIX.4.2:A->B  next outbound 1  next inbound 9  created\n",
    );
    expect(sequence()).toBe("FIX.4.2:A->B  next outbound 1  next inbound 9\n");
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
