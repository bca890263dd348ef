import { once } from "node:events";
import { existsSync, linkSync, readFileSync, readdirSync, statSync } from "node:fs";
import net from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { writeFiles } from "../support/compile.js";
import { until } from "../support/until.js";
import { DESK, FLOOR, STORE, bookOf, logOf, newFolder, open, order } from "./rig.js";
import { venuec } from "./run-venuec-beside.js";

const FILE = {
  store: STORE,
  log: "logs",
  control: "control.sock",
  sessions: { desk: { ...DESK, quiet: ["delivery-stopped"] }, floor: { ...FLOOR, quiet: ["unconfirmed"] } },
};

async function running() {
  const opened = await open(FILE);
  const socket = join(opened.folder, "control.sock");
  await opened.ready();
  return { ...opened, socket, control: (...args: string[]) => venuec("control", socket, ...args) };
}

describe("venuec control", () => {
  it("shows each session's status, as JSON and as a table", async () => {
    const { gateway, control } = await running();
    const { stdout, status } = await control("status", "--json");
    const lines = stdout.trimEnd().split("\n");
    expect([status, lines.map((line) => JSON.parse(line))]).toEqual([0, gateway.status]);
    expect(JSON.parse(lines[0]!)).toMatchObject({ name: "desk", healthy: true, nextInbound: 2, nextOutbound: 2 });
    expect((await control("status", "desk")).stdout).toMatch(
      /^session {2}state {2}healthy {2}next in {2}next out .*\ndesk {5}ready {2}yes {6}2 {8}2 .*Z\n$/,
    );
  });

  it("pings, asks for a resend, resets, adds and removes, and logs each action", async () => {
    const { gateway, folder, control } = await running();
    const desk = gateway.session("desk");
    const book = bookOf(desk);
    await desk.send(order("A1"));
    expect((await control("ping", "desk")).stdout).toMatch(/^desk answered in [\d.]+ ms\n$/);
    await control("resend", "desk", "2", "2");
    await until("A1 comes again", () => book.length === 2);
    expect(book).toEqual(["A1", "A1 again"]);

    await control("pause", "desk", "--text", "Back soon");
    for (const name of ["floor/ME", "desk"]) await control("reset", name);
    expect(desk.status).toMatchObject({ state: "paused", nextInbound: 1, nextOutbound: 1 });
    await control("resume", "desk");
    await until("it is back", () => desk.state === "ready");
    await control("remove", "desk");
    expect(gateway.sessions.map(({ name }) => name)).toEqual(["floor/ME"]);
    expect((await control("add", "desk")).status).toBe(0);

    const log = logOf(folder, "desk");
    const actions = log.flatMap((line) => /event control \{"action":"(\w+)"/.exec(line)?.[1] ?? []);
    expect(actions).toEqual(["ping", "resend", "pause", "reset", "resume", "remove", "add"]);
    expect(log.join()).toContain("|58=Back soon|");
  });

  it("shows what has stopped a delivery, and resumes it", async () => {
    const { gateway, control } = await running();
    const [desk, outcomes] = [gateway.session("desk"), [new Error("The book is away"), "booked"]];
    desk.onMessage(() => {
      const outcome = outcomes.shift();
      if (outcome instanceof Error) throw outcome;
    });
    await desk.send(order("A1"));
    await until("it has stopped", () => !desk.status.healthy);
    expect((await control("status")).stdout).toMatch(/\ndesk +ready +NO .*\n\ndesk: The book is away\n$/s);
    await control("resume", "desk");
    expect([outcomes, desk.status.healthy]).toEqual([[], true]);
  });

  it("exits with 1 where the session refuses, and with 2 for wrong usage", async () => {
    const { folder, control } = await running();
    const failures = await Promise.all([
      control("numbers", "desk", "--next-inbound", "1"),
      control("pause", "dsek"),
      control("puase", "desk"),
      control("pause"),
      control("resend", "desk", "0"),
      control("reset", "desk", "--next-inbound", "5"),
      venuec("control", join(folder, "9878"), "status"),
    ]);
    expect(failures.map(({ status, stderr }) => [status, stderr])).toEqual([
      [1, expect.stringMatching(/pause/i)],
      [1, expect.stringContaining('Did you mean "desk"?')],
      [2, expect.stringContaining('Did you mean "pause"?')],
      [2, expect.stringContaining("pause <session>")],
      [2, expect.stringContaining("a whole number from 1 up")],
      [2, expect.stringContaining('only for "numbers"')],
      [2, expect.stringContaining("There is no such socket")],
    ]);
    expect(logOf(folder, "desk").join()).toContain('event control-failed {"action":"numbers"');
  });
});

describe("the control socket", () => {
  it("is its owner's alone, and goes with the gateway", async () => {
    const { gateway, folder, socket } = await running();
    expect([statSync(socket).isSocket(), statSync(socket).mode & 0o777]).toEqual([true, 0o600]);
    await gateway.close();
    expect(readdirSync(folder).sort()).toEqual(["logs", "sessions.json", "state"]);
  });

  it("keeps a second gateway out, and takes the place of a dead one's", async () => {
    const { gateway, folder, socket, control } = await running();
    await expect(open(FILE, { folder })).rejects.toThrow("Are these sessions running already?");
    linkSync(socket, `${socket}.dead`);
    await gateway.close();
    linkSync(`${socket}.dead`, socket);
    expect((await control("status")).stderr).toContain("Nothing answers there");
    await open(FILE, { folder });
    expect((await control("status")).status).toBe(0);
  });

  it("does not replace a file", async () => {
    const folder = newFolder();
    const path = writeFiles(folder, { "control.sock": "mine" });
    await expect(open(FILE, { folder })).rejects.toThrow("is in the way of the control socket");
    expect([readFileSync(path, "utf8"), existsSync(join(folder, "state"))]).toEqual(["mine", false]);
  });

  it("answers bad requests with errors, and does not wait for an idle client at the close", async () => {
    const { gateway, socket } = await running();
    const ask = async (line: string) => JSON.parse(await text(net.connect({ path: socket }).end(`${line}\n`)));
    for (const line of [
      "",
      "null",
      '{"action":"constructor"}',
      '{"action":"numbers","name":"desk","nextInbound":-1}',
    ]) {
      expect(await ask(line)).toEqual({ ok: false, error: expect.any(String) });
    }
    const idle = net.connect({ path: socket }).resume();
    await once(idle, "connect");
    expect(gateway.healthy).toBe(true);
    await Promise.all([once(idle, "close"), gateway.close()]);
  });
});
