// A client that has missed everything, and expects the reports 1, 2, 3 and so on.
import { venue } from "generated:/index.ts";
import { connect, memoryStore } from "venuec/session";
import { task, tell } from "./parent.js";

const session = await connect(venue, {
  host: "127.0.0.1",
  port: task.port,
  senderCompId: "ME",
  targetCompId: "VENUE",
  heartbeatSeconds: task.heartbeatSeconds,
  logonTimeoutSeconds: 120,
  reconnect: false,
  store: memoryStore(),
});
let inOrder = 0;
for await (const { clOrdId } of session) {
  if (clOrdId !== String(inOrder + 1) || ++inOrder === task.count) break;
}
tell("done", { inOrder, logons: session.counters.logons });
