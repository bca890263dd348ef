import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileStore } from "venuec/session";
import { TestClock } from "venuec/testing";
import { afterEach, describe, expect, it, vi } from "vitest";
import { type MigrateOptions, migrate } from "../../generator/cli/migrate/migrate.js";
import { writeFiles } from "../support/compile.js";
import { frame } from "../support/wire.js";
import { FLOOR, newFolder, open } from "./rig.js";

const SETTINGS = `[DEFAULT]
ConnectionType=initiator
FileStorePath=store
SocketConnectHost=127.0.0.1
SocketConnectPort=9878
[SESSION]
BeginString=FIX.4.2
SenderCompID=ME
TargetCompID=A2X
`;
const STEM = "store/FIX.4.2-ME-A2X";
const ID = { beginString: "FIX.4.2", senderCompId: "ME", targetCompId: "A2X", qualifier: "" };

/** As Java's `writeUTF` writes ASCII. */
const counted = (text: string) => Buffer.concat([Buffer.from([0, text.length]), Buffer.from(text)]);

afterEach(() => void vi.unstubAllEnvs());

async function migrated(
  settings: string,
  files: Record<string, string | Uint8Array> = {},
  options: Partial<MigrateOptions> = {},
  folder = newFolder(),
) {
  const out = join(folder, "sessions.json");
  const { notes, ...rest } = await migrate(writeFiles(folder, { "quickfix.cfg": settings, ...files }), {
    out,
    ...options,
  });
  const text = readFileSync(out, "utf8");
  return { ...rest, folder, text, file: JSON.parse(text), notes: notes.map(({ line, text }) => `${line} ${text}`) };
}

async function storedIn(folder: string, id = ID) {
  const journal = await fileStore(join(folder, "state")).open(id);
  const messages: string[] = [];
  for (let seqNum = 1; seqNum < 10; seqNum++) {
    for (const { bytes } of await journal.read(seqNum, seqNum))
      messages.push(`${seqNum} ${/11=\w+/.exec(Buffer.from(bytes).toString())}`);
  }
  await journal.close();
  return { ...journal.state, messages };
}

describe("migrate, on QuickFIX's file stores", () => {
  it.each([
    ["C++", { seqnums: "0000001204 : 0000000987", session: "20260302-08:00:01" }],
    ["C++ with 64 bits", { seqnums: "00000000000000001204 : 00000000000000000987", session: "20260302-08:00:01" }],
    ["n", { seqnums: "00000000000000001204 : 00000000000000000987  ", session: "20260302-080001.000000 Z" }],
    [
      "go",
      {
        senderseqnums: "0000000000000001204",
        targetseqnums: "0000000000000000987",
        session: "2026-03-02T10:00:01.000000123+02:00",
      },
    ],
    // The last 0 is left from a longer number.
    [
      "J",
      {
        senderseqnums: counted("1204"),
        targetseqnums: Buffer.concat([counted("987"), Buffer.from("0")]),
        session: counted("20260302-08:00:01.000"),
      },
    ],
    ["an old J", { seqnums: counted("1204:987"), session: counted("20260302-08:00:01.000") }],
  ])("carries the numbers of %s, and when they started", async (_, files) => {
    const { folder } = await migrated(
      SETTINGS,
      Object.fromEntries(Object.entries(files).map(([end, content]) => [`${STEM}.${end}`, content])),
    );
    expect(await storedIn(folder)).toMatchObject({
      nextOutbound: 1204,
      nextInbound: 987,
      startedAt: Date.parse("2026-03-02T08:00:01Z"),
    });
  });

  it("finds a session under its SubIDs, and under the name that QuickFIX/J cleans", async () => {
    const section = (subId: string) =>
      `[SESSION]\nBeginString=FIX.4.2\nSenderCompID=ME\nTargetCompID=A#X\nSenderSubID=${subId}\n`;
    const { folder, file } = await migrated(SETTINGS.split("[SESSION]")[0] + section("X") + section("Y"), {
      "store/FIX.4.2-ME_X-A#X.seqnums": "5 : 6",
      "store/FIX.4.2-ME_Y-A_X.senderseqnums": counted("7"),
      "store/FIX.4.2-ME_Y-A_X.targetseqnums": "",
    });
    expect(file.sessions["a-x-2"]).toMatchObject({ qualifier: "Y", header: { senderSubId: "Y" } });
    expect(await storedIn(folder, { ...ID, targetCompId: "A#X", qualifier: "X" })).toMatchObject({
      nextOutbound: 5,
      nextInbound: 6,
    });
    expect(await storedIn(folder, { ...ID, targetCompId: "A#X", qualifier: "Y" })).toMatchObject({
      nextOutbound: 7,
      nextInbound: 1,
    });
  });

  it("carries what may be resent, and no session message or secret", async () => {
    const sent = [
      [1, "A", "554=hunter2"],
      [2, "D", "11=A1"],
      [3, "D", "11=Withdrawn"],
      [4, "D", "11=Withdrawn"],
      [3, "D", "11=A2"],
      [4, "BE", "554=hunter2"],
      [5, "D", "11=A3"],
      [6, "D", "11=Withdrawn"],
      [6, "5", "58=Bye"],
    ].map(([seqNum, type, body]) =>
      frame(`35=${type}|34=${seqNum}|49=ME|56=A2X|52=20260302-09:00:00|${body}`, "FIX.4.2"),
    );
    const { folder } = await migrated(SETTINGS, {
      [`${STEM}.seqnums`]: "7 : 3",
      [`${STEM}.body`]: Buffer.concat(sent),
    });
    expect(await storedIn(folder)).toMatchObject({ nextOutbound: 7, messages: ["2 11=A1", "3 11=A2", "5 11=A3"] });
  });

  it.each([
    ["goes on with today's numbers", "20260302-08:00:01", 1205],
    ["starts yesterday's again, as QuickFIX would", "20260301-08:00:01", 2],
  ])("%s", async (_, session, nextOutbound) => {
    const { folder, file } = await migrated(`${SETTINGS}StartTime=08:00:00\nEndTime=17:00:00`, {
      [`${STEM}.seqnums`]: "1204 : 1",
      [`${STEM}.session`]: session,
    });
    const clock = new TestClock("2026-03-02T09:00:00Z");
    const { transport } = await open({ sessions: { floor: { ...FLOOR, store: "floor" } } }, { clock });
    const { gateway } = await open(
      { ...file, sessions: { a2x: { ...file.sessions.a2x, venue: "a2x" } } },
      { folder, clock, transport },
    );
    await vi.waitUntil(() => gateway.session("a2x").state === "ready", 100_000);
    expect(gateway.session("a2x").nextOutbound).toBe(nextOutbound);
  });

  it("says so where a session has no numbers", async () => {
    expect((await migrated(SETTINGS)).notes).toEqual([
      expect.stringMatching(/^3 FileStorePath: .*store has no numbers of this session, so a2x starts at 1\.$/),
    ]);
  });

  it.each(["12 : x", "12", "0 : 0"])("writes nothing where the numbers are %j", async (seqnums) => {
    const folder = newFolder();
    await expect(migrated(SETTINGS, { [`${STEM}.seqnums`]: seqnums }, {}, folder)).rejects.toThrow(
      /ME-A2X\.seqnums is damaged/,
    );
    expect(["sessions.json", "state"].filter((name) => existsSync(join(folder, name)))).toEqual([]);
  });

  it("replaces no sessions file, carries later numbers again, and never takes numbers back", async () => {
    const { folder } = await migrated(SETTINGS, {
      [`${STEM}.seqnums`]: "5 : 5",
      [`${STEM}.session`]: "20260302-08:00:01",
    });
    const again = (seqnums: string, numbersOnly: boolean) =>
      migrated(SETTINGS, { [`${STEM}.seqnums`]: seqnums }, { numbersOnly }, folder);
    await expect(again("9 : 9", false)).rejects.toThrow("sessions.json is there already");
    await again("9 : 9", true);
    await expect(again("8 : 9", true)).rejects.toThrow("no numbers were changed");
    expect(await storedIn(folder)).toMatchObject({ nextOutbound: 9, nextInbound: 9 });
  });
});

describe("migrate, on QuickFIX's settings", () => {
  const entryOf = async (lines: string) => (await migrated(SETTINGS + lines.replaceAll(" & ", "\n"))).file.sessions.a2x;

  it("writes the file of an initiator", async () => {
    expect((await migrated(`${SETTINGS}HeartBtInt=20\nDataDictionary=spec\\FIX42.xml`)).file).toEqual({
      store: "state",
      log: "logs",
      control: "control.sock",
      sessions: {
        a2x: {
          venue: "fix42",
          senderCompId: "ME",
          targetCompId: "A2X",
          host: "127.0.0.1",
          port: 9878,
          heartbeatSeconds: 20,
        },
      },
    });
  });

  it.each([
    ["ReconnectInterval=60", { reconnect: { delaySeconds: 60, maxDelaySeconds: 60 } }],
    ["ReconnectInterval=3x5;60", { reconnect: { delaySeconds: 5, maxDelaySeconds: 60 } }],
    [
      "SocketConnectHost1=::1 & SocketConnectPort1=2",
      {
        endpoints: [
          { host: "127.0.0.1", port: 9878 },
          { host: "::1", port: 2 },
        ],
      },
    ],
    ["SocketLocalHost=127.0.0.2 & SocketLocalPort=5", { localAddress: "127.0.0.2", localPort: 5 }],
    ["ResetOnLogon=Y & LogonTimeout=7", { reset: "each-logon", logonTimeoutSeconds: 7 }],
    [
      "CheckLatency=N & MaxLatency=5 & ValidateUserDefinedFields=N",
      { policy: { sendingTimeTolerance: "none", unknownTags: "keep" } },
    ],
    ["StartTime=00:00:00 & EndTime=00:00:00", { schedule: { timeZone: "UTC", start: "00:00", end: "00:00" } }],
    [
      "StartTime=17:00:30 & EndTime=17:00:00 & StartDay=su & EndDay=Friday",
      { schedule: { start: "Sun 17:00:30", end: "Fri 17:00" } },
    ],
    [
      "StartTime=08:00:00 Europe/Madrid & EndTime=16:00:00 & TimeZone=America/New_York & Weekdays=Mon, Tue",
      { schedule: { timeZone: "Europe/Madrid", endTimeZone: "America/New_York", days: ["Mon", "Tue"] } },
    ],
    [
      "StartTime=08:00:00 & EndTime=16:00:00 & TimeZone=Eastern Standard Time",
      { schedule: { timeZone: "America/New_York" } },
    ],
    ["SocketUseSSL=Y", { tls: true }],
    [
      "SSLEnable=Y & SSLServerName=venue.test & SSLCACertificate=ca.cer",
      { tls: { servername: "venue.test", ca: { file: "ca.cer" } } },
    ],
    ["ClientCertificateFile=me.pem", { tls: { cert: { file: "me.pem" }, key: { file: "me.pem" } } }],
    ["SocketUseSSL=Y & SocketKeyStore=me.jks", { tls: { cert: { file: "cert.pem" } } }],
  ])("carries %s", async (lines, expected) => {
    expect(await entryOf(lines)).toMatchObject(expected);
  });

  it("leaves out what is switched off", async () => {
    const off =
      "NonStopSession=Y & StartTime=08:00:00 & EndTime=09:00:00 & ResetOnLogon=N & SSLEnable=N & SSLCertificate=me.pfx";
    expect(await entryOf(off)).toEqual(await entryOf(""));
  });

  it("writes and shows no password", async () => {
    const secrets = ["Password", "SSLCertificatePassword", "JdbcPassword", "ProxyPassword", "RawData"].map(
      (key) => `${key}=hunter2`,
    );
    const tags = [
      "LogonTag=553=me",
      "LogonTag1=554=hunter2",
      "LogonTag2=96=hunter2",
      "SSLCertificate=me.pfx",
      "hunter2",
    ];
    const { text, notes, file } = await migrated(SETTINGS + [...secrets, ...tags].join("\n"));
    expect(text + notes.join()).not.toContain("hunter2");
    expect(file.sessions.a2x).toMatchObject({
      logon: { username: "me", password: { env: "FIX_A2X_PASSWORD" } },
      tls: { pfx: { file: "me.pfx" }, passphrase: { env: "FIX_A2X_PASSPHRASE" } },
    });
  });

  it("lists each setting that it could not carry, once, with its line", async () => {
    const second = "[SESSION]\nBeginString=FIX.4.4\nSenderCompID=ME\nTargetCompID=B\nResetOnLogout=Y\n[OTHER]\nKey=1";
    const { notes } = await migrated(SETTINGS.replace("FileStorePath=store", "SocketSendBufferSize=1") + second);
    expect(notes.map((note) => note.split(/[:.]/)[0])).toEqual([
      "3 SocketSendBufferSize",
      "6 FileStorePath",
      "10 FileStorePath",
      "14 ResetOnLogout",
      "15 This heading is neither [DEFAULT] nor [SESSION]",
      "16 Key",
    ]);
  });

  it("makes one listener of the acceptors that share a port and their settings", async () => {
    const session = (target: string, version = "4.2") =>
      `[SESSION]\nBeginString=FIX.${version}\nTargetCompID=${target}\n`;
    const head = "[DEFAULT]\nSocketAcceptPort=9878\nSenderCompID=A2X\nFileStorePath=store\n";
    const { file, notes, sessions } = await migrated(
      `${head}${session("ME")}${session("OPS")}Password=x\n${session("NEW", "4.4")}`,
      {
        "store/FIX.4.2-A2X-OPS.seqnums": "4 : 2",
      },
    );
    expect(file.sessions.a2x).toEqual({
      venue: "fix42",
      senderCompId: "A2X",
      port: 9878,
      peers: { ME: {}, OPS: { password: { env: "FIX_OPS_PASSWORD" } } },
    });
    expect(sessions.map(({ name, source }) => [name, source?.nextOutbound])).toEqual([
      ["a2x/ME", undefined],
      ["a2x/OPS", 4],
      ["a2x-2/NEW", undefined],
    ]);
    expect(notes.join()).toMatch(/keeps to loopback.*needs a port of its own/);
  });

  it("reads settings as people save them", async () => {
    vi.stubEnv("PORT", "9878");
    const saved = `\ufeff# Ours\r\n\r\n${SETTINGS.replace(/^[\w[\]]+/gm, (key) => `  ${key.toLowerCase()} `)
      .replace("9878", " ${PORT} ")
      .replaceAll("\n", "\r\n")}`;
    expect((await migrated(saved)).file).toEqual((await migrated(SETTINGS)).file);
  });

  it("names all that is wrong, by line", async () => {
    const wrong = `${SETTINGS.replace("TargetCompID=A2X\n", "")}HeartBtInt=soon\nResetOnLogon=maybe\nStartTime=25:00:00\nEndTime=\${UNSET_END}`;
    await expect(migrated(wrong)).rejects.toThrow(
      /:6: TargetCompID: .*\n.*:9: HeartBtInt: .*\n.*:10: ResetOnLogon: .*\n.*:11: StartTime: .*\n.*:12: EndTime: Set UNSET_END/,
    );
    await expect(migrated("{}")).rejects.toThrow("has no [SESSION]");
  });
});
