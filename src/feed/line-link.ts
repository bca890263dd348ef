import { latin1Text } from "../text/ascii.js";
import type { Sender } from "../fix/policy.js";
import { type Clock, systemClock } from "../net/clock.js";
import { SessionError } from "../net/errors.js";
import { observe } from "../net/observe.js";
import { tcp } from "../net/tcp.js";
import type { Connection, Transport } from "../net/transport.js";
import { type LineBudget, MAX_LOGIN_LINE_LENGTH } from "./line-budget.js";
import type { FeedOptions } from "./options.js";
import { type FeedProtocol, bytesOfLine } from "./protocol.js";

/** The options with their defaults. Times are in milliseconds. */
export interface FeedSettings {
  readonly protocol: FeedProtocol;
  readonly role: Sender;
  readonly heartbeat: number;
  readonly timeout: number;
  readonly maxLineLength: number;
  readonly log: FeedOptions["log"];
  readonly clock: Clock;
  readonly transport: Transport;
}

export function feedSettings(protocol: FeedProtocol, role: Sender, options: FeedOptions): FeedSettings {
  return {
    protocol,
    role,
    heartbeat: 1000 * (options.heartbeatSeconds ?? protocol.rules.heartbeatSeconds),
    timeout: 1000 * (options.timeoutSeconds ?? protocol.rules.timeoutSeconds),
    maxLineLength: options.maxLineLength ?? 1024 * 1024,
    log: options.log,
    clock: options.clock ?? systemClock,
    transport: options.transport ?? tcp,
  };
}

export interface LineOwner {
  line(line: string): void;
  drain?(): void;
  /** At a venue: whether the client has yet to log in. */
  isStranger?(): boolean;
  readonly budget?: LineBudget;
}

/** One connection of a feed: whole lines, heartbeats and the time-out. A line that a cut leaves unfinished is dropped. */
export class LineLink {
  /** Resolves with the reason, once the connection has closed. */
  readonly ended: Promise<Error>;
  readonly #settings: FeedSettings;
  readonly #connection: Connection;
  readonly #owner: LineOwner;
  #reason: Error | undefined;
  #unfinished = "";
  #isPaused = false;
  #heardAt: number;
  #spokeAt = 0;
  #cancelWatch: (() => void) | undefined;
  #cancelBeat: (() => void) | undefined;

  constructor(settings: FeedSettings, connection: Connection, owner: LineOwner) {
    [this.#settings, this.#connection, this.#owner] = [settings, connection, owner];
    this.#heardAt = settings.clock.elapsed();
    this.#watch();
    this.ended = new Promise((resolve) =>
      connection.attach({
        data: (chunk) => this.#receive(chunk),
        drain: () => owner.drain?.(),
        close: (cause) => resolve(this.#stop(new SessionError("disconnected", "The connection was closed", { cause }))),
      }),
    );
  }

  get isOpen(): boolean {
    return this.#reason === undefined;
  }

  /** `false` asks the writer to wait for `drain`. */
  send(line: string): boolean {
    if (!this.isOpen) return false;
    this.#spokeAt = this.#settings.clock.elapsed();
    this.#log("out", line);
    return this.#connection.write(bytesOfLine(line));
  }

  /** From now on a heartbeat fills each silence of ours. */
  keepAlive(): void {
    const { clock, heartbeat, protocol, role } = this.#settings;
    if (!this.isOpen) return;
    if (clock.elapsed() - this.#spokeAt >= heartbeat) this.send(protocol.compose(protocol.rules.heartbeats[role]));
    this.#cancelBeat = clock.after(this.#spokeAt + heartbeat - clock.elapsed(), () => this.keepAlive());
  }

  /** While nothing is read, the peer's silence proves nothing. */
  setPaused(isPaused: boolean): void {
    if (isPaused === this.#isPaused || !this.isOpen) return;
    this.#isPaused = isPaused;
    this.#heardAt = this.#settings.clock.elapsed();
    if (isPaused) this.#connection.pause();
    else this.#connection.resume();
  }

  /** Closes once what was sent has gone. */
  end(reason: Error): void {
    this.#stop(reason);
    this.#connection.end();
  }

  drop(reason: Error): void {
    this.#stop(reason);
    this.#connection.destroy();
  }

  #stop(reason: Error): Error {
    this.#cancelWatch?.();
    this.#cancelBeat?.();
    this.#hold("");
    return (this.#reason ??= reason);
  }

  #watch(): void {
    const { clock, timeout } = this.#settings;
    const left = this.#isPaused ? timeout : this.#heardAt + timeout - clock.elapsed();
    if (left > 0) this.#cancelWatch = clock.after(left, () => this.#watch());
    else this.drop(new SessionError("timeout", `Nothing came for ${timeout / 1000} seconds`));
  }

  #receive(chunk: Uint8Array): void {
    if (!this.isOpen) return;
    const lines = latin1Text(chunk).split("\n");
    lines[0] = this.#unfinished + lines[0];
    const unfinished = lines.pop()!;
    for (const line of lines) {
      if (!this.#admits(line)) return;
      this.#heardAt = this.#settings.clock.elapsed();
      this.#log("in", line);
      this.#owner.line(line);
    }
    if (!this.#admits(unfinished) || this.#hold(unfinished)) return;
    this.drop(new SessionError("limit", `Unfinished lines are past maxWaitingBytes (${this.#owner.budget!.limit})`));
  }

  /** Drops the connection for a line that is too long. */
  #admits(line: string): boolean {
    const { maxLineLength } = this.#settings;
    if (line.length > maxLineLength) {
      this.drop(new SessionError("limit", `A line is longer than maxLineLength (${maxLineLength})`));
    } else if (line.length > MAX_LOGIN_LINE_LENGTH && this.#owner.isStranger?.()) {
      this.drop(new SessionError("limit", `A line before the login is longer than ${MAX_LOGIN_LINE_LENGTH} bytes`));
    }
    return this.isOpen;
  }

  #hold(unfinished: string): boolean {
    const change = unfinished.length - this.#unfinished.length;
    this.#unfinished = unfinished;
    // So that those who have used the budget up cannot cost a client its heartbeats.
    return (this.#owner.budget?.allows(change) ?? true) || unfinished.length <= MAX_LOGIN_LINE_LENGTH;
  }

  #log(direction: "in" | "out", line: string): void {
    const { log, protocol, role } = this.#settings;
    const from = (direction === "out") === (role === "client") ? "client" : "venue";
    if (log !== undefined) observe(log, { direction, text: protocol.masked(line, from), session: undefined });
  }
}
