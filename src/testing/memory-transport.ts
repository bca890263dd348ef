import { type Clock, systemClock } from "../net/clock.js";
import { Queue } from "../net/queue.js";
import type { Connection, DialAddress, ServeAddress, Server, Transport } from "../net/transport.js";
import { MemoryConnection } from "./memory-connection.js";

const FIRST_FREE_PORT = 49_152;

/** A network in memory. Only ports count: hosts and `tls` are passed over, and no socket is opened. */
export class MemoryTransport implements Transport {
  readonly clock: Clock;
  /** Both ends of each open connection. */
  readonly connections = new Set<MemoryConnection>();
  /** The port of each attempt to connect, and the clock's `elapsed` at that moment. */
  readonly dialled: { readonly port: number; readonly at: number }[] = [];
  /** The milliseconds that a write takes to arrive. Without it, bytes arrive while the clock stands. */
  latency: (() => number) | undefined;
  /** Gives the pieces in which a write arrives. */
  split = (bytes: Uint8Array): readonly Uint8Array[] => [bytes];
  readonly #servers = new Map<number, (connection: MemoryConnection) => void>();
  #nextPort = FIRST_FREE_PORT;

  constructor(clock: Clock = systemClock) {
    this.clock = clock;
  }

  async dial({ port }: Pick<DialAddress, "port">, signal?: AbortSignal): Promise<MemoryConnection> {
    signal?.throwIfAborted();
    this.dialled.push({ port, at: this.clock.elapsed() });
    const accept = this.#servers.get(port);
    if (accept === undefined)
      throw Object.assign(new Error(`Nothing listens on port ${port}`), { code: "ECONNREFUSED" });
    const [near, far] = [this.#newEnd(port), this.#newEnd(this.#freePort())];
    [near.other, far.other] = [far, near];
    accept(far);
    return near;
  }

  async serve(address: Pick<ServeAddress, "port">, accept: (connection: Connection) => void): Promise<Server> {
    const port = address.port || this.#freePort();
    if (this.#servers.has(port)) throw Object.assign(new Error(`Port ${port} is in use`), { code: "EADDRINUSE" });
    const accepted = new WeakSet<Connection>();
    const admit = (connection: Connection): void => {
      accepted.add(connection);
      accept(connection);
    };
    this.#servers.set(port, admit);
    const close = async (): Promise<void> => {
      if (this.#servers.get(port) === admit) this.#servers.delete(port);
      for (const connection of this.connections) if (accepted.has(connection)) connection.destroy();
    };
    return { port, close };
  }

  /** Breaks every connection, and loses what was on its way. */
  cut(): void {
    for (const connection of this.connections) connection.lose();
  }

  #freePort(): number {
    while (this.#servers.has(this.#nextPort)) this.#nextPort++;
    return this.#nextPort++;
  }

  #newEnd(peerPort: number): MemoryConnection {
    // Each delay releases the oldest write, so none overtakes another.
    const onTheWay = new Queue<() => void>();
    const arriveNext = (): void => onTheWay.shift()!();
    const connection = new MemoryConnection(`memory:${peerPort}`, {
      split: (bytes) => this.split(bytes),
      closed: (end) => this.connections.delete(end),
      carry: (arrive) => {
        onTheWay.push(arrive);
        if (this.latency === undefined) queueMicrotask(arriveNext);
        else this.clock.after(this.latency(), arriveNext);
      },
    });
    this.connections.add(connection);
    return connection;
  }
}
