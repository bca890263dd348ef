import { copyFileSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { parse } from "jsonc-parser";
import { SessionsFileError, openSessions } from "venuec/operations";
import { MemoryTransport } from "venuec/testing";
import { afterEach, describe, expect, it, vi } from "vitest";
import { FILE_CHECKS, LOG_CHECKS, SessionsFile } from "../../src/operations/file/sessions-file.js";
import { DATABASE_CHECKS, FOLDER_CHECKS } from "../../src/operations/file/stores.js";
import { checkConnectOptions, checkListenOptions } from "../../src/session.js";
import { writeFiles } from "../support/compile.js";
import { root } from "../support/environment.js";
import { DESK, FLOOR, newFolder, venues } from "./rig.js";

const FIXTURE = join(root, "test/operations/fixtures/sessions-1.json");

afterEach(() => void vi.unstubAllEnvs());

async function refusalOf(
  file: string | object,
  files: Record<string, string> = {},
  options = {},
): Promise<SessionsFileError> {
  const folder = newFolder();
  const path = writeFiles(folder, { "sessions.json": file, ...files });
  const transport = new MemoryTransport();
  const error = await openSessions(path, { venues, transport, ...options }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SessionsFileError);
  expect([readdirSync(folder).length, transport.dialled]).toEqual([1 + Object.keys(files).length, []]);
  return error;
}

const placesOf = ({ mistakes }: SessionsFileError) =>
  mistakes.map(({ line, column, path }) => `${line}:${column} ${path.join(".")}`);

describe("a sessions file", () => {
  it("of the first release is read whole", () => {
    const folder = newFolder();
    copyFileSync(FIXTURE, join(folder, "sessions.json"));
    writeFiles(folder, { "password.txt": "\ufeffs3cret \r\n" });
    vi.stubEnv("FIXTURE_DATABASE", "postgres://fix@127.0.0.1/trading").stubEnv("FIXTURE_PORT", "9879");
    const { log, control, entries } = new SessionsFile(join(folder, "sessions.json"), venues, {}).readAll();
    expect(log).toEqual({ folder: join(folder, "logs"), heartbeats: false, keepDays: 30 });
    expect(control).toBe(join(folder, "run/control.sock"));
    expect(entries.map(({ name, kind, store }) => [name, kind, store!.standby])).toEqual([
      ["desk", "initiator", false],
      ["futures", "initiator", true],
      ["floor", "listener", false],
    ]);
    const { venue: _venue, store: _store, ...written } = parse(readFileSync(FIXTURE, "utf8")).sessions.futures;
    written.endpoints[0].port = 9879;
    expect(entries[1]!.options).toMatchObject({ ...written, logon: { username: "me", password: "s3cret " } });
    expect(entries[2]!.options).toMatchObject({ peers: { ALICE: { password: "s3cret " }, BOB: {} } });
  });

  it("has all of its mistakes reported at once, with their places, and nothing opened", async () => {
    const error = await refusalOf(`{
  "store": "state", "logs": "logs", "control": "control.sock",
  "sessions": {
    "good": ${JSON.stringify(DESK)},
    "one": { "venue": "a2x", "host": "127.0.0.1", "port": 70000, "senderCompId": "ONE", "targetCompId": "A2X",
      "ssl": true,
      "heartbeatSeconds": 1,
      "schedule": { "timeZone": "BST", "start": "08:00", "end": "17:00" } },
    "two": { "venue": "a2z" },
    "three": { "venue": "rofex", "host": "127.0.0.1", "port": 1,
      "logon": { "password": { "env": "NO_SUCH_VARIABLE" } } }
  }
}`);
    expect(placesOf(error)).toEqual([
      "2:21 logs",
      "5:51 sessions.one.port",
      "6:7 sessions.one.ssl",
      "7:7 sessions.one.heartbeatSeconds",
      "8:21 sessions.one.schedule.timeZone",
      "9:14 sessions.two.venue",
      "10:5 sessions.three.senderCompId",
      "11:18 sessions.three.logon.password",
    ]);
    for (const hint of [
      'Did you mean "log"?',
      'Did you mean "tls"?',
      'Did you mean "a2x"?',
      "NO_SUCH_VARIABLE is not set",
    ]) {
      expect(error.message).toContain(hint);
    }
    expect(error.message).toMatch(/^Found 8 mistakes in .*sessions\.json:\n {2}.*sessions\.json:2:21: logs: /);
  });

  it.each([
    ["", "1:1", "A value is missing"],
    ['{ "sessions": {}\n  "log": "x" }', "2:3", 'A comma or "}" is missing'],
    ["{ sessions: {} }", "1:3", "A key in double quotes"],
    ['{ "log": hunter2 }', "1:10", "Text needs double quotes"],
    ['{ "log": "C:\\logs" }', "1:10", "A backslash is written twice"],
    ['{ "sessions": {', "1:16", 'A closing "}" is missing'],
    ['{ "sessions": {} } }', "1:20", "more after the end"],
    ['{ "sessions": {}, "sessions": {} }', "1:19", "twice"],
    ["[]", "1:1", "must be an object"],
    ["[".repeat(100_000), "1:34", "nested more than 32 deep"],
  ])("says where its syntax fails (%#)", async (text, place, cause) => {
    const { message } = await refusalOf(text);
    expect(message).toMatch(new RegExp(`Found 1 mistake.*\\n.*:${place}: .*${cause}`));
    expect(message).not.toContain("hunter2");
  });

  it("is read with a BOM, CRLF, comments and trailing commas", () => {
    const text = `\ufeff/* a */{\r\n"sessions": { // b\r\n"desk": ${JSON.stringify(DESK)},},}\r\n`;
    const { entries } = new SessionsFile(writeFiles(newFolder(), { "s.json": text }), venues, {}).readAll();
    expect(entries.map(({ options }) => options.port)).toEqual([9878]);
  });

  it.each([
    ["the same CompIDs in one store", { a: DESK, b: DESK }, "sessions.b.targetCompId"],
    ["one port", { a: FLOOR, b: { ...FLOOR, senderCompId: "B" } }, "sessions.b.port"],
    ["names that differ only in case", { a: DESK, A: { ...DESK, qualifier: "2" } }, "sessions.A"],
    ["a name that is a path", { "../a": DESK }, "sessions.../a"],
    ["a path where PEM belongs", { a: { ...DESK, tls: { ca: "ca.pem" } } }, "sessions.a.tls.ca"],
    ["a listener's TLS without a certificate", { a: { ...FLOOR, tls: {} } }, "sessions.a.tls"],
    [
      "a secret's missing file",
      { a: { ...FLOOR, peers: { ME: { password: { file: "none" } } } } },
      "sessions.a.peers.ME.password",
    ],
  ])("may not have %s", async (_, sessions, path) => {
    const { mistakes } = await refusalOf({ store: "state", sessions });
    expect(mistakes.map((mistake) => mistake.path.join("."))).toEqual([path]);
  });

  it("must have each session that the program has options for", async () => {
    const { message } = await refusalOf(
      { sessions: { desk: DESK } },
      {},
      { sessions: { dsek: { shouldResend: () => false } } },
    );
    expect(message).toContain('The program has options for "dsek"');
  });

  it("never has a secret quoted in a mistake", async () => {
    vi.stubEnv("SECRET", "hunter2".repeat(10));
    const desk = { ...DESK, reset: { env: "SECRET" }, port: { env: "SECRET" } };
    const { message, mistakes } = await refusalOf({ store: "postgress://me:hunter2@127.0.0.1/db", sessions: { desk } });
    expect(mistakes).toHaveLength(3);
    expect(message).not.toContain("hunter2");
  });

  it("names a control socket whose path is too long", async () => {
    const { message } = await refusalOf({ control: "x".repeat(120), sessions: {} });
    expect(message).toMatch(/control: The path of a socket is at most 10\d bytes/);
  });
});

describe("the schema of a sessions file", () => {
  const path = join(root, "dictionaries/sessions.schema.json");
  const schema = JSON.parse(readFileSync(path, "utf8"));
  const validate = new Ajv({ strict: false }).compile(schema);
  const keysOf = (name: string) => Object.keys(schema.definitions[name].properties).sort();

  /** The checks name all that they take when they are given a key like none of them. */
  function optionsAt(check: typeof checkConnectOptions, options: object): string[] {
    const { message } = check(venues.a2x, options).find(({ path }) => path.at(-1) === "zzzzzzzzzz")!;
    return /The options here are (.*)\./.exec(message)![1]!.split(/, | and /);
  }

  it("has the keys that the options have, but for those that only a program can give", () => {
    const stray = { zzzzzzzzzz: 1 };
    const ofProgram =
      /^(onEvent|onWire|onSession|onRefusal|onNewPassword|log|health|shouldResend|answersInvalid|authenticate|createSocket|signal|clock|transport)$/;
    const taken = {
      initiator: ["venue", ...optionsAt(checkConnectOptions, stray)],
      listener: ["venue", ...optionsAt(checkListenOptions, stray)],
      endpoint: optionsAt(checkConnectOptions, { endpoints: [stray] }),
      reconnect: optionsAt(checkConnectOptions, { reconnect: stray }),
      schedule: optionsAt(checkConnectOptions, { schedule: stray }),
      policy: optionsAt(checkConnectOptions, { policy: stray }),
      peer: optionsAt(checkListenOptions, { peers: { ME: stray } }),
      folder: Object.keys(FOLDER_CHECKS),
      database: Object.keys(DATABASE_CHECKS),
      log: Object.keys(LOG_CHECKS),
    };
    for (const [name, keys] of Object.entries(taken)) {
      expect(keysOf(name), name).toEqual(keys.filter((key) => !ofProgram.test(key)).sort());
    }
    expect(Object.keys(schema.properties)).toEqual(Object.keys(FILE_CHECKS));
  });

  it("describes the policy as the schema of dictionaries does (vitest -u copies it)", async () => {
    const { definitions } = JSON.parse(readFileSync(join(root, "dictionaries/schema.json"), "utf8"));
    // In a dictionary, null takes back what was inherited.
    const policy = JSON.parse(JSON.stringify(definitions.session), (key, value) => {
      if (["doc", "notes", "erratum"].includes(key)) return undefined;
      if (value?.$ref !== undefined) return { enum: definitions[value.$ref.split("/").at(-1)].enum.filter(Boolean) };
      return Array.isArray(value) ? value.filter((item) => item !== null && item !== "null") : value;
    });
    const current = { ...schema, definitions: { ...schema.definitions, policy } };
    await expect(`${JSON.stringify(current, undefined, 2)}\n`).toMatchFileSnapshot(path);
  });

  it("takes the fixture and the example, and refuses what the reader refuses", () => {
    for (const file of [FIXTURE, join(root, "examples/gateway/sessions.json")]) {
      expect([validate(parse(readFileSync(file, "utf8"))), validate.errors]).toEqual([true, null]);
    }
    const wrong = [
      { ...DESK, ssl: true },
      { ...DESK, port: "9878" },
      { ...FLOOR, targetCompId: "ME" },
      { venue: "a2x" },
    ];
    expect(wrong.map((desk) => validate({ sessions: { desk } }))).toEqual([false, false, false, false]);
  });
});
