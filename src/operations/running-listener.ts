import { type Credentials, type Listener, type Session, type SessionId, listen } from "../session.js";
import type { Entry } from "./file/entries.js";
import type { Keeper } from "./keeper.js";
import { SessionLog } from "./log/session-log.js";
import { type Member, type RunningEntry, type Surroundings, allOpened, idOf, memberOf } from "./running-entry.js";

type ListenerEntry = Entry & { kind: "listener" };

/** A listener, whose sessions are named `<its name>/<the peer's CompID>`. */
export class RunningListener implements RunningEntry {
  readonly entry: ListenerEntry;
  readonly #surroundings: Surroundings;
  readonly #members = new Map<string, Member>();
  /** By the id that each open session gives with its messages. */
  readonly #keepers = new WeakMap<SessionId, Keeper>();
  /** For connections that reach no session. */
  readonly #log: SessionLog | undefined;
  #listener: Listener | undefined;

  constructor(entry: ListenerEntry, surroundings: Surroundings) {
    const { name, venue } = (this.entry = entry);
    const { log, clock } = (this.#surroundings = surroundings);
    this.#log = log && new SessionLog(log, { name, venue, clock });
  }

  get members(): Member[] {
    return [...this.#members.values()];
  }

  get address(): { host: string; port: number } {
    return { host: this.#listener!.host, port: this.#listener!.port };
  }

  async open(): Promise<void> {
    const { venue, options } = this.entry;
    const { clock, transport } = this.#surroundings;
    this.#listener = await listen(venue, {
      ...{ clock, transport, ...options },
      onWire: (direction, bytes, id) => {
        ((id && this.#keepers.get(id))?.log ?? this.#log)?.message(direction, bytes);
        options.onWire?.(direction, bytes, id);
      },
      onSession: (session) => this.#adopt(session as unknown as Session),
      onRefusal: (refusal) => {
        this.#log?.event("refused", refusal);
        options.onRefusal?.(refusal);
      },
    });
    await allOpened(Object.keys(options.peers ?? {}).map((compId) => this.#openPeer(compId)));
  }

  start(): void {}

  async addPeer(compId: string, credentials: Credentials): Promise<void> {
    this.#listener!.addPeer(compId, credentials);
    try {
      await this.#openPeer(compId);
    } catch (error) {
      await this.removePeer(compId);
      throw error;
    }
  }

  async removePeer(compId: string): Promise<void> {
    const leaving = [...this.#members].filter(([, { session }]) => session.id.targetCompId === compId);
    await Promise.all([this.#listener!.removePeer(compId), ...leaving.map(([, { session }]) => session.logout())]);
    for (const [name] of leaving) this.#members.delete(name);
  }

  async close(): Promise<void> {
    await Promise.all([this.#listener?.close(), ...this.members.map(({ session }) => session.logout())]);
    this.#log?.close();
  }

  async #openPeer(compId: string): Promise<void> {
    if (this.#knowsIds()) await this.#memberFor(idOf(this.entry, compId)).keeper.open();
  }

  /** Otherwise a part of each session's id comes only with the peer's Logon. */
  #knowsIds(): boolean {
    const { venue, options } = this.entry;
    return (
      options.senderCompId !== undefined &&
      (options.policy?.identifiedBy ?? venue.dialect.policy.identifiedBy) !== "sub-ids"
    );
  }

  #adopt(session: Session): void {
    const { keeper } = this.#memberFor(session.id);
    this.#keepers.set(session.id, keeper);
    keeper.adopt(session);
  }

  #memberFor(id: SessionId): Member {
    const name = this.#nameOf(id);
    let member = this.#members.get(name);
    if (member === undefined || member.keeper.hasEnded) {
      const open = async (): Promise<Session> => (await this.#listener!.open(id.targetCompId)) as unknown as Session;
      member = memberOf(this.entry, this.#surroundings, { name, id, open: this.#knowsIds() ? open : undefined });
      this.#members.set(name, member);
    }
    return member;
  }

  #nameOf({ senderCompId, targetCompId, qualifier }: SessionId): string {
    const { name, options } = this.entry;
    const rest = [options.senderCompId === undefined && senderCompId, qualifier !== options.qualifier && qualifier];
    return [name, targetCompId, ...rest.filter(Boolean)].join("/");
  }
}
