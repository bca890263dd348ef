import { Socket } from "node:net";
import type { Duplex } from "node:stream";
import { type PeerCertificate, TLSSocket } from "node:tls";
import { Queue } from "./queue.js";
import { bytesInSendBuffer } from "./send-buffers.js";
import type { Connection, Receiver } from "./transport.js";

/** After this much, a writer waits for the next turn of the event loop, so that it cannot starve reading and timers. */
const BYTES_PER_TURN = 128 * 1024;
/** A socket counts a write as unsent until all of it has gone, so small ones show a slow reader's progress. */
const PIECE_BYTES = 64 * 1024;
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
  readonly isVerified: boolean;
  readonly #socket: Duplex;
  #receiver: Receiver | undefined;
  #gathered: Uint8Array[] = [];
  #gatheredBytes = 0;
  /** What waits for the socket to drain. */
  readonly #held = new Queue<Uint8Array>();
  #heldBytes = 0;
  #bytesSincePause = 0;
  #error: Error | undefined;
  #closed = false;

  constructor(socket: Duplex, address: string) {
    this.#socket = socket instanceof Socket ? socket.setNoDelay(true).setKeepAlive(true, 60_000) : socket;
    this.address = address;
    const certificate = socket instanceof TLSSocket ? socket.getPeerCertificate() : undefined;
    // Node gives an empty object where the peer presented none.
    this.certificate = certificate?.raw === undefined ? undefined : certificate;
    this.isVerified = socket instanceof TLSSocket && socket.authorized;
    // A stream of the application's own might otherwise stay half open.
    socket.allowHalfOpen = false;
    socket.on("error", (error) => (this.#error = error));
    socket.on("drain", () => this.#handOver(false));
    socket.on("close", () => {
      this.#closed = true;
      this.#receiver?.close(this.#error);
    });
  }

  get unsentBytes(): number {
    const socket = this.#socket;
    const inSystem = socket instanceof Socket && socket.writableLength > 0 ? bytesInSendBuffer(socket) : 0;
    return this.#gatheredBytes + this.#heldBytes + socket.writableLength + inSystem;
  }

  attach(receiver: Receiver): void {
    if (this.#receiver === undefined) this.#socket.on("data", (chunk: Buffer) => this.#receiver!.data(chunk)).resume();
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

  end(mustBeRead = false): void {
    if (this.#closed) return;
    if (mustBeRead) this.#socket.once("end", this.#noteEarlyEnd).cork();
    this.flush();
    this.#handOver(true);
    // Reading goes on: closing with unread input would reset the connection, and the peer could lose the last message.
    this.#socket.resume();
    // The second turn comes after a poll of the socket, which shows an end that is right behind the peer's last bytes.
    if (mustBeRead) setImmediate(() => setImmediate(this.#endLast));
    else this.#socket.end();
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
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      this.#held.push(bytes.length <= PIECE_BYTES ? bytes : bytes.subarray(at, at + PIECE_BYTES));
    }
    this.#heldBytes += bytes.length;
    this.#handOver(false);
  };

  readonly #endLast = (): void => {
    this.#socket.off("end", this.#noteEarlyEnd).end();
  };

  readonly #noteEarlyEnd = (): void => {
    this.#error ??= new Error("The peer closed the connection without awaiting the answer");
  };

  #handOver(all: boolean): void {
    while (this.#held.length > 0 && (all || this.#socket.writableLength === 0 || !this.#socket.writableNeedDrain)) {
      const piece = this.#held.shift()!;
      this.#heldBytes -= piece.length;
      if (this.#socket.writable) this.#socket.write(piece);
    }
  }

  readonly #drainWhenSent = (): void => {
    if (this.#socket.writableNeedDrain) this.#socket.once("drain", () => setImmediate(this.#drainWhenSent));
    else if (this.#socket.writable) {
      this.#bytesSincePause = 0;
      this.#receiver?.drain();
    }
  };
}
