// One end of a venuec pair, steered by the lines that ../session-pair.ts describes.
// Usage: node venuec-pair.js <index.js of FIX 4.4> <mode> <store folder> [port to connect to]
// The mode is the store's fsync, or, with no fsync, "logged" for a sessions file with logs or "tracked" for trackOrders.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { openSessions } from "venuec/operations";
import { trackOrders } from "venuec/orders";
import { connect, fileStore, listen } from "venuec/session";
import { cpuSeconds } from "./rate.js";

const [index, mode, folder, port] = process.argv.slice(2);
const { venue, ExecutionReport, NewOrderSingle } = await import(pathToFileURL(index));
const isLogged = mode === "logged";
const fsync = mode === "tracked" ? "never" : mode;
const now = () => performance.now() / 1000;

function acknowledgement(order, number) {
  return new ExecutionReport({
    orderId: `V${number}`,
    execId: `E${number}`,
    execType: "0",
    ordStatus: "0",
    cumQty: "0",
    avgPx: "0",
    clOrdId: order.clOrdId,
    account: order.account,
    symbol: order.symbol,
    side: order.side,
    orderQty: order.orderQty,
    ordType: order.ordType,
    price: order.price,
    leavesQty: order.orderQty,
    transactTime: new Date(),
  });
}

function termsOf(number) {
  return {
    clOrdId: `ORD-${number}`,
    side: "1",
    transactTime: new Date(),
    ordType: "2",
    account: "ACC0",
    handlInst: "1",
    symbol: "ACME",
    orderQty: "100",
    price: "100.25",
    timeInForce: "0",
  };
}

function openLogged(options, onSession) {
  const file = {
    store: { folder: "state", fsync: "never" },
    log: "logs",
    sessions: { bench: { venue: "venue", ...options } },
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "sessions.json"), JSON.stringify(file));
  return openSessions(join(folder, "sessions.json"), { venues: { venue }, onSession });
}

async function startVenue() {
  let orders = 0;
  const options = { port: 0, senderCompId: "VENUE", peers: { CLIENT: {} } };
  const onSession = (session) =>
    session.on(NewOrderSingle, (order) => void session.send(acknowledgement(order, ++orders)));
  const listener = isLogged
    ? (await openLogged(options, onSession)).address("bench")
    : await listen(venue, { ...options, store: fileStore(folder, { fsync }), onSession });
  console.log(`listening ${listener.port}`);
}

/** Gives the way to start a run. */
async function startClient() {
  const address = { host: "127.0.0.1", port: Number(port), senderCompId: "CLIENT", targetCompId: "VENUE" };
  const options = { ...address, heartbeatSeconds: 120, reconnect: false };
  const session = isLogged
    ? (await openLogged(options)).session("bench")
    : await connect(venue, { ...options, store: fileStore(folder, { fsync }) });
  const orders = mode === "tracked" ? await trackOrders(session) : undefined;
  let [sent, acknowledged] = [0, 0];
  let window, start, end, sentAt, latencies;

  function sendOrder() {
    sentAt[++sent % window] = now();
    void (orders?.place(NewOrderSingle, termsOf(sent)) ?? session.send(new NewOrderSingle(termsOf(sent))));
  }

  session.on(ExecutionReport, (report) => {
    if (report.clOrdId !== `ORD-${++acknowledged}`) process.abort();
    const time = now();
    latencies.push(time - sentAt[acknowledged % window]);
    while (time < end && sent - acknowledged < window) sendOrder();
    if (sent > acknowledged) return;
    const sorted = Float64Array.from(latencies).sort();
    const percentile = (percent) => sorted[Math.floor((sorted.length * percent) / 100)];
    console.log([sorted.length, time - start, percentile(50), percentile(99)].join(" "));
  });
  console.log("ready");
  return (seconds, width) => {
    [window, sentAt, latencies, start] = [width, new Float64Array(width), [], now()];
    end = start + seconds;
    sendOrder();
  };
}

const run = await (port === undefined ? startVenue() : startClient());
for await (const line of createInterface({ input: process.stdin })) {
  const [command, seconds, window] = line.split(" ");
  if (command === "cpu") console.log(String(cpuSeconds()));
  if (command === "run") run(Number(seconds), Number(window));
}
process.exit();
