import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { postgresStore } from "venuec/session";
import { root } from "../support/environment.js";
import { lacksPostgres, postgresServer } from "../support/postgres.js";
import { ID, batch } from "./store-contract.js";

const PAGE = "docs/operation.md";

describe.skipIf(lacksPostgres())("the statement in the page on operation", () => {
  const server = postgresServer();

  it("deletes only the messages from before a reset", async () => {
    const journal = await postgresStore(server.url, { leaseSeconds: 300 }).open(ID);
    await journal.commit(batch([1, 2]));
    await journal.commit({ ...batch([1], {}, "new"), archive: true });
    await journal.close();
    await server.sql(/```sql\n(.*?)```/s.exec(readFileSync(join(root, PAGE), "utf8"))![1]!);
    expect(await server.sql("select encode(bytes, 'escape') as text from venuec.messages")).toEqual([
      { text: "new 1" },
    ]);
  });
});
