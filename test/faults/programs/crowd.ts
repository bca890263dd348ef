// Many sessions in one process, on one store. Each client awaits the reports for its own orders.
import { ExecutionReport, NewOrderSingle, venue } from "generated:/index.ts";
import { connect, listen } from "venuec/session";
import { storeOf } from "../support/store-spec.js";
import { task, tell } from "./parent.js";

const shared = { store: task.store && storeOf(task.store), logonTimeoutSeconds: task.logonTimeoutSeconds ?? 120 };
const peakResidentBytes = () => 1024 * process.resourceUsage().maxRSS;

async function serve() {
  const listener = await listen(venue, {
    ...shared,
    port: 0,
    senderCompId: "VENUE",
    authenticate: () => true,
    onSession: (session) => session.on(NewOrderSingle, ({ clOrdId }) => session.send(new ExecutionReport({ clOrdId }))),
  });
  tell("listening", { port: listener.port });
  process.on("message", () =>
    tell("status", { sessions: listener.sessions.length, peakResidentBytes: peakResidentBytes() }),
  );
}

async function trade() {
  const names = Array.from({ length: task.sessions }, (_, index) => `C${index}`);
  const address = { host: "127.0.0.1", port: task.port, targetCompId: "VENUE" };
  const dialledAt = performance.now();
  const sessions = await Promise.all(
    names.map((senderCompId) => connect(venue, { ...shared, ...address, senderCompId })),
  );
  const startedAt = performance.now();
  const reports = await Promise.all(
    sessions.map(async (session) => {
      const ids: string[] = [];
      for (let order = 1; order <= task.orders; order++) {
        const message = new NewOrderSingle({ clOrdId: `${session.id.senderCompId}.${order}` });
        ids.push((await session.request(message, ExecutionReport, { timeoutSeconds: 120 })).clOrdId);
      }
      return ids;
    }),
  );
  const seconds = (performance.now() - startedAt) / 1000;
  const logons = sessions.reduce((sum, { counters }) => sum + counters.logons, 0);
  for (const ids of reports) tell("reports", { ids });
  tell("done", {
    logons,
    logonSeconds: (startedAt - dialledAt) / 1000,
    seconds,
    peakResidentBytes: peakResidentBytes(),
  });
}

await (task.role === "venue" ? serve() : trade());
