import type { Socket } from "node:net";
import { type PeerCertificate, TLSSocket } from "node:tls";
import type { Connection, Receiver } from "./transport.js";

/** After this much, a writer waits for the next turn of the event loop, so that it cannot starve reading and timers. */
const BYTES_PER_TURN = 128 * 1024;
/** How long a peer may take to read the last bytes and close its side. */
const LINGER_MILLISECONDS = 2000;

/** A socket that has closed no longer knows its peer. */
export function addressOf({ remoteAddress, remotePort }: Socket): string {
  return remoteAddress === undefined ? "an unknown address" : `${remoteAddress}:${remotePort}`;
}

/** Gathers the writes of one tick into one system call. */
export class SocketConnection implements Connection {
  readonly address: string;
  readonly certificate: PeerCertificate | undefined;
  readonly #socket: Socket;
  #receiver: Receiver | undefined;
  #gathered: Uint8Array[] = [];
  #gatheredBytes = 0;
  #bytesSincePause = 0;
  #error: Error | undefined;
  #closed = false;

  constructor(socket: Socket) {
    this.#socket = socket.setNoDelay(true).setKeepAlive(true, 60_000);
    this.address = addressOf(socket);
    this.certificate = socket instanceof TLSSocket && socket.authorized ? socket.getPeerCertificate() : undefined;
    socket.on("error", (error) => (this.#error = error));
    socket.on("close", () => {
      this.#closed = true;
      this.#receiver?.close(this.#error);
    });
  }

  attach(receiver: Receiver): void {
    if (this.#receiver === undefined) this.#socket.on("data", (chunk: Buffer) => this.#receiver!.data(chunk));
    this.#receiver = receiver;
    if (this.#closed) queueMicrotask(() => receiver.close(this.#error));
  }

  write(bytes: Uint8Array): boolean {
    if (this.#gathered.push(bytes) === 1) process.nextTick(this.flush);
    this.#gatheredBytes += bytes.length;
    const wasFree = this.#bytesSincePause < BYTES_PER_TURN;
    this.#bytesSincePause += bytes.length;
    if (this.#bytesSincePause < BYTES_PER_TURN) return true;
    if (wasFree) setImmediate(this.#drainWhenSent);
    return false;
  }

  pause(): void {
    this.#socket.pause();
  }

  resume(): void {
    this.#socket.resume();
  }

  end(): void {
    if (this.#closed) return;
    this.flush();
    // Reading goes on: closing with unread input would reset the connection, and the peer could lose the last message.
    this.#socket.end().resume();
    const linger = setTimeout(() => this.#socket.destroy(), LINGER_MILLISECONDS);
    this.#socket.once("close", () => clearTimeout(linger));
  }

  destroy(): void {
    this.flush();
    this.#socket.destroy();
  }

  readonly flush = (): void => {
    const gathered = this.#gathered;
    if (gathered.length === 0) return;
    const bytes = gathered.length === 1 ? gathered[0]! : Buffer.concat(gathered, this.#gatheredBytes);
    this.#gathered = [];
    this.#gatheredBytes = 0;
    if (this.#socket.writable) this.#socket.write(bytes);
  };

  readonly #drainWhenSent = (): void => {
    if (this.#socket.writableNeedDrain) this.#socket.once("drain", () => setImmediate(this.#drainWhenSent));
    else if (this.#socket.writable) {
      this.#bytesSincePause = 0;
      this.#receiver?.drain();
    }
  };
}
