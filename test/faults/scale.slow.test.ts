import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished } from "vitest";
import { scratchFolders } from "../support/environment.js";
import { until } from "../support/until.js";
import { frame } from "../support/wire.js";
import { HANG_GUARD, describeEachStore, isSoak, printFigures } from "./support/form.js";
import { plainPeer, timestamp } from "./support/plain-peer.js";
import { type Note, Program, bundle } from "./support/programs.js";
import { type StoreSpec, storeOf } from "./support/store-spec.js";

const MB = 1024 * 1024;
const [SESSIONS, ORDERS] = isSoak ? [500, 20] : [50, 5];
/** Either way the messages are several times what the venue may hold. */
const [RESENT, TEXT] = isSoak ? [1_000_000, "x".repeat(150)] : [50_000, "x".repeat(1000)];
const MAX_GROWTH = 12 * MB;

const newFolder = scratchFolders();
const folder = newFolder();
const [crowd, resender, collector, floodVenue, flooder] = await Promise.all(
  ["crowd", "resender", "collector", "flood-venue", "flooder"].map((name) => bundle(name, folder)),
);

async function storeReports(store: StoreSpec) {
  const journal = await storeOf(store).open({
    beginString: "FIX.4.4",
    senderCompId: "VENUE",
    targetCompId: "ME",
    qualifier: "",
  });
  for (let first = 1; first <= RESENT; first += 1000) {
    const sentAt = timestamp();
    const messages = Array.from({ length: 1000 }, (_, index) => first + index).map((seqNum) => ({
      direction: "out" as const,
      seqNum,
      time: Date.now(),
      bytes: frame(`35=8|49=VENUE|56=ME|34=${seqNum}|52=${sentAt}|11=${seqNum}|58=${TEXT}`),
    }));
    await journal.commit({
      archive: false,
      messages,
      state: { ...journal.state, nextOutbound: first + 1000, startedAt: 1 },
    });
  }
  await journal.close();
}

describeEachStore(isSoak ? 10 : 120, (newStore, storeName) => {
  it(`runs ${SESSIONS} sessions in one process`, async () => {
    const venue = new Program(crowd!, { role: "venue", store: newStore() });
    const { port } = await venue.says("listening");
    const clients = new Program(crowd!, {
      role: "client",
      store: newStore(),
      port,
      sessions: SESSIONS,
      orders: ORDERS,
    });
    const { logons, seconds } = await clients.says("done");
    const { sessions, peakResidentBytes } = await venue.ask("status");
    expect([logons, sessions]).toEqual([SESSIONS, SESSIONS]);
    expect(clients.all("reports").map(({ ids }) => ids)).toEqual(
      Array.from({ length: SESSIONS }, (_, client) =>
        Array.from({ length: ORDERS }, (_, order) => `C${client}.${order + 1}`),
      ),
    );
    printFigures(`${SESSIONS} sessions with ${storeName}`, {
      "round trips a second": (SESSIONS * ORDERS) / seconds,
      "the venue's peak resident MB": peakResidentBytes / MB,
    });
  });

  it(`resends ${RESENT} messages in bounded memory, and serves another session meanwhile`, async () => {
    const store = newStore();
    await storeReports(store);
    const venue = new Program(resender!, { store }, ["--expose-gc", "--max-old-space-size=48"]);
    const { port } = await venue.says("listening");
    // Heartbeats of a second would make the quick form depend on how busy the machine is.
    const heartbeatSeconds = isSoak ? 1 : 60;
    const [prober, idler] = [await plainPeer(port, "PROBER", 60), await plainPeer(port, "IDLER", heartbeatSeconds)];
    const beating = setInterval(() => idler.send("0"), 500);
    onTestFinished(() => clearInterval(beating));
    const before = await venue.ask("status");

    const client = new Program(collector!, { port, count: RESENT, heartbeatSeconds });
    const startedAt = performance.now();
    // A probe counts only if the resend had begun before it was sent, and had not ended when it was answered.
    const samples: Note[] = [];
    for (; client.all("done").length === 0; await sleep(isSoak ? 500 : 50)) {
      prober.send("1", `112=${samples.length}`);
      await until("the probe is answered", () =>
        prober.received.some(({ fields }) => fields[112] === `${samples.length}`),
      );
      samples.push(await venue.ask("status"));
      expect(venue.all("trouble"), `after ${samples.at(-1)!.resent} messages`).toEqual([]);
    }
    const endedAt = performance.now();

    expect(await client.says("done")).toMatchObject({ inOrder: RESENT, logons: 1 });
    expect(samples.filter(({ resent }) => resent > 0 && resent < RESENT).length).toBeGreaterThanOrEqual(2);
    const growth = Math.max(...samples.map(({ heldBytes }) => heldBytes)) - before.heldBytes;
    expect(growth).toBeLessThan(MAX_GROWTH);
    const beats = [...idler.received.map(({ at }) => at), endedAt];
    printFigures(`a resend of ${RESENT} with ${storeName}`, {
      seconds: (endedAt - startedAt) / 1000,
      "growth of held memory in MB": growth / MB,
      "peak resident MB": samples.at(-1)!.peakResidentBytes / MB,
      "longest wait for a heartbeat in ms": Math.max(...beats.slice(1).map((at, index) => at - beats[index]!)),
    });
  });
});

describe("a listener", HANG_GUARD, () => {
  const CROWD = isSoak ? 1000 : 100;
  /** With the default budget, and with a tenth of the heap and of the budget. */
  const [HEAP, BUDGET] = isSoak ? [512, undefined] : [51, 6.4 * MB];

  it(`with file stores takes ${CROWD} clients that log on at once`, async () => {
    // The default time-out would make the quick form depend on how busy the machine is.
    const logonTimeoutSeconds = isSoak ? 10 : 120;
    const venue = new Program(crowd!, { role: "venue", store: { folder: newFolder() }, logonTimeoutSeconds });
    const { port } = await venue.says("listening");
    const clients = new Program(crowd!, { role: "client", port, sessions: CROWD, orders: 1, logonTimeoutSeconds });
    const { logons, logonSeconds } = await clients.says("done");
    expect([logons, (await venue.ask("status")).sessions]).toEqual([CROWD, CROWD]);
    printFigures(`${CROWD} logons at once`, { seconds: logonSeconds });
  });

  it.each([
    ["a handler that is slow", "slow", true],
    ["replies that they do not read", "replies", false],
  ])(`stays within a heap of ${HEAP} MB under ten flooding clients and %s`, async (title, handler, reads) => {
    const flags = [`--max-old-space-size=${HEAP}`, "--expose-gc"];
    const venue = new Program(floodVenue!, { handler, maxWaitingBytes: BUDGET }, flags);
    const { port } = await venue.says("listening");
    // Together they offer three times the budget.
    const clients = new Program(flooder!, { port, clients: 10, reads, bytesEach: 0.3 * (BUDGET ?? 64 * MB) });
    let status = await venue.ask("status");
    for (let last = -1; status.bytesIn === 0 || clients.count("done") === 0 || status.bytesIn > last * 1.01;) {
      last = status.bytesIn;
      status = await sleep(1000).then(() => venue.ask("status"));
    }
    expect(status).toMatchObject({ sessions: 10, logons: 10 });
    expect(status.bytesIn).toBeGreaterThan(0.3 * (BUDGET ?? 64 * MB));
    printFigures(`ten flooding clients and ${title}`, {
      "live heap in MB": status.heapBytes / MB,
      "MB read": status.bytesIn / MB,
    });
  });
});
