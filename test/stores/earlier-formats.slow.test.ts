import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { type Store, fileStore, postgresStore } from "venuec/session";
import { root, scratchFolders } from "../support/environment.js";
import { lacksPostgres, postgresServer } from "../support/postgres.js";
import { ID, batch, readAll } from "./store-contract.js";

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

it("opens a file store of format 1", async () => {
  const folder = newFolder();
  cpSync(join(fixtures, "files-1"), folder, { recursive: true });
  await expectToGoOnFrom(fileStore(folder));
});

describe.skipIf(lacksPostgres())("in PostgreSQL", () => {
  const server = postgresServer();

  it("opens a store of format 1", async () => {
    await server.sql(readFileSync(join(fixtures, "postgres-1.sql"), "utf8"));
    await expectToGoOnFrom(postgresStore(server.url, { leaseSeconds: 300 }));
  });
});
