import { once } from "node:events";
import { inspect } from "node:util";
import { describe, expect, it, onTestFinished } from "vitest";
import { type Journal, type PostgresStoreOptions, postgresStore } from "venuec/session";
import { MessageRows } from "../../src/stores/postgres/message-rows.js";
import { PASSWORD, freePort, lacksPostgres, postgresServer } from "../support/postgres.js";
import { type Tap, startRelay } from "../support/relay.js";
import { until } from "../support/until.js";
import { ID, batch, itKeepsTheStoreContract, readAll } from "./store-contract.js";

const lossOf = async ({ lost }: Journal) => (lost!.aborted || (await once(lost!, "abort")), lost!.reason);

describe.skipIf(lacksPostgres())("postgresStore", () => {
  const server = postgresServer();

  /** The lease is long unless a test is about its end, so that a busy machine cannot lose it. */
  async function open(schema: string, options: PostgresStoreOptions = {}, url = server.url, id = ID) {
    const journal = await postgresStore(url, { schema, leaseSeconds: 300, ...options }).open(id);
    onTestFinished(() => journal.close());
    return journal;
  }

  async function relayed(newTap: Parameters<typeof startRelay>[1]) {
    const relay = await startRelay(() => server.port, newTap);
    onTestFinished(relay.close);
    return { url: server.urlAt(relay.port), cut: relay.close };
  }

  const endLeases = (schema: string) => server.sql(`update ${schema}.sessions set lease_until = now()`);

  itKeepsTheStoreContract(() => postgresStore(server.url, { schema: server.newSchema(), leaseSeconds: 300 }));

  it("keeps the messages from before a reset as an earlier series", async () => {
    const schema = server.newSchema();
    const journal = await open(schema);
    await journal.commit(batch([1, 2]));
    await journal.commit({ ...batch([1], {}, "new"), archive: true });
    expect(
      await server.sql(`select series, encode(bytes, 'escape') as text from ${schema}.messages order by 1, 2`),
    ).toEqual([
      { series: 1, text: "message 1" },
      { series: 1, text: "message 2" },
      { series: 2, text: "new 1" },
    ]);
  });

  it("reads no more than a page for each page, whatever the statistics say", async () => {
    const schema = server.newSchema();
    await open(schema);
    const fill = (series: number, count: number) =>
      `insert into ${schema}.messages (session, series, seq_num, bytes) select 1, ${series}, n, 'x' from generate_series(1, ${count}) n;`;
    await server.sql(
      `alter table ${schema}.messages set (autovacuum_enabled = off); ${fill(1, 20_000)} analyze ${schema}.messages; ${fill(2, 30_000)}`,
    );
    const client = await server.connect();
    onTestFinished(() => client.end());
    let plan = "";
    const explain = async (text: string, values?: unknown[]) => {
      plan = JSON.stringify((await client.query(`explain (analyze, format json) ${text}`, values)).rows);
      return [];
    };
    await new MessageRows(explain, schema, "1", 2).outbound(2, 5, Infinity);
    const counts = [...plan.matchAll(/"(?:Actual Rows|Rows Removed by Filter)":(\d+)/g)].map(([, count]) =>
      Number(count),
    );
    expect(Math.max(...counts)).toBeGreaterThanOrEqual(1000);
    expect(Math.max(...counts)).toBeLessThan(1100);
  });

  describe("a lease", () => {
    it("passes to a standby when the owner closes", async () => {
      const schema = server.newSchema();
      const owner = await open(schema);
      const standby = open(schema);
      await owner.commit(batch([1, 2]));
      await owner.close();
      expect((await standby).state.nextOutbound).toBe(3);
    });

    it("names its holder to a process that does not stand by", async () => {
      const schema = server.newSchema();
      await open(schema);
      await expect(open(schema, { standby: false })).rejects.toMatchObject({
        code: "locked",
        message: expect.stringContaining(`FIX.4.4:ME->VENUE is in use by process ${process.pid} on `),
      });
    });

    it("goes to exactly one of many who ask at once, in a schema that none has made yet", async () => {
      const schema = server.newSchema();
      const outcomes = await Promise.allSettled(Array.from({ length: 6 }, () => open(schema, { standby: false })));
      const codes = outcomes.map((outcome) => (outcome.status === "fulfilled" ? "won" : outcome.reason.code));
      expect(codes.sort()).toEqual(["locked", "locked", "locked", "locked", "locked", "won"]);
    });

    it("is renewed while nothing is committed", async () => {
      const schema = server.newSchema();
      await open(schema, { leaseSeconds: 10 });
      const leaseEnd = async () => (await server.sql(`select lease_until from ${schema}.sessions`))[0].lease_until;
      const first = await leaseEnd();
      await until("the lease ends later", async () => (await leaseEnd()) > first);
    });

    it("fences off a former owner that still believes in it", async () => {
      const schema = server.newSchema();
      const former = await open(schema);
      await former.commit(batch([1, 2]));
      await endLeases(schema);
      const owner = await open(schema);
      await expect(former.commit(batch([1], {}, "stale"))).rejects.toMatchObject({ code: "lease-lost" });
      expect(former.lost!.aborted).toBe(true);
      await former.close();
      await owner.commit(batch([3]));
      expect(await readAll(owner)).toEqual(["1:message 1", "2:message 2", "3:message 3"]);
      expect(await server.sql(`select token::int from ${schema}.sessions`)).toEqual([{ token: 2 }]);
    });

    it("runs out for an owner that is cut off, and a standby takes over", async () => {
      const schema = server.newSchema();
      let isCutOff = false;
      const { url, cut } = await relayed(() => ({ fromCaller: () => !isCutOff }));
      const owner = await open(schema, { leaseSeconds: 3 }, url);
      isCutOff = true;
      await open(schema);
      expect(owner.isHeld!()).toBe(false);
      await expect(owner.commit(batch([1]))).rejects.toMatchObject({ code: "lease-lost" });
      expect((await lossOf(owner)).message).toContain("it was not renewed for 3 seconds");
      cut();
    });

    it("is given up where the database has forgotten a commit", async () => {
      const schema = server.newSchema();
      const journal = await open(schema);
      await journal.commit(batch([1]));
      await server.sql(`update ${schema}.sessions set last_attempt = 0, last_commit = 0, next_outbound = 1`);
      await expect(journal.commit(batch([2]))).rejects.toThrow("gone back to an earlier state");
    });
  });

  describe("a commit", () => {
    /** Lets `onCommit` tamper with the first connection that carries a message. */
    function atFirstCommit(
      onCommit: (chunk: Buffer, tap: Tap, ...ends: Parameters<Parameters<typeof startRelay>[1]>) => boolean,
    ) {
      let isSpent = false;
      return relayed((caller, callee) => {
        const tap: Tap = {
          fromCaller: (chunk) =>
            isSpent || !chunk.includes("message 1") || ((isSpent = true), onCommit(chunk, tap, caller, callee)),
        };
        return tap;
      });
    }

    it("whose answer is lost counts once", async () => {
      const { url } = await atFirstCommit((_chunk, _tap, caller, callee) => {
        callee.prependOnceListener("data", () => caller.destroy());
        return true;
      });
      const schema = server.newSchema();
      const journal = await open(schema, {}, url);
      await journal.commit({ ...batch([1]), archive: true });
      await journal.commit(batch([2]));
      expect(await readAll(journal)).toEqual(["1:message 1", "2:message 2"]);
      expect(await server.sql(`select series, last_commit::int from ${schema}.sessions`)).toEqual([
        { series: 2, last_commit: 2 },
      ]);
    });

    it("that was held up on its way is made again, and does nothing when it arrives after all", async () => {
      let deliver!: () => Promise<unknown>;
      const { url } = await atFirstCommit((chunk, tap, caller, callee) => {
        tap.outlivesCaller = true;
        caller.destroy();
        deliver = () => once(callee.end(chunk), "close");
        return false;
      });
      const schema = server.newSchema();
      const journal = await open(schema, {}, url);
      await journal.commit(batch([1]));
      await journal.commit(batch([], { nextOutbound: 1 }));
      await deliver();
      expect(await readAll(journal)).toEqual([]);
      expect(await server.sql(`select next_outbound::int from ${schema}.sessions`)).toEqual([{ next_outbound: 1 }]);
    });

    it("whose outcome cannot be learnt says so, and ends the ownership", async () => {
      const relay = await atFirstCommit((_chunk, _tap, _caller, callee) => {
        callee.prependOnceListener("data", () => relay.cut());
        return true;
      });
      const schema = server.newSchema();
      const journal = await open(schema, { leaseSeconds: 4 }, relay.url);
      await expect(journal.commit(batch([1]))).rejects.toMatchObject({ code: "in-doubt" });
      expect(journal.lost!.aborted).toBe(true);
      expect(await readAll(await open(schema))).toEqual(["1:message 1"]);
    });

    it("waits for a synchronous standby although the server says local, and is in doubt if that wait is cancelled", async () => {
      const journal = await open(server.newSchema());
      await server.stop("clean");
      await server.start("synchronous_commit=local", "synchronous_standby_names=absent");
      onTestFinished(async () => (await server.stop("crash"), server.start()));
      const outcome = Promise.resolve(journal.commit(batch([1]))).catch((error) => error);
      const cancel = "select pg_cancel_backend(pid) from pg_stat_activity where wait_event = 'SyncRep'";
      await until("the commit waits", async () => (await server.sql(cancel)).length > 0);
      expect(await outcome).toMatchObject({
        code: "in-doubt",
        message: expect.stringContaining("not have been replicated"),
      });
    });

    it("that a read-only server refuses is not in doubt", async () => {
      const schema = server.newSchema();
      const journal = await open(schema, { leaseSeconds: 3 });
      await server.sql(`
        create function ${schema}.refuse() returns trigger language plpgsql as $$ begin raise read_only_sql_transaction; end $$;
        create trigger refuse before update on ${schema}.sessions execute function ${schema}.refuse()`);
      await expect(journal.commit(batch([1]))).rejects.toMatchObject({
        code: "lease-lost",
        message: expect.stringContaining("25006"),
      });
    });

    it("that the server has no room for leaves nothing, and the next one works", async () => {
      const schema = server.newSchema();
      const journal = await open(schema);
      await server.sql(`
        create function ${schema}.refuse() returns trigger language plpgsql as $$ begin raise disk_full; end $$;
        create trigger no_room before insert on ${schema}.messages
        for each row when (new.seq_num = 3) execute function ${schema}.refuse()`);
      await expect(journal.commit(batch([1, 2, 3]))).rejects.toThrow("disk_full (SQLSTATE 53100)");
      expect(journal.state.nextOutbound).toBe(1);
      await journal.commit(batch([1], {}, "new"));
      expect(await readAll(journal)).toEqual(["1:new 1"]);
    });

    it("waits out a restart, and survives a crash of a server that is set not to wait for the disk", async () => {
      const schema = server.newSchema();
      const journal = await open(schema);
      await server.stop("clean");
      const waiting = journal.commit(batch([1]));
      await server.start("synchronous_commit=off", "wal_writer_delay=10s");
      await waiting;
      await journal.commit(batch([2]));
      await server.stop("crash");
      await server.start();
      expect(await readAll(journal)).toEqual(["1:message 1", "2:message 2"]);
    });
  });

  describe("the schema", () => {
    it("of a later release is refused", async () => {
      const schema = server.newSchema();
      await (await open(schema)).close();
      await server.sql(`insert into ${schema}.formats values (99)`);
      await expect(open(schema)).rejects.toMatchObject({
        code: "unsupported-format",
        message: expect.stringContaining("format 99"),
      });
    });

    it("serves a role that may only read and write its tables", async () => {
      const schema = server.newSchema();
      await (await open(schema)).close();
      await server.sql(`create role desk login password 'desk'; grant usage on schema ${schema} to desk;
        grant select, insert, update, delete on all tables in schema ${schema} to desk`);
      const journal = await open(schema, {}, `postgres://desk:desk@127.0.0.1:${server.port}/postgres`, {
        ...ID,
        qualifier: "2",
      });
      await journal.commit(batch([1]));
      expect(await readAll(journal)).toEqual(["1:message 1"]);
    });
  });

  it.each([
    ["a wrong password", async () => server.url.replace("s3cret", "s3cret2"), "password authentication failed"],
    [
      "an unknown database",
      async () => `${server.url}x?password=${encodeURIComponent(PASSWORD)}`,
      '"postgresx" does not exist',
    ],
    ["no server", async () => server.urlAt(await freePort()), "ECONNREFUSED"],
  ])("reports %s with the address, and without the password", async (_, url, cause) => {
    const store = postgresStore(await url());
    const error = await store.open(ID).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: "unavailable", message: expect.stringContaining(cause) });
    expect(error.message).toMatch(/^PostgreSQL at 127\.0\.0\.1:\d+\/postgres/);
    expect(inspect([error, store], { depth: null, showHidden: true })).not.toContain("s3cret");
  });
});

describe("the arguments of postgresStore", () => {
  it.each([
    undefined,
    "",
    "host=127.0.0.1 password=s3cret",
    "postgres://me:12/s3cret@127.0.0.1/db",
    "postgres://me:a@b#s3cret@127.0.0.1/db",
    "postgres://me:s3cret/db",
    "postgres://127.0.0.1/db&password=s3cret",
    "postgres://127.0.0.1/db;pwd=s3cret",
    "postgres://127.0.0.1&password=s3cret",
    "postgres://me;password=s3cret@127.0.0.1/db",
    "postgres://127.0.0.1/db?user=me?password=s3cret",
    "postgres://127.0.0.1/db?user=me password=s3cret",
  ])("refuses %j without repeating it", (url) => {
    expect(() => postgresStore(url!)).toThrow(/^The connection string must look like postgres:(?!.*s3cret)/);
  });

  it("refuses an option that it does not know, and a mode that libpq does not", () => {
    expect(() => postgresStore("postgres://127.0.0.1/db", { lease: 5 } as never)).toThrow(
      'Did you mean "leaseSeconds"?',
    );
    expect(() => postgresStore("postgres://127.0.0.1/db?sslmode=required")).toThrow("sslmode must be disable, allow");
  });

  it.each(["?password=a", "?user=me&password=a", "?sslpassword=a&password=b", "?sslmode=require&sslpassword=a"])(
    "takes %s",
    (query) => {
      expect(postgresStore(`postgres://127.0.0.1/db${query}`).open).toBeTypeOf("function");
    },
  );

  it.each([{ schema: 'x"; drop table y' }, { leaseSeconds: 0 }, { leaseSeconds: "1); --" }, { maxConnections: 0.5 }])(
    "refuses %j by name",
    (options) => {
      expect(() => postgresStore("postgres://127.0.0.1/db", options as never)).toThrow(
        `${Object.keys(options)[0]} must be`,
      );
    },
  );
});
