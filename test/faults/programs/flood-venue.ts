// A listener with the default store, whose handler is slower than its clients or answers them without awaiting.
import { setTimeout as sleep } from "node:timers/promises";
import { ExecutionReport, venue } from "generated:/index.ts";
import { listen } from "venuec/session";
import { task, tell } from "./parent.js";

const listener = await listen(venue, {
  port: 0,
  senderCompId: "VENUE",
  authenticate: () => true,
  maxWaitingBytes: task.maxWaitingBytes,
  onSession: (session) =>
    session.onMessage(({ clOrdId }) =>
      task.handler === "slow" ? sleep(50) : void session.send(new ExecutionReport({ clOrdId })).catch(() => {}),
    ),
});
tell("listening", { port: listener.port });

process.on("message", () => {
  const { sessions } = listener;
  const total = (counter: "bytesIn" | "logons") => sessions.reduce((sum, { counters }) => sum + counters[counter], 0);
  gc!();
  tell("status", {
    sessions: sessions.length,
    logons: total("logons"),
    bytesIn: total("bytesIn"),
    heapBytes: process.memoryUsage().heapUsed,
  });
});
