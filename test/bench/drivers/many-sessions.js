// Runs many initiators and their listener from one sessions file, and prints the times as JSON.
// Usage: node many-sessions.js <folder> <sessions> <orders each> <logs: on or off>
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { openSessions } from "venuec/operations";
import { ExecutionReport, NewOrderSingle, venue } from "venuec/venues/a2x";

const [folder, count, orders, logs] = process.argv.slice(2);
const names = Array.from({ length: Number(count) }, (_, index) => `D${index}`);
const terms = { symbol: "NPNj", side: "1", orderQty: 100, transactTime: new Date() };
const state = {
  execTransType: "0",
  execType: "0",
  ordStatus: "0",
  leavesQty: 100,
  cumQty: 0,
  avgPx: 0,
  lastPx: 0,
  lastQty: 0,
};

const probe = createServer();
await once(probe.listen(0, "127.0.0.1"), "listening");
const address = { venue: "a2x", host: "127.0.0.1", port: probe.address().port };
await once(probe.close(), "close");
const sessions = {
  floor: { ...address, senderCompId: "A2X", peers: Object.fromEntries(names.map((name) => [name, {}])) },
  ...Object.fromEntries(names.map((name) => [name, { ...address, senderCompId: name, targetCompId: "A2X" }])),
};
mkdirSync(folder, { recursive: true });
writeFileSync(
  join(folder, "sessions.json"),
  JSON.stringify({ store: "state", log: logs === "on" ? "logs" : undefined, sessions }),
);

const [ready, booked] = [[], []];
function onSession(session) {
  if (session.role === "venue") {
    const reportOn = ({ clOrdId }) =>
      new ExecutionReport({ ...terms, ...state, clOrdId, orderId: clOrdId, execId: clOrdId });
    return session.on(NewOrderSingle, (order) => void session.send(reportOn(order)));
  }
  ready.push(new Promise((resolve) => session.onEvent(({ type }) => type === "ready" && resolve())));
  booked.push(new Promise((resolve) => session.on(ExecutionReport, ({ clOrdId }) => clOrdId === orders && resolve())));
}

const start = performance.now();
const gateway = await openSessions(join(folder, "sessions.json"), { venues: { a2x: venue }, onSession });
await Promise.all(ready);
const loggedOn = performance.now();
for (const session of names.map((name) => gateway.session(name))) {
  for (let id = 1; id <= Number(orders); id++)
    void session.send(new NewOrderSingle({ ...terms, clOrdId: `${id}`, ordType: "2", price: "1" }));
}
await Promise.all(booked);
const [logonSeconds, tradingSeconds] = [(loggedOn - start) / 1000, (performance.now() - loggedOn) / 1000];
await gateway.close();
console.log(JSON.stringify({ logonSeconds, tradingSeconds, megabytes: process.resourceUsage().maxRSS / 1024 }));
