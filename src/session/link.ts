import type { Framed, Framer } from "../fix/read/framer.js";
import type { Core } from "./core.js";
import { SessionError, asError } from "../net/errors.js";
import { Outlet } from "./outlet.js";
import { failureLogout } from "./rejections.js";
import type { Connection } from "../net/transport.js";

/** In a long read, replies go out after this many frames, so that the peer works on them while this side reads on. */
const FRAMES_PER_FLUSH = 32;

/** Takes the frames of a connection: first the handshake, then the conversation. */
export interface Stage {
  /** The frames that follow come from one read. */
  noteData?(): void;
  receive(frame: Framed): void;
  /** What it may mean that the peer closes the connection now. */
  readonly closingHint?: string;
  stop(): void;
}

/** One connection of a session, from its first byte to its end. */
export class Link {
  readonly connection: Connection;
  readonly outlet: Outlet;
  /** Resolves, when the connection is over, with the reason. */
  readonly ended: Promise<Error>;
  /** Set once the link is ending: nothing more is read. */
  reason: Error | undefined;
  readonly #core: Core;
  readonly #framer: Framer;
  #stage: Stage | undefined;
  #expectedReason: Error | undefined;
  #cancelTimeout: (() => void) | undefined;
  #onEnd: ((reason: Error) => void) | undefined;

  constructor(core: Core, connection: Connection, framer: Framer, onEnd: (reason: Error) => void) {
    this.#core = core;
    this.#framer = framer;
    this.connection = connection;
    this.outlet = new Outlet(core, connection, (error) => this.drop(error));
    this.ended = new Promise((resolve) => {
      this.#onEnd = (reason) => {
        onEnd(reason);
        resolve(reason);
      };
    });
    connection.attach({
      data: (chunk) => {
        if (this.reason === undefined) this.receive(this.#framer.push(chunk));
      },
      drain: () => this.outlet.noteDrain(),
      close: (cause) => {
        const text = cause?.message.trim() ?? "The connection was closed";
        this.#end(disconnection(text + (this.#stage?.closingHint ?? ""), cause));
      },
    });
  }

  enter(stage: Stage): void {
    this.#stage?.stop();
    this.#stage = stage;
    this.#cancelTimeout?.();
    if (this.reason !== undefined) stage.stop();
  }

  receive(frames: readonly Framed[]): void {
    const core = this.#core;
    this.#stage?.noteData?.();
    let count = 0;
    for (const frame of frames) {
      if (this.reason !== undefined) break;
      if (frame.ok) {
        core.counters.messagesIn++;
        core.counters.bytesIn += frame.bytes.length;
        core.log("in", frame.bytes);
      }
      try {
        this.#stage!.receive(frame);
      } catch (error) {
        // Such as a Logon hook that throws. It ends this connection, and not the process with all its sessions.
        this.drop(asError(error));
      }
      if (++count % FRAMES_PER_FLUSH === 0) {
        core.ledger.commitEarly();
        this.connection.flush?.();
      }
    }
    core.ledger.noteInboundProgress();
  }

  /** Drops the connection unless the stage changes, or the link ends, before then. */
  dropAfter(delay: number, reason: Error): void {
    this.#cancelTimeout?.();
    if (this.#onEnd !== undefined) this.#cancelTimeout = this.#core.clock.after(delay, () => this.drop(reason));
  }

  /** Our Logout is out: however the connection now ends, this is why. */
  expectEnd(reason: Error): void {
    this.#expectedReason = reason;
    this.dropAfter(this.#core.settings.logoutTimeout, reason);
  }

  /** Says why in a Logout, and closes without waiting for an answer. */
  fail(text: string): void {
    if (this.reason === undefined) this.outlet.send(failureLogout(this.#core.profile, text));
    this.close(disconnection(text));
  }

  /** Closes once what has been sent has gone. */
  close(reason: Error): void {
    if (this.reason !== undefined) return;
    this.reason = reason;
    this.#stage?.stop();
    this.dropAfter(this.#core.settings.logoutTimeout, reason);
    this.outlet.afterResend(() => {
      void this.#core.ledger.settled().then(() => {
        this.connection.end();
        this.#end(reason);
      });
    });
  }

  drop(reason: Error): void {
    if (this.#onEnd === undefined) return;
    this.#end(reason);
    this.connection.destroy();
  }

  #end(reason: Error): void {
    const onEnd = this.#onEnd;
    this.#onEnd = undefined;
    this.#cancelTimeout?.();
    this.#stage?.stop();
    this.outlet.close();
    onEnd?.((this.reason ??= this.#expectedReason ?? reason));
  }
}

export function disconnection(text: string, cause?: Error): SessionError {
  return new SessionError("disconnected", text, cause && { cause });
}
