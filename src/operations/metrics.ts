import type * as PromClient from "prom-client";
import type { Counters } from "../session.js";
import type { Monitored } from "./gateway.js";
import type { GatewayStatus } from "./gateway-session.js";

type Table<Source> = Readonly<Record<string, readonly [help: string, valueOf: (source: Source) => number | boolean]>>;

const seconds = (time: string | undefined): number => (time === undefined ? 0 : Date.parse(time) / 1000);

const GAUGES: Table<GatewayStatus> = {
  healthy: ["1 while the session needs nobody's attention.", ({ healthy }) => healthy],
  ready: ["1 while it is logged on and in step.", ({ state }) => state === "ready"],
  paused: ["1 while it is paused.", ({ state }) => state === "paused"],
  standby: ["1 while another process has it.", ({ standby }) => standby],
  in_schedule: ["1 within a period of its schedule.", ({ inSchedule }) => inSchedule],
  next_inbound: ["The sequence number expected next.", ({ nextInbound }) => nextInbound],
  next_outbound: ["The sequence number to be sent next.", ({ nextOutbound }) => nextOutbound],
  waiting_messages: ["Sends that have no number yet.", ({ waiting }) => waiting],
  undelivered_messages: ["Messages that have arrived and are not handled yet.", ({ undelivered }) => undelivered],
  unconfirmed_messages: ["Outbound numbers that the peer has not shown it has.", ({ unconfirmed }) => unconfirmed],
  last_received_timestamp_seconds: ["When a message last came.", ({ lastReceivedAt }) => seconds(lastReceivedAt)],
  last_sent_timestamp_seconds: ["When a message last went.", ({ lastSentAt }) => seconds(lastSentAt)],
};

const COUNTERS: Table<Counters> = {
  received_messages_total: ["Messages read.", ({ messagesIn }) => messagesIn],
  sent_messages_total: ["Messages written.", ({ messagesOut }) => messagesOut],
  received_bytes_total: ["Bytes read.", ({ bytesIn }) => bytesIn],
  sent_bytes_total: ["Bytes written.", ({ bytesOut }) => bytesOut],
  delivered_messages_total: ["Messages that the application has handled.", ({ delivered }) => delivered],
  resent_messages_total: ["Messages sent again.", ({ resent }) => resent],
  duplicate_messages_total: ["Messages that came twice.", ({ duplicates }) => duplicates],
  invalid_messages_total: ["Inbound messages that were garbled or broke the dictionary.", ({ invalid }) => invalid],
  gaps_total: ["Gaps in the inbound numbers.", ({ gaps }) => gaps],
  logons_total: ["Logons exchanged.", ({ logons }) => logons],
};

/** A `Registry` of `prom-client`, whose types a program without that package would lack. */
export interface MetricsRegistry {
  registerMetric(metric: never): void;
}

/** Adds the sessions' metrics to a registry of `prom-client`, by default its global one. They are read at each scrape. */
export async function registerMetrics(gateway: Monitored, registry?: MetricsRegistry): Promise<void> {
  const { Counter, Gauge, register } = await loadPromClient();
  const described = (name: string, help: string): PromClient.GaugeConfiguration<"session"> & { collect?: never } => ({
    name: `venuec_session_${name}`,
    help,
    labelNames: ["session"],
    registers: [(registry ?? register) as PromClient.Registry],
  });
  for (const [name, [help, valueOf]] of Object.entries(GAUGES)) {
    new Gauge({
      ...described(name, help),
      collect() {
        this.reset();
        for (const status of gateway.status) this.set({ session: status.name }, Number(valueOf(status)));
      },
    });
  }
  for (const [name, [help, valueOf]] of Object.entries(COUNTERS)) {
    new Counter({
      ...described(name, help),
      collect() {
        this.reset();
        for (const session of gateway.sessions) this.inc({ session: session.name }, Number(valueOf(session.counters)));
      },
    });
  }
}

/** By a name that bundlers do not follow, so that an application without the package still builds. */
async function loadPromClient(name = "prom-client"): Promise<typeof PromClient> {
  try {
    return ((await import(/* webpackIgnore: true */ /* @vite-ignore */ name)) as { default: typeof PromClient })
      .default;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw error;
    throw new Error('Metrics need the package "prom-client". Run: npm install prom-client', { cause: error });
  }
}
