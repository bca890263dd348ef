import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { connect } from "node:net";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { frame } from "../support/wire.js";
import { cli, printTable, scratchPath, thousands } from "./workbench.js";

const ORDERS = 100_000;
const IN_FLIGHT = 5000;
const FILLED = "\x0139=2\x01";

export async function benchSimulator(): Promise<void> {
  const reporter = scratchPath("peak.cjs");
  writeFileSync(reporter, 'process.on("exit", () => require("fs").writeSync(3, `${process.resourceUsage().maxRSS}`));');
  const command = ["--require", reporter, cli, "simulate", "a2x", "--fill-after", "0", "--quiet"];
  const child = spawn(process.execPath, command, { stdio: ["ignore", "pipe", "inherit", "pipe"] });
  const peak = text(child.stdio[3] as Readable);
  const [address] = await once(createInterface({ input: child.stdout! }), "line");
  const start = performance.now();
  await placeOrders(Number(/\d+$/.exec(address)![0])).finally(() => child.kill("SIGTERM"));
  const seconds = (performance.now() - start) / 1000;
  printTable(
    `\`venuec simulate a2x\`: ${thousands(ORDERS)} orders over loopback, each acknowledged and filled in two parts`,
    ["Seconds", "Peak memory, MB"],
    [[seconds.toFixed(0), ((Number(await peak) * 1024) / 1e6).toFixed(0)]],
  );
}

async function placeOrders(port: number): Promise<void> {
  const socket = connect(port, "127.0.0.1").setEncoding("latin1");
  let [seqNum, placed, filled, tail] = [0, 0, 0, ""];
  const send = (type: string, body: string) => {
    const now = new Date().toISOString().replace(/-|Z/g, "").replace("T", "-");
    socket.write(frame(`35=${type}|49=ME|56=A2X|34=${++seqNum}|52=${now}|${body.replace("NOW", now)}`, "FIX.4.2"));
  };
  send("A", "98=0|108=120");
  for await (const chunk of socket) {
    const received = tail + chunk;
    filled += received.split(FILLED).length - 1;
    tail = received.slice(1 - FILLED.length);
    if (filled === ORDERS) return;
    while (placed < Math.min(ORDERS, filled + IN_FLIGHT))
      send("D", `11=ORDER-${++placed}|38=${100 + (placed % 900)}|40=2|44=${placed % 500}.25|54=1|55=NPNj|60=NOW`);
  }
  throw new Error(`The simulator hung up after ${filled} orders.`);
}
