import type { Framed, Framer } from "../../fix/read/framer.js";
import type { Settings } from "../setup/settings.js";
import type { Connection } from "../../net/transport.js";

/** Most bytes buffered before a Logon. */
const MAX_BYTES_BEFORE_LOGON = 64 * 1024;

export interface PendingOwner {
  /** The first frame has come. */
  received(first: Framed): void;
  /** The connection was dropped or lost before it reached a session. */
  dismissed(text: string): void;
}

/** A connection that has not logged on, and that gets little time and memory to do so. */
export class PendingLogon {
  readonly connection: Connection;
  readonly framer: Framer;
  readonly following: Framed[] = [];
  readonly #owner: PendingOwner;
  readonly #gone = new AbortController();
  readonly #cancelTimeout: () => void;
  #bytes = 0;
  #hasFirstMessage = false;

  constructor({ profile, clock, logonTimeout }: Settings, connection: Connection, owner: PendingOwner) {
    this.connection = connection;
    this.framer = profile.newFramer();
    this.#owner = owner;
    this.#cancelTimeout = clock.after(logonTimeout, () =>
      this.dismiss(`No logon within ${logonTimeout / 1000} seconds`),
    );
    connection.attach({
      data: (chunk) => this.#receive(chunk),
      drain() {},
      close: () => this.dismiss("The connection was closed before logon"),
    });
  }

  get gone(): AbortSignal {
    return this.#gone.signal;
  }

  /** Ends the connection, after `finalMessage` if there is one. */
  dismiss(text: string, finalMessage?: Uint8Array): void {
    if (this.gone.aborted) return;
    this.#gone.abort(new Error(text));
    this.#cancelTimeout();
    if (finalMessage === undefined) this.connection.destroy();
    else {
      this.connection.write(finalMessage);
      this.connection.end();
    }
    this.#owner.dismissed(text);
  }

  /** The connection now belongs to a session. */
  admit(): void {
    this.#cancelTimeout();
    this.connection.resume();
  }

  #receive(chunk: Uint8Array): void {
    if (this.gone.aborted) return;
    this.#bytes += chunk.length;
    this.following.push(...this.framer.push(chunk));
    if (!this.#hasFirstMessage && this.following.length > 0) {
      const first = this.following.shift()!;
      this.#hasFirstMessage = !first.ok || first.bytes.length <= MAX_BYTES_BEFORE_LOGON;
      if (this.#hasFirstMessage) this.#owner.received(first);
    }
    if (this.#bytes <= MAX_BYTES_BEFORE_LOGON) return;
    if (this.#hasFirstMessage) this.connection.pause();
    else this.dismiss(`No Logon in the first ${MAX_BYTES_BEFORE_LOGON} bytes`);
  }
}
