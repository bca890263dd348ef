// One end of a session under load. It tells the test of every send that ends and of every message that it is given.
import { setTimeout as sleep } from "node:timers/promises";
import { ExecutionReport, NewOrderSingle, venue } from "generated:/index.ts";
import { type Session, connect, listen } from "venuec/session";
import { Random } from "../../support/random.js";
import { storeOf } from "../support/store-spec.js";
import { task, tell } from "./parent.js";

const Outgoing = task.role === "client" ? NewOrderSingle : ExecutionReport;
const store = storeOf(task.store);
const random = new Random(task.seed);
let [count, unsettled, isStopped] = [0, 0, false];

process.on("message", async () => {
  isStopped = true;
  while (unsettled > 0) await sleep(5);
  tell("stopped");
});

async function send(session: Session) {
  const id = `${task.name}.${++count}`;
  unsettled++;
  try {
    tell("sent", {
      id,
      seqNum: await session.send(new Outgoing({ clOrdId: id, text: "x".repeat(1 + (count % 300)) })),
    });
  } catch (error) {
    tell("unsent", { id, code: (error as { code?: string }).code });
  }
  unsettled--;
}

async function trade(session: Session) {
  tell("opened", { at: Number(process.hrtime.bigint() / 1000n) });
  session.onMessage(({ clOrdId, header }) => {
    const handle = () => tell("got", { id: clOrdId, seqNum: header.msgSeqNum });
    // Some handlers take a while, so that a kill also finds messages that have been read but not handled.
    return random.below(20) === 0 ? sleep(2).then(handle) : handle();
  });
  for (; session.state !== "closed" && !isStopped; await sleep(3)) {
    for (let burst = 1 + random.below(10); burst > 0 && unsettled < 100; burst--) void send(session);
  }
  tell("closed", { code: ((await session.closed) as { code?: string } | undefined)?.code });
}

const onEvent = (event: { type: string; error?: Error }) =>
  tell("event", { event: event.type, text: event.error?.message });

tell("started");
if (task.role === "venue") {
  const { port } = await listen(venue, {
    port: 0,
    senderCompId: "VENUE",
    peers: { ME: {} },
    store,
    onEvent,
    onSession: trade,
  });
  tell("listening", { port });
} else {
  const reconnect = { delaySeconds: 0.02, maxDelaySeconds: 0.1, fromStart: true };
  const options = {
    host: "127.0.0.1",
    port: task.port,
    senderCompId: "ME",
    targetCompId: "VENUE",
    store,
    reconnect,
    // Short, so that a paused peer is soon given up.
    heartbeatSeconds: 2,
    logonTimeoutSeconds: 4,
    onEvent,
  };
  for (; ; await sleep(100))
    await connect(venue, options).then(trade, (error) => tell("failed", { text: error.message }));
}
