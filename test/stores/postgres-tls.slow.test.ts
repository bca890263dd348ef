import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { Database } from "../../src/stores/postgres/database.js";
import { selfSigned } from "../support/certificates.js";
import { lacksProgram, scratchFolders } from "../support/environment.js";
import { lacksPostgres, postgresServer } from "../support/postgres.js";

const newFolder = scratchFolders();

// The outcomes are those of the table of sslmode in libpq's manual.
describe.skipIf(lacksPostgres() || lacksProgram("openssl"))("the PostgreSQL store's encryption", () => {
  const server = postgresServer();
  const folder = newFolder();

  async function outcomeOf(query: string, host = "127.0.0.1") {
    const url = `${server.url.replace("127.0.0.1", host)}?${query.replace("=./", `=${join(folder, "/")}`)}`;
    return new Database({ url, maxConnections: 1, timeout: 60_000 })
      .query<{ ssl: boolean }>("select ssl from pg_stat_ssl where pid = pg_backend_pid()")
      .then(
        ([row]) => (row!.ssl ? "encrypted" : "plain"),
        ({ message }) => message,
      );
  }

  async function restartWithTls(rule: string) {
    const { key, cert } = selfSigned(folder, "localhost");
    const files = { ssl_key_file: key, ssl_cert_file: cert, hba_file: `${rule} all all 127.0.0.1/32 scram-sha-256\n` };
    await server.stop("clean");
    await server.start(
      "ssl=on",
      ...Object.entries(files).map(([name, contents]) => `${name}=${server.keep(name, contents)}`),
    );
  }

  it.each([
    ["", /^plain/],
    ["sslmode=prefer", /^plain/],
    ["sslmode=require", /does not support SSL/],
  ])("with %j and a server that has no TLS is %s", async (query, outcome) => {
    expect(await outcomeOf(query)).toMatch(outcome);
  });

  describe("with a server that offers TLS", () => {
    beforeAll(() => (selfSigned(folder, "other"), restartWithTls("host")));

    it.each([
      ["", /^encrypted/],
      ["sslmode=disable", /^plain/],
      ["sslmode=allow", /^plain/],
      ["sslmode=prefer", /^encrypted/],
      ["sslmode=require", /^encrypted/],
      ["ssl=true", /^encrypted/],
      ["sslmode=require&sslrootcert=./other.pem", /self.signed/],
      ["sslmode=verify-ca", /needs sslrootcert/],
      ["sslmode=verify-ca&sslrootcert=./localhost.pem", /^encrypted/],
      ["sslmode=verify-ca&sslrootcert=./absent.pem", /ENOENT.*absent\.pem/],
      ["sslmode=verify-full&sslrootcert=./localhost.pem", /does not match/],
      ["sslrootcert=system", /self.signed/],
    ])("and %j is %s", async (query, outcome) => {
      expect(await outcomeOf(query)).toMatch(outcome);
    });

    it("is verified in full under the certificate's name", async () => {
      expect(await outcomeOf("sslmode=verify-full&sslrootcert=./localhost.pem", "localhost")).toBe("encrypted");
    });
  });

  it.each([
    ["hostssl", "allow", "encrypted"],
    ["hostnossl", "prefer", "plain"],
  ])("where the server's rule is %s, %s ends up %s", async (rule, mode, outcome) => {
    await restartWithTls(rule);
    expect(await outcomeOf(`sslmode=${mode}`)).toBe(outcome);
  });
});
