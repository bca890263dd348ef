import { spawn } from "node:child_process";
import { once } from "node:events";
import { createConnection } from "node:net";
import { describe, expect, it, onTestFinished } from "vitest";
import { simulate } from "venuec/generator";
import { connect } from "venuec/session";
import { ExecutionReport, NewOrderSingle, venue } from "venuec/venues/a2x";
import { writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { runVenuec, venuecPath } from "../support/run-venuec.js";
import { until } from "../support/until.js";
import { frame } from "../support/wire.js";
import { VENUES, traceOf } from "./raw-client.js";
import { framesOf, tagsOf } from "./rehearsal.js";

const newFolder = scratchFolders();
const terms = { clOrdId: "A", symbol: "XYZ", side: "1", orderQty: 10, transactTime: new Date() } as const;
const order = new NewOrderSingle({ ...terms, ordType: "2", price: "9.5" });

async function start(...args: string[]) {
  const child = spawn(process.execPath, [venuecPath, "simulate", ...args]);
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) child[stream].on("data", (chunk) => (output[stream] += chunk));
  const exit = once(child, "close");
  await Promise.race([once(child.stdout, "data"), exit]);
  return { child, output, exit, port: Number(/ 127\.0\.0\.1:(\d+)\n/.exec(output.stdout)?.[1]) };
}

const logOn = (port: number, log?: (entry: { text: string }) => void) =>
  connect(venue, {
    host: "127.0.0.1",
    port,
    senderCompId: "ME",
    targetCompId: "ANY",
    reconnect: false,
    onEvent() {},
    log,
  });

describe("venuec simulate", () => {
  it("prints its port, answers, and logs its client out on SIGINT", async () => {
    const { child, output, exit, port } = await start("a2x", "--port", "0");
    const wire: string[] = [];
    const session = await logOn(port, ({ text }) => wire.push(text));
    expect(await session.request(order, ExecutionReport)).toMatchObject({ clOrdId: "A", ordStatus: "0" });
    child.kill("SIGINT");
    expect(await exit).toEqual([0, null]);
    await until("it has printed that", () => wire.join().includes("|35=5|49=ANY|"));
    expect(output.stdout).toMatch(/^a2x: listening on 127\.0\.0\.1:\d+\nin {2}8=FIX\.4\.2\|9=\d+\|35=A\|/);
    expect(output.stderr).toContain("ME: logged on");
  });

  it("takes answers from TypeScript, and stops on SIGTERM despite their timers", async () => {
    const answers = writeFiles(newFolder(), {
      "answers.ts": `
        import type { Answers } from "venuec/generator";
        import { OrdStatus, type Types } from "venuec/venues/a2x";
        setInterval(() => {}, 1000);
        export default {
          onMessage: (order, session) =>
            session.reply(order, "ExecutionReport", { execType: "8", ordStatus: OrdStatus.Rejected, text: "Halted" }),
        } satisfies Answers<Types>;`,
    });
    const { child, output, exit, port } = await start("a2x", "--answers", answers, "--quiet");
    expect(await (await logOn(port)).request(order, ExecutionReport)).toMatchObject({ clOrdId: "A", text: "Halted" });
    child.kill("SIGTERM");
    expect(await exit).toEqual([0, null]);
    expect(output).toEqual({ stdout: `a2x: listening on 127.0.0.1:${port}\n`, stderr: "" });
  });

  it("answers a raw client by the real clock, with pending reports and a cancel on disconnect", async () => {
    const { port, output } = await start("polaris", "--pending", "--cancel-on-disconnect", "--fill-after", "never");
    const { header, logon, D } = VENUES["polaris"]!;
    const frames: string[] = [];
    const reports = () =>
      framesOf([frames.join("")])
        .map(tagsOf)
        .filter((tags) => tags[35] === "8");
    let seqNum = 0;
    const call = (...messages: [type: string, body: string][]) => {
      const socket = createConnection(port, "127.0.0.1").setEncoding("latin1");
      onTestFinished(() => void socket.destroy());
      socket.on("data", (chunk: string) => frames.push(chunk));
      const now = new Date().toISOString().replace(/-|Z/g, "").replace("T", "-");
      for (const [type, body] of messages)
        socket.write(frame(`35=${type}|${header}|34=${++seqNum}|52=NOW|${body}`.replaceAll("NOW", now), "FIX.4.2"));
      return socket;
    };

    const first = call(["A", logon], ["D", `${D}|11=A`]);
    await until("the order is acknowledged", () => reports().length === 2);
    first.destroy();
    await until("the simulator has noticed", () => output.stderr.includes("disconnected"));
    call(["A", logon], ["2", "7=4|16=0"]);
    await until("the cancel is resent", () => reports().length === 3);
    expect(reports()).toMatchObject([{ 150: "A" }, { 150: "0" }, { 150: "4", 43: "Y" }]);
    for (const { 52: sent, 122: firstSent = sent, 60: transacted, 20009: exactlySent, 20010: exactly } of reports())
      expect([exactlySent, exactly]).toEqual([`${firstSent}000000`, `${transacted}000000`]);
    expect((await traceOf("polaris", framesOf([frames.join("")]))).problems).toEqual([]);
  });

  it("stops while it is still waiting for a client to listen", async () => {
    const gone = await simulate("a2x");
    await gone.close();
    const { child, output, exit } = await start("apex-fcmd", "--port", String(gone.port));
    await until("it has dialled", () => output.stderr.includes(`nobody answers at 127.0.0.1:${gone.port}`));
    child.kill("SIGINT");
    expect(await exit).toEqual([0, null]);
  });

  it("says that a port is taken", async () => {
    const other = await simulate("a2x");
    onTestFinished(() => other.close());
    const { output, exit } = await start("a2x", "--port", String(other.port));
    expect([await exit, output.stderr]).toEqual([[2, null], expect.stringMatching(/^venuec: .*already in use.*\n$/)]);
  });

  it("refuses a module without answers", () => {
    const answers = writeFiles(newFolder(), { "answers.mjs": "export const onMesage = () => {};" });
    expect(runVenuec(["simulate", "a2x", "--answers", answers])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("must export one or more of the functions onMessage"),
    });
  });
});
