import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { scratchFolders } from "../support/environment.js";
import { until } from "../support/until.js";
import { frame } from "../support/wire.js";
import { describeEachStore, isSoak, printFigures } from "./support/form.js";
import { plainPeer, timestamp } from "./support/plain-peer.js";
import { type Note, Program, bundle } from "./support/programs.js";
import { type StoreSpec, storeOf } from "./support/store-spec.js";

const MB = 1024 * 1024;
const [SESSIONS, ORDERS] = isSoak ? [500, 20] : [50, 5];
/** Either way the messages are several times what the venue may hold. */
const [RESENT, TEXT] = isSoak ? [1_000_000, "x".repeat(150)] : [50_000, "x".repeat(1000)];
const MAX_GROWTH = 12 * MB;

const folder = scratchFolders()();
const [crowd, resender, collector] = await Promise.all(
  ["crowd", "resender", "collector"].map((name) => bundle(name, folder)),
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
