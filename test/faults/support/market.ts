import { expect, onTestFinished } from "vitest";
import { startRelay } from "../../support/relay.js";
import { until } from "../../support/until.js";
import { WireRecord, audit } from "./audit.js";
import { Program } from "./programs.js";
import type { StoreSpec } from "./store-spec.js";
import { fieldReader } from "./wire-fields.js";

export type Role = "client" | "venue";

const ROLES = ["client", "venue"] as const;
const peerOf = (role: Role): Role => (role === "client" ? "venue" : "client");

/** Processes that play the two ends of one session, both sending all the time, with a tap on the wire between them. */
export class Market {
  readonly #path: string;
  readonly #stores: Record<Role, StoreSpec>;
  readonly #traders: Record<Role, Program[]> = { client: [], venue: [] };
  readonly #wire = { client: new WireRecord(), venue: new WireRecord() };
  #seed = 0;
  #port = 0;
  #calls = 0;

  private constructor(path: string, stores: Record<Role, StoreSpec>) {
    this.#path = path;
    this.#stores = stores;
  }

  static async open(path: string, stores: Record<Role, StoreSpec>, seed = 1): Promise<Market> {
    const market = new Market(path, stores);
    const reader = (role: Role) => fieldReader((fields) => market.#wire[role].see(fields));
    const relay = await startRelay(
      () => market.#nextVenuePort(),
      () => ({ fromCaller: reader("client"), toCaller: reader("venue") }),
    );
    onTestFinished(relay.close);
    market.#seed = seed;
    market.#port = relay.port;
    return market;
  }

  start(role: Role, store = this.#stores[role]): Program {
    const name = `${role}${this.#traders[role].length + 1}`;
    const trader = new Program(this.#path, { role, name, port: this.#port, store, seed: this.#seed++ });
    this.#traders[role].push(trader);
    return trader;
  }

  /** Resolves when these processes have each sent and received `count` more. */
  async flows(traders: Program[], count = 100): Promise<void> {
    const waits = traders.flatMap((trader) =>
      ["sent", "got"].map((type) => trader.says(type, trader.count(type) + count)),
    );
    await Promise.all(waits);
  }

  /** Stops the sending, lets all arrive, and checks every promise in both directions. */
  async closeAndAudit() {
    await Promise.all(ROLES.flatMap((role) => this.#living(role)).map((trader) => trader.ask("stopped")));
    const highest = (role: Role, type: string) =>
      Math.max(...this.#traders[role].map(({ notes }) => notes.findLast((note) => note.type === type)?.seqNum ?? 0));
    await until("all has arrived", () => ROLES.every((role) => highest(peerOf(role), "got") >= highest(role, "sent")));
    const totals = { "sends resolved": 0, "resent on the wire": 0, "given to a handler again": 0 };
    for (const role of ROLES) {
      const [senders, receivers] = [role, peerOf(role)].map((end) => this.#traders[end].map(({ notes }) => notes));
      const { faults, resolved, repeated } = audit(senders!, receivers!);
      expect([...this.#wire[role].faults, ...faults].slice(0, 10), `from the ${role}`).toEqual([]);
      expect(resolved).toBeGreaterThan(0);
      totals["sends resolved"] += resolved;
      totals["resent on the wire"] += this.#wire[role].resent;
      totals["given to a handler again"] += repeated;
    }
    return totals;
  }

  #living(role: Role): Program[] {
    return this.#traders[role].filter(({ process }) => process.signalCode === null);
  }

  #nextVenuePort(): number | undefined {
    const ports = this.#living("venue").flatMap(
      ({ notes }) => notes.find(({ type }) => type === "listening")?.port ?? [],
    );
    return ports[this.#calls++ % ports.length];
  }
}
