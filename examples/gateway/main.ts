// Trades at two simulated venues from one sessions file, and runs until Ctrl-C: npx tsx examples/gateway/main.ts
import { once } from "node:events";
import { copyFileSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { simulate } from "venuec/generator";
import { openSessions } from "venuec/operations";
import * as a2x from "venuec/venues/a2x";
import * as rofex from "venuec/venues/rofex";
import { serveMonitoring } from "./monitoring.js";

// A new simulator starts its numbers at 1, so each run has a new folder.
const folder = process.argv[2] ?? mkdtempSync(join(tmpdir(), "gateway-"));
copyFileSync(new URL("sessions.json", import.meta.url), join(folder, "sessions.json"));
await using johannesburg = await simulate("a2x", { fillSeconds: 0 });
await using rosario = await simulate("rofex", { fillSeconds: 0 });
Object.assign(process.env, { A2X_PORT: johannesburg.port, ROFEX_PORT: rosario.port, ROFEX_PASSWORD: "example-1" });

const venues = { a2x: a2x.venue, rofex: rofex.venue };
await using gateway = await openSessions(join(folder, "sessions.json"), { venues });
await using monitoring = await serveMonitoring(gateway);
console.log(`Try: venuec control ${join(folder, "control.sock")} status, and ${monitoring.url}/metrics`);

for (const session of gateway.sessions) {
  session.on("8", ({ header, cumQty }) => {
    const again = header.possDupFlag === true ? " (again)" : "";
    console.log(`${session.name} ${header.msgSeqNum}: ${cumQty} filled${again}`);
  });
}

const terms = { clOrdId: "A1", orderQty: 100, price: "101.25", transactTime: new Date() };
const share = { ...terms, symbol: "NPNj", side: a2x.Side.Buy, ordType: a2x.OrdType.Limit };
await gateway.session("equities", a2x.venue).send(new a2x.NewOrderSingle(share));
const future = { ...terms, symbol: "DLR/MAR27", side: rofex.Side.Sell, ordType: rofex.OrdType.Limit };
const routing = { onBehalfOfCompId: "FIRM", execInst: [rofex.ExecInst.CancelIfNotBest] };
await gateway.session("futures", rofex.venue).send(new rofex.NewOrderSingle({ ...future, ...routing }));
await once(process, "SIGINT");
