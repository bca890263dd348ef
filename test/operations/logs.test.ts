import { readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { TestClock } from "venuec/testing";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Screen } from "../../src/operations/log/screen.js";
import { SessionLog } from "../../src/operations/log/session-log.js";
import { writeFiles } from "../support/compile.js";
import { until } from "../support/until.js";
import { frame } from "../support/wire.js";
import { DESK, FLOOR, bookOf, logOf, newFolder, open, order, venues } from "./rig.js";

const sessions = { desk: DESK, floor: FLOOR };
const kindsOf = (lines: string[]) =>
  lines.map((line) => /^\S+ (?:(event \S+)|(\w+) .*?\|35=(\w+))/.exec(line)!.slice(1).filter(Boolean).join(" "));

afterEach(() => void vi.restoreAllMocks());

describe("a session's log", () => {
  it("has its messages and events in order, with time and direction, in a file for each day", async () => {
    const clock = new TestClock("2026-03-02T23:59:50Z");
    const { gateway, folder } = await open({ log: "logs", sessions }, { clock });
    bookOf(gateway.session("desk"));
    await clock.advance(15_987);
    await clock.advanceUntil(gateway.session("desk").send(order("A1")));
    await clock.settle();
    await clock.advanceUntil(gateway.close());
    const files = ["desk.2026-03-02.log", "desk.2026-03-03.log", "floor@ME.2026-03-02.log", "floor@ME.2026-03-03.log"];
    expect(readdirSync(join(folder, "logs")).sort()).toEqual(files);
    expect(statSync(join(folder, "logs", files[0]!)).mode & 0o007).toBe(0);
    const lines = logOf(folder, "desk");
    expect(kindsOf(lines).slice(0, 9)).toEqual([
      ...["event opened", "event resumed", "event connected", "out A", "in A", "event logon", "event ready"],
      ...["out D", "in 8"],
    ]);
    expect(lines[7]).toMatch(/^2026-03-03T00:00:05\.987Z out 8=FIX\.4\.2\|9=\d+\|35=D\|.*\|11=A1\|.*\|10=\d{3}\|$/);
    expect(kindsOf(lines).at(-1)).toBe("event closed");
  });

  it.each([true, false])("has Heartbeats if that is %s", async (heartbeats) => {
    const clock = new TestClock();
    const { gateway, folder } = await open({ log: { folder: "logs", heartbeats }, sessions }, { clock });
    await clock.advance(65_000);
    await clock.advanceUntil(gateway.close());
    expect(kindsOf(logOf(folder, "desk")).filter((kind) => kind.endsWith(" 0"))).toHaveLength(heartbeats ? 4 : 0);
  });

  it("has no password, not even of a Logon that is refused", async () => {
    vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const client = { ...DESK, venue: "rofex", targetCompId: "ROFX" };
    const peers = { ME: { password: "hunter2" }, OPS: { password: "hunter3" } };
    const { gateway, folder } = await open({
      log: "logs",
      sessions: {
        floor: { ...FLOOR, venue: "rofex", senderCompId: "ROFX", peers },
        desk: { ...client, logon: { password: "hunter2" } },
        ops: { ...client, senderCompId: "OPS", logon: { password: "hunter4" } },
      },
    });
    await until(
      "one is in and one refused",
      () => gateway.session("desk").state === "ready" && gateway.session("ops").state === "paused",
    );
    await gateway.close();
    const logs = ["desk", "ops", "floor", "floor@ME"].map((name) => logOf(folder, name).join("\n"));
    for (const log of logs) expect(log).toContain("|554=***|");
    expect(logs.join()).not.toContain("hunter");
    expect(logs[2]).toContain(" event refused ");
  });

  it.each([
    ["54=1|402=5|191=x|58=caf\xe9", true],
    ["554=x", false],
    ["96=x", false],
    ["1402=x", false],
    ["44=1554=x", false],
    ["58=got 554 =x", false],
    ["58=a\nb", false],
  ])("takes %j as it is: %s", (fields, passes) => {
    expect(Screen.of(venues.a2x).passes(frame(`35=D|${fields}`))).toBe(passes);
  });

  it("lets nothing pass that the masker would hide", () => {
    const screen = Screen.of(venues.a2x);
    const pieces = fc.array(fc.constantFrom(..."0123456789 =|x", "554", "925", "91", "96", "140"), { maxLength: 12 });
    fc.assert(
      fc.property(pieces, (each) => {
        const bytes = frame(`35=D|58=${each.join("")}=x`);
        expect(screen.passes(bytes)).toBe(!screen.masker.mayHoldSecret(Buffer.from(bytes).toString("latin1")));
      }),
      { seed: 1, numRuns: 2000 },
    );
  });

  it("stops each control character wherever it stands, and no other byte", () => {
    for (let byte = 0; byte < 256; byte++) {
      const verdicts = [0, 1, 2, 3, 5000].map((at) =>
        Screen.of(venues.a2x).passes(Buffer.alloc(at + 1, "x").fill(byte, at)),
      );
      expect(new Set(verdicts), `${byte}`).toEqual(new Set([byte === 1 || (byte >= 32 && byte !== 127)]));
    }
  });

  it("keeps a peer's text on one line, and out of what looks like a message", () => {
    const folder = newFolder();
    const log = new SessionLog(
      { folder: join(folder, "logs") },
      { name: "floor/../é", venue: venues.a2x, clock: new TestClock() },
    );
    log.event("logon", { text: "a\n8=FIX.4.2|35=D|554=hunter2", error: new Error("\x1b[2J") });
    log.close();
    expect(logOf(folder, "floor@..@%e9")).toEqual([
      String.raw`2026-03-02T09:00:00.000Z event logon {"text":"a\n8\u003dFIX.4.2|35\u003dD|554=***","error":"\u001b[2J"}`,
    ]);
  });

  it("deletes its own files, and no others, after keepDays", async () => {
    const folder = newFolder();
    const kept = ["desk.2026-02-28.log", "desk.notes.log", "desk2.2026-01-01.log"];
    writeFiles(join(folder, "logs"), Object.fromEntries([...kept, "desk.2026-02-27.log"].map((name) => [name, ""])));
    const { gateway } = await open(
      { log: { folder: "logs", keepDays: 2 }, sessions: { desk: DESK } },
      { folder, clock: new TestClock() },
    );
    await until("the old file is gone", () => !readdirSync(join(folder, "logs")).includes("desk.2026-02-27.log"));
    await gateway.close();
    expect(readdirSync(join(folder, "logs")).sort()).toEqual([...kept, "desk.2026-03-02.log"].sort());
  });

  it("makes the session unhealthy while it cannot be written, and catches up", async () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const { gateway, folder, ready } = await open({ log: "logs", sessions });
    const [desk, logs] = [gateway.session("desk"), join(folder, "logs")];
    const book = bookOf(desk);
    await ready();
    await until("the Logons are logged", () => readdirSync(folder).includes("logs"));
    renameSync(logs, join(folder, "moved"));
    writeFileSync(logs, "");
    await desk.send(order("A1"));
    await until("the fault shows", () => !desk.status.healthy && book.length === 1);
    expect(desk.status).toMatchObject({
      state: "ready",
      stoppedBy: expect.stringMatching(/^The log cannot be written: ENOTDIR/),
    });
    expect(warn).toHaveBeenCalledWith(expect.stringMatching(/^desk: The log cannot be written/), "SessionWarning");
    rmSync(logs);
    await until("it is healthy again", () => gateway.healthy);
    await gateway.close();
    expect(kindsOf(logOf(folder, "desk")).join()).toContain("out D,in 8,event log-recovered");
  });

  it("holds a bounded amount meanwhile, and says how many lines it dropped", () => {
    vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const folder = newFolder();
    writeFileSync(join(folder, "logs"), "");
    const log = new SessionLog(
      { folder: join(folder, "logs") },
      { name: "desk", venue: venues.a2x, clock: new TestClock() },
    );
    for (let count = 0; count < 10; count++) log.event("large", { text: "x".repeat(2 ** 20) });
    rmSync(join(folder, "logs"));
    log.close();
    const lines = logOf(folder, "desk");
    expect([lines.length, lines.at(-1)!.slice(25)]).toEqual([9, 'event log-recovered {"dropped":2}']);
  });
});
