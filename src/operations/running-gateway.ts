import type { Sender } from "../fix/policy.js";
import type { Venue } from "../fix/venue.js";
import { didYouMean } from "../text/suggest.js";
import { listOf, quoteValue } from "../text/wording.js";
import type { Entry } from "./file/entries.js";
import type { SessionsFile } from "./file/sessions-file.js";
import type { GatewaySession, GatewayStatus } from "./gateway-session.js";
import { type Member, type RunningEntry, type Surroundings, allOpened } from "./running-entry.js";
import { runningInitiator } from "./running-initiator.js";
import { RunningListener } from "./running-listener.js";

const MOST_NAMES_SHOWN = 20;

/** The entries that run, by name. It is the public `Gateway`, without the types of its venues. */
export class RunningGateway {
  readonly closed: Promise<void>;
  readonly #file: SessionsFile;
  readonly #surroundings: Surroundings;
  readonly #running = new Map<string, RunningEntry>();
  /** Opening, adding, removing and closing take turns. */
  #turn: Promise<unknown> = Promise.resolve();
  #close!: (closing: Promise<void>) => void;
  #isClosing = false;
  /** Runs once the sessions are closed. */
  onClose: (() => Promise<void>) | undefined;

  constructor(file: SessionsFile, surroundings: Surroundings) {
    this.#file = file;
    this.#surroundings = surroundings;
    this.closed = new Promise((resolve) => (this.#close = resolve));
  }

  get members(): Member[] {
    return [...this.#running.values()].flatMap(({ members }) => members);
  }

  get sessions(): GatewaySession[] {
    return this.members.map(({ session }) => session);
  }

  get status(): GatewayStatus[] {
    return this.sessions.map(({ status }) => status);
  }

  get healthy(): boolean {
    return !this.#isClosing && this.status.every(({ healthy }) => healthy);
  }

  /** A session by its name, or all of a listener's. */
  named(name: string): readonly Member[] {
    const running = this.#running.get(name.split("/")[0]!);
    const members = running?.members.filter(({ session }) => name === running.entry.name || session.name === name);
    if (members !== undefined && (members.length > 0 || name === running!.entry.name)) return members;
    throw unknown(name, this.sessions);
  }

  /** A listener's name will do for its only session. */
  member(name: string): Member {
    const members = this.named(name);
    if (members.length === 1) return members[0]!;
    throw new RangeError(
      `${quoteValue(name)} is a listener. Name one of its sessions, as in ${quoteValue(members[0]?.session.name ?? `${name}/<CompID>`)}.`,
    );
  }

  session(name: string, venue?: Venue, as: Sender = "client"): GatewaySession {
    const { session } = this.member(name);
    if (venue === undefined || (venue === session.venue && as === session.role)) return session;
    throw new TypeError(`${name} is the ${session.role} of "${session.venue.id}", not the ${as} of "${venue.id}".`);
  }

  address(name: string): { host: string; port: number } {
    return this.#listener(name).address;
  }

  /** All of them or none. No initiator dials before every store and port is taken. */
  open(entries: readonly Entry[]): Promise<void> {
    return this.#inTurn(() => this.#open(entries));
  }

  add(name: string, settings?: object): Promise<void> {
    return this.#inTurn(async () => {
      const [listener, compId] = peerOf(name);
      const entries = [...this.#running.values()].map(({ entry }) => entry);
      if (compId === undefined) return this.#open([this.#file.readOne(name, settings, entries)]);
      const running = this.#listener(listener);
      if (running.members.some(({ session }) => session.name === name))
        throw new RangeError(`${name} is open already.`);
      await running.addPeer(compId, this.#file.readPeer(listener, compId, settings));
    });
  }

  remove(name: string): Promise<void> {
    return this.#inTurn(async () => {
      const [listener, compId] = peerOf(name);
      const [first] = this.named(name);
      if (compId !== undefined) return this.#listener(listener).removePeer(first!.session.id.targetCompId);
      await this.#running.get(name)!.close();
      this.#running.delete(name);
    });
  }

  close(): Promise<void> {
    if (this.#isClosing) return this.closed;
    const closeAll = (): Promise<unknown> => Promise.all([...this.#running.values()].map((running) => running.close()));
    this.#close(this.#inTurn(() => closeAll().finally(() => this.onClose?.())).then(() => {}));
    this.#isClosing = true;
    return this.closed;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #open(entries: readonly Entry[]): Promise<void> {
    const added: RunningEntry[] = [];
    try {
      for (const entry of entries) {
        added.push(
          entry.kind === "listener"
            ? new RunningListener(entry, this.#surroundings)
            : runningInitiator(entry, this.#surroundings),
        );
      }
      await allOpened(added.map((running) => running.open()));
    } catch (error) {
      await Promise.allSettled(added.map((running) => running.close()));
      throw error;
    }
    for (const running of added) {
      this.#running.set(running.entry.name, running);
      running.start();
    }
  }

  #listener(name: string): RunningListener {
    const running = this.#running.get(name);
    if (running instanceof RunningListener) return running;
    throw new RangeError(`There is no listener ${quoteValue(name)}.`);
  }

  #inTurn<Result>(act: () => Promise<Result>): Promise<Result> {
    if (this.#isClosing) return Promise.reject(new Error("The gateway is closed."));
    const result = this.#turn.then(act);
    this.#turn = result.catch(() => {});
    return result;
  }
}

function peerOf(name: string): [listener: string, compId: string | undefined] {
  const slash = name.indexOf("/");
  return slash < 0 ? [name, undefined] : [name.slice(0, slash), name.slice(slash + 1)];
}

function unknown(name: string, sessions: readonly GatewaySession[]): RangeError {
  const names = sessions.map((session) => session.name);
  const all =
    names.length > 0 && names.length <= MOST_NAMES_SHOWN
      ? `The sessions are ${listOf(names.map(quoteValue), "and")}.`
      : "";
  return new RangeError(`There is no session ${quoteValue(name)}. ${didYouMean(name, names) ?? all}`.trim());
}
