import type { Batch, Clock, Connection, Journal, Receiver, Store, Transport } from "venuec/session";
import { frame, show } from "../../support/wire.js";
import { journalLike } from "../support/controlled-store.js";
import type { World } from "./world.js";

type Wire = Awaited<ReturnType<World["network"]["dial"]>>;

/** One run of a process. Once it is dead, its timers, connections and store do nothing more. */
export class Machine {
  isAlive = true;
  /** By how much its time of day is off. */
  skew: number;
  readonly clock: Clock;
  readonly #world: World;
  readonly #wires: Wire[] = [];
  readonly #cleanUps: (() => unknown)[] = [];

  constructor(world: World) {
    const { clock } = (this.#world = world);
    this.skew = world.random(6000) - 3000;
    this.clock = {
      now: () => clock.now() + this.skew,
      elapsed: () => clock.elapsed(),
      after: (delay, callback) => clock.after(delay, () => this.isAlive && callback()),
    };
  }

  /** `isNoticed`: the peer's connection closes, as it does unless the whole machine goes. */
  kill(isNoticed: boolean): void {
    this.isAlive = false;
    for (const wire of this.#wires) (isNoticed ? wire.destroy : wire.lose).call(wire);
    for (const cleanUp of this.#cleanUps) cleanUp();
  }

  sleep(delay: number): Promise<void> {
    return new Promise((resolve) => this.clock.after(delay, resolve));
  }

  get transport(): Transport {
    const { network } = this.#world;
    return {
      dial: async (address) => this.#socket(await (this.isAlive ? network.dial(address) : new Promise<Wire>(() => {}))),
      serve: async (address, accept) => {
        const server = await network.serve(address, (wire) => accept(this.#socket(wire as Wire)));
        this.#cleanUps.push(() => server.close());
        return server;
      },
    };
  }

  /** Commits take time, fail now and then, and may outlive the process without its knowing. */
  store(disk: Store, committed: (batch: Batch) => void): Store {
    const world = this.#world;
    const dawdle = () => this.sleep(world.random(15));
    const commit = (journal: Journal, batch: Batch): void => {
      if (world.isStormy && world.oneIn(40)) throw new Error("The disk is full");
      void journal.commit(batch);
      committed(batch);
    };
    return {
      open: async (id) => {
        const journal = await disk.open(id);
        this.#cleanUps.push(() => journal.close());
        if (world.has.instantStore) return journalLike(journal, { commit: (batch) => commit(journal, batch) });
        return journalLike(journal, {
          commit: (batch) =>
            dawdle()
              .then(() => commit(journal, batch))
              .then(dawdle),
          read: (from, to) => dawdle().then(async () => (await journal.read(from, to)).slice(0, 4)),
        });
      },
    };
  }

  /** As with TCP, a close comes without an error only if the peer read to the end. */
  #socket(wire: Wire): Connection {
    this.#wires.push(wire);
    let [hasEnded, receiver] = [false, undefined as Receiver | undefined];
    const close = (): void => {
      if (hasEnded && !wire.other.isClosed) return void this.clock.after(10, close);
      receiver!.close(wire.unsentBytes === 0 ? undefined : new Error("ECONNRESET"));
    };
    return {
      address: wire.address,
      get unsentBytes() {
        return wire.unsentBytes;
      },
      attach: (next) => wire.attach({ ...(receiver = next), close }),
      write: (bytes) => wire.write(this.#asThePeerTakesIt(bytes)),
      pause: () => wire.pause(),
      resume: () => wire.resume(),
      end: () => ((hasEnded = true), wire.end()),
      destroy: () => wire.destroy(),
    };
  }

  /** A stubborn peer ignores or rejects a ResendRequest, and ignores a reset, or refuses every one. */
  #asThePeerTakesIt(bytes: Uint8Array): Uint8Array {
    const { has, isStormy, oneIn } = this.#world;
    if (!has.stubbornPeers || !isStormy || bytes.length > 200) return bytes;
    const body = show(bytes).replace(/^8=[^|]+\|9=\d+\||\|10=\d+\|$/g, "");
    if (body.startsWith("35=2|") && oneIn(2)) {
      return frame(
        oneIn(2) ? body.replace("35=2", "35=0").replace(/\|7=.*/, "") : body.replace(/\|7=\d+/, ""),
        "FIX.4.4",
      );
    }
    if (!body.includes("|141=Y")) return bytes;
    if (has.deafToResets) return frame(body.replace("|141=Y", ""), "FIX.4.4");
    return oneIn(4) ? new Uint8Array() : bytes;
  }
}
