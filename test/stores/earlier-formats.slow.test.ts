import fs, { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { type Store, fileStore, postgresStore, readStore } from "venuec/session";
import { root, scratchFolders } from "../support/environment.js";
import { lacksPostgres, postgresServer } from "../support/postgres.js";
import { ID, START, batch, collected, exchange, readAll, trafficOf } from "./store-contract.js";

// Users have stores like these, so a fixture is never changed or made again. A new format gets a new one.
const fixtures = join(root, "test/stores/fixtures");
const newFolder = scratchFolders();

/** Each fixture has had a reset, a number set back, numbers that were not stored, and a second session. */
async function expectToGoOnFrom(store: Store) {
  const stored = ["2:message 2", "3:message 3", "6:58=\x00\xff\r\n\x01"];
  const first = await store.open(ID);
  expect(first.state).toEqual({
    nextOutbound: 8,
    nextInbound: 2 ** 40,
    startedAt: Date.UTC(2026, 2, 2, 9),
    site: "Zürich",
    ...{ confirmed: 7, knownInbound: 0, arrived: 0, handled: 0 },
  });
  expect(await readAll(first)).toEqual(stored);
  await first.commit(batch([8]));
  await first.close();

  const reopened = await store.open(ID);
  const other = await store.open({
    beginString: "FIXT.1.1",
    senderCompId: "Ünit/7",
    targetCompId: "VENUE",
    qualifier: "drop",
  });
  expect([await readAll(reopened), await readAll(other)]).toEqual([[...stored, "8:message 8"], ["1:message 1"]]);
  await Promise.all([reopened.close(), other.close()]);
}

async function expectFormat2(store: Store) {
  const journal = await store.open(ID);
  const numbers = { nextOutbound: 4, nextInbound: 6, confirmed: 2, knownInbound: 9, arrived: 4, handled: 1 };
  expect(journal.state).toEqual({ ...numbers, startedAt: START, site: "Zürich" });
  expect(await trafficOf(journal.unhandled())).toBe("in 3, in 5, in 5");
  await exchange(journal, "out 4");
  expect(await readAll(journal)).toEqual(["2:out 2", "3:out 3", "4:out 4"]);
  expect(await trafficOf(journal.history(0))).toBe("out 2, in 2, in 3, out 2, in 5, out 3, in 5, out 4");
  await journal.close();
}

async function expectReadableAsItIs(place: string) {
  const view = readStore(place);
  expect((await view.sessions()).map(({ state }) => state.nextOutbound).sort()).toEqual([2, 8]);
  expect((await collected(view.messages(ID))).at(-1)).toMatchObject({ direction: "out", seqNum: 6 });
}

function copyOf(source: string) {
  const folder = newFolder();
  cpSync(source, folder, { recursive: true, filter: (path) => !fs.statSync(path).isSocket() });
  return folder;
}

describe("in files", () => {
  it("reads a store of format 1 as it is, and opens it", async () => {
    const folder = copyOf(join(fixtures, "files-1"));
    await expectReadableAsItIs(folder);
    await expectToGoOnFrom(fileStore(folder));
  });

  it("opens it whole after a kill at any step of the migration", async () => {
    const folder = copyOf(join(fixtures, "files-1"));
    // What is in the folder before and after each step is what a kill there would leave.
    const remains: string[] = [];
    for (const name of ["writeSync", "fdatasync", "renameSync", "fsync"] as const) {
      const step = fs[name] as (...args: unknown[]) => unknown;
      vi.spyOn(fs, name).mockImplementation(((...args: unknown[]) => {
        remains.push(copyOf(folder));
        const result = step(...args);
        remains.push(copyOf(folder));
        return result;
      }) as never);
    }
    await (await fileStore(folder).open(ID)).close();
    vi.restoreAllMocks();
    const formats = remains.map((left) => readFileSync(join(left, fs.readdirSync(left)[0]!, "journal"), "latin1")[15]);
    expect(new Set(formats)).toEqual(new Set(["1", "2"]));
    for (const left of remains) await expectToGoOnFrom(fileStore(left, { fsync: "never" }));
  });

  it("opens a store of format 2", () => expectFormat2(fileStore(copyOf(join(fixtures, "files-2")))));
});

describe.skipIf(lacksPostgres())("in PostgreSQL", () => {
  const server = postgresServer();
  const storeAt = (url = server.url) => postgresStore(url, { leaseSeconds: 300 });
  const restore = (name: string) =>
    server.sql(`drop schema if exists venuec cascade; ${readFileSync(join(fixtures, name), "utf8")}`);

  it("reads a store of format 1 as it is, and opens it", async () => {
    await restore("postgres-1.sql");
    await expectReadableAsItIs(server.url);
    expect(await server.sql("select format from venuec.formats")).toEqual([{ format: 1 }]);
    await expectToGoOnFrom(storeAt());
  });

  it("opens it whole after the migration was killed at its last step", async () => {
    await restore("postgres-1.sql");
    await server.sql(`
      create function venuec.die() returns trigger language plpgsql as
        $$ begin perform pg_terminate_backend(pg_backend_pid()), pg_sleep(60); return new; end $$;
      create trigger die before insert on venuec.formats execute function venuec.die()`);
    await expect(storeAt().open(ID)).rejects.toThrow("SQLSTATE 57P01");
    await server.sql("drop trigger die on venuec.formats");
    await expectToGoOnFrom(storeAt());
  });

  it("needs the tables' owner to migrate, and then serves the roles that it served before", async () => {
    await restore("postgres-1.sql");
    await server.sql(`create role desk login password 'desk'; grant usage on schema venuec to desk;
      grant select, insert, update, delete on all tables in schema venuec to desk`);
    const asDesk = storeAt(`postgres://desk:desk@127.0.0.1:${server.port}/postgres`);
    await expect(asDesk.open(ID)).rejects.toThrow("open one session as the role that owns them");
    await (await storeAt().open(ID)).close();
    const journal = await asDesk.open(ID);
    await exchange(journal, "in 9");
    expect(await trafficOf(journal.unhandled())).toBe("in 9");
    await journal.close();
  });

  it("opens a store of format 2", async () => {
    await restore("postgres-2.sql");
    await expectFormat2(storeAt());
  });
});
