import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { postgresStore } from "venuec/session";
import { root } from "../support/environment.js";
import { lacksPostgres, postgresServer } from "../support/postgres.js";
import { ID, exchange, trafficOf } from "./store-contract.js";

const PAGE = "docs/stores.md";

const [grants, pruning] = [...readFileSync(join(root, PAGE), "utf8").matchAll(/```sql\n(.*?)```/gs)].map(
  ([, sql]) => sql!,
);

describe.skipIf(lacksPostgres())("the statements in the page on stores", () => {
  const server = postgresServer();

  it("grant all that a session needs, and delete only what is old and handled", async () => {
    await (await postgresStore(server.url).open({ ...ID, qualifier: "first" })).close();
    await server.sql(`create role fix login password 'fix'; ${grants}`);
    const journal = await postgresStore(`postgres://fix:fix@127.0.0.1:${server.port}/postgres`, {
      leaseSeconds: 300,
    }).open(ID);
    await exchange(journal, "out 5, in 5, in 6", { handled: 1 });
    await exchange(journal, "out 1", { archive: true });
    await server.sql(pruning!);
    expect(await trafficOf(journal.history(0))).toBe("in 6, out 1");
    await journal.close();
  });
});
