// Keeps a book from a snapshot and its increments, and subscribes again after a reconnection.
//
//   npx tsx examples/market-data/main.ts
import { fileURLToPath } from "node:url";
import { instantiate, loadDictionary, simulate } from "venuec/generator";
import type { Venue } from "venuec/runtime";
import { createSession, memoryStore } from "venuec/session";
import { Book, type Entry } from "./book.js";

// A project imports these, with their types, from what `venuec generate` wrote.
const dictionary = loadDictionary(fileURLToPath(new URL("venue.json", import.meta.url))).dictionary!;
const { venue, MarketDataRequest } = (await instantiate(dictionary)) as {
  venue: Venue;
  MarketDataRequest: new (fields: object) => never;
};
type Update = { kind: string; mdReqId: string; mdEntries: Entry[]; text?: string };

const UPDATES = 4;
const simulator = await simulate(dictionary, { reportSeconds: 0.1 });
const { host, port } = simulator;
const ids = { senderCompId: "ME", targetCompId: "VENUE" };
const session = await createSession(venue, { host, port, ...ids, store: memoryStore() });

const book = new Book();
let [subscriptions, updates] = [0, 0];

// A subscription ends with its connection. Each has an id of its own, so that a resent update of an old one is known.
session.onEvent(({ type }) => {
  if (type === "disconnected") {
    book.clear();
    console.log(`disconnected: ${book}`);
  }
  if (type !== "ready") return;
  updates = 0;
  const request = new MarketDataRequest({
    mdReqId: `S${++subscriptions}`,
    subscriptionRequestType: "1",
    marketDepth: 2,
    mdUpdateType: 1,
    mdEntryTypes: [{ mdEntryType: "0" }, { mdEntryType: "1" }],
    relatedSym: [{ symbol: "ACME" }],
  });
  session.send(request).catch(console.error);
});

await new Promise<void>((finish, fail) => {
  session.onMessage((message) => {
    const { kind, mdReqId, mdEntries, text } = message as unknown as Update;
    if (mdReqId !== `S${subscriptions}` || updates === UPDATES) return;
    if (kind === "MarketDataRequestReject") return fail(new Error(`The subscription was refused: ${text}`));
    if (kind === "MarketDataSnapshot") book.clear();
    book.apply(mdEntries);
    console.log(`${kind === "MarketDataSnapshot" ? "snapshot" : "increment"}: ${book}`);
    if (++updates < UPDATES) return;
    if (subscriptions === 1) simulator.disconnect();
    else finish();
  });
  session.resume();
});

await session.logout();
await simulator.close();
