import { type ChildProcess, execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import net from "node:net";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import pg from "pg";
import { afterAll, beforeAll } from "vitest";
import { lacks } from "./environment.js";

/** With characters that a connection string has to encode. */
export const PASSWORD = "s3cret/p@ss";

const DEBIAN = "/usr/lib/postgresql";
const debianFolders = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, "bin")) : [];
const initdb = [...process.env.PATH!.split(delimiter), ...debianFolders]
  .map((path) => join(path, "initdb"))
  .find(existsSync);

export const lacksPostgres = () => lacks("PostgreSQL's server programs", initdb !== undefined);

const program = (name: string) => join(dirname(realpathSync(initdb!)), name);

/** PostgreSQL refuses to run as root. */
function account() {
  const ofNobody = (flag: string) => Number(execFileSync("id", [flag, "nobody"]));
  return process.getuid?.() === 0 ? { uid: ofNobody("-u"), gid: ofNobody("-g") } : undefined;
}

export async function freePort(): Promise<number> {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** A throw-away server on loopback. */
class PostgresServer {
  port = 0;
  #folder = "";
  #process: ChildProcess | undefined;
  #schemas = 0;

  get url() {
    return this.urlAt(this.port);
  }

  urlAt(port: number) {
    return `postgres://tester:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/postgres`;
  }

  /** Gives the path of a file that only the server can read. */
  keep(name: string, contents: string | Buffer) {
    const [path, user] = [join(this.#folder, name), account()];
    writeFileSync(path, contents, { mode: 0o600 });
    if (user !== undefined) chownSync(path, user.uid, user.gid);
    return path;
  }

  newSchema() {
    return `test_${++this.#schemas}`;
  }

  async create() {
    const user = account();
    const cwd = (this.#folder = mkdtempSync(join(tmpdir(), "venuec-postgres-")));
    if (user !== undefined) chownSync(cwd, user.uid, user.gid);
    writeFileSync(join(cwd, "password"), PASSWORD, { mode: 0o644 });
    const options = [
      "--username=tester",
      "--pwfile=password",
      "--auth=scram-sha-256",
      "--no-locale",
      "--encoding=UTF8",
    ];
    await promisify(execFile)(program("initdb"), [...options, "--no-sync", "data"], { cwd, ...user });
    this.port = await freePort();
    await this.start();
  }

  async start(...settings: string[]) {
    const all = ["listen_addresses=127.0.0.1", `port=${this.port}`, "unix_socket_directories=", ...settings];
    const server = (this.#process = spawn(program("postgres"), ["-D", "data", ...all.flatMap((each) => ["-c", each])], {
      cwd: this.#folder,
      stdio: ["ignore", "ignore", "pipe"],
      ...account(),
    }));
    let log = "";
    server.stderr.on("data", (chunk) => (log = (log + chunk).slice(-4000)));
    while (!log.includes("ready to accept connections")) {
      if (server.exitCode !== null) throw new Error(`PostgreSQL did not start:\n${log}`);
      await sleep(20);
    }
  }

  /** `crash` leaves without a checkpoint, so that the next start has to recover from the log. */
  async stop(manner: "clean" | "crash") {
    const server = this.#process;
    if (server === undefined || server.exitCode !== null || server.signalCode !== null) return;
    server.kill(manner === "clean" ? "SIGINT" : "SIGQUIT");
    await once(server, "exit");
  }

  async remove() {
    await this.stop("crash");
    rmSync(this.#folder, { recursive: true, force: true });
  }

  async connect() {
    const client = new pg.Client(this.url);
    await client.on("error", () => {}).connect();
    return client;
  }

  async sql(text: string) {
    const client = await this.connect();
    try {
      return (await client.query(text)).rows;
    } finally {
      await client.end();
    }
  }
}

/** Call in a `describe` or at the top of a test file. The server runs for as long as those tests do. */
export function postgresServer(): PostgresServer {
  const server = new PostgresServer();
  beforeAll(() => server.create());
  afterAll(() => server.remove());
  return server;
}
