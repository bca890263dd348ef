import { type Batch, type Session, type SessionEvent, createSession, listen, memoryStore } from "venuec/session";
import { desk, order, report } from "../support/desk.js";
import { QUIET } from "../support/rig.js";
import { Machine } from "./machine.js";
import { MAX_WAIT, SCHEDULE, type World } from "./world.js";

const PORTS = { primary: 1, recovery: 2 };
const LONG_TEXT = "x".repeat(20_000);

const opening = (bytes: Uint8Array) =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1", 0, 200);

const idIn = (text: string) => /\W35=[D8]\W.*?\W11=(\w+)/.exec(text)?.[1];

/** The client or a site of the venue, across its crashes, and all that it has done. Messages go by their ids. */
export class Party {
  readonly name: "client" | keyof typeof PORTS;
  /** When each was sent and when it was numbered, by the time of day, and how long it waited for a logon. */
  readonly sent = new Map<string, { at: number; elapsed: number; numberedAt?: number; waited?: number }>();
  readonly stored: string[] = [];
  readonly failed: string[] = [];
  readonly unconfirmed = new Set<string>();
  readonly arrived: string[] = [];
  readonly received: { id: string; isFlagged: boolean }[] = [];
  readonly handled = new Set<string>();
  /** Arrived after all, although a `lost` event had named them. They alone may be out of order. */
  readonly found = new Set<string>();
  /**
   * Read after this side's own Logout, by a process that was killed before it had stored them. TCP shows the sender an
   * orderly close all the same, and FIX has no later message to tell it otherwise.
   */
  readonly diedWith = new Set<string>();
  readonly numbersUsed: string[] = [];
  readonly events: SessionEvent[] = [];
  readonly trace: string[];
  unsettled = 0;
  crashes = 0;
  machine!: Machine;
  session: Session | undefined;
  readonly #world: World;
  readonly #disk = memoryStore();
  #readyAt = 0;
  #lost: { from: number; to: number }[] = [];
  #hasLoggedOut = false;
  readonly #readAfterLogout = new Set<string>();

  constructor(world: World, name: Party["name"], trace: string[]) {
    this.#world = world;
    this.name = name;
    this.trace = trace;
    void this.#start();
  }

  send(): Promise<unknown> {
    const { machine, session } = this;
    if (session === undefined) return Promise.resolve();
    const { has, oneIn, clock } = this.#world;
    const id = `${this.name}${this.sent.size + 1}`;
    const text = has.smallQueues && oneIn(3) ? LONG_TEXT : undefined;
    this.sent.set(id, { at: machine.clock.now(), elapsed: clock.elapsed() });
    this.unsettled++;
    const sending = session.send((this.name === "client" ? order : report)(id, { text }));
    void sending.catch(() => machine.isAlive && this.failed.push(id)).then(() => machine.isAlive && this.unsettled--);
    return sending;
  }

  crash(isNoticed: boolean): void {
    if (this.session === undefined) return;
    this.#note("crash");
    this.machine.kill(isNoticed);
    for (const id of this.#readAfterLogout) this.diedWith.add(id);
    [this.session, this.unsettled] = [undefined, 0];
    this.crashes++;
    this.#world.clock.after(1 + this.#world.random(800), () => void this.#start());
  }

  async #start(): Promise<void> {
    const { policy, has } = this.#world;
    const machine = (this.machine = new Machine(this.#world));
    const options = {
      ...{ policy, clock: machine.clock, transport: machine.transport, quiet: QUIET },
      ...{ logonTimeoutSeconds: 2, logoutTimeoutSeconds: 1, maxWaitSeconds: MAX_WAIT / 1000 },
      ...(has.schedule && { schedule: SCHEDULE }),
      ...(has.smallQueues && { maxWaitingBytes: 30_000, maxQueuedMessages: 10 }),
      store: machine.store(this.#disk, (batch) => this.#noteCommit(batch)),
      onEvent: (event: SessionEvent) => machine.isAlive && this.#noteEvent(event),
      onWire: (direction: "in" | "out", bytes: Uint8Array) => machine.isAlive && this.#noteWire(direction, bytes),
    };
    if (this.name !== "client") {
      const own = { port: PORTS[this.name], senderCompId: "VENUE", peers: { ME: {} } };
      const listener = await listen(desk.venue, {
        ...options,
        ...own,
        onSession: (session) => this.#serve(session as never, machine),
      });
      return void (await listener.open("ME"));
    }
    const sites = Object.entries(PORTS).slice(0, has.secondSite ? 2 : 1);
    const session = await createSession(desk.venue, {
      ...options,
      ...{ senderCompId: "ME", targetCompId: "VENUE", heartbeatSeconds: 3 },
      endpoints: sites.map(([site, port]) => ({ host: "venue", port, site: port === 1 ? "" : site })),
      reconnect: { delaySeconds: 0.1, maxDelaySeconds: 1 },
      reset: has.resetAtEachLogon ? "each-logon" : "never",
    });
    this.#serve(session, machine);
    session.resume();
  }

  /** Handlers are quick or slow, throw, or await a message of their own. */
  #serve(session: Session, machine: Machine): void {
    const { oneIn, random } = this.#world;
    this.session = session;
    let isRetry = false;
    session.onMessage((message) => {
      const { clOrdId: id, header } = message as never as { clOrdId: string; header: { possDupFlag?: boolean } };
      if (!machine.isAlive) return new Promise(() => {});
      if (!isRetry) this.received.push({ id, isFlagged: header.possDupFlag === true });
      const finish = (): void => void (machine.isAlive && this.handled.add(id), (isRetry = false));
      isRetry = true;
      if (this.#world.isStormy && oneIn(30)) throw new Error("The database is away");
      if (this.#world.isStormy && oneIn(5)) return this.send().then(finish);
      return oneIn(3) ? machine.sleep(random(200)).then(finish) : finish();
    });
  }

  #noteCommit({ messages }: Batch): void {
    for (const { direction, bytes, time, seqNum } of messages) {
      const id = idIn(opening(bytes));
      if (id === undefined) continue;
      this.#readAfterLogout.delete(id);
      if (direction === "in" && this.#lost.some(({ from, to }) => seqNum >= from && seqNum <= to)) this.found.add(id);
      (direction === "in" ? this.arrived : this.stored).push(id);
      const sent = this.sent.get(id);
      if (sent !== undefined) Object.assign(sent, { numberedAt: time, waited: this.#readyAt - sent.elapsed });
    }
  }

  #noteEvent(event: SessionEvent): void {
    this.events.push(event);
    this.#note(`${event.type} ${"error" in event ? (event.error?.message ?? "") : ""}`);
    // The wait for a venue's TestRequest has a limit of its own.
    if (event.type === (this.#world.policy.testRequestAtLogon ? "logon" : "ready"))
      this.#readyAt = this.#world.clock.elapsed();
    if (event.type === "lost") this.#lost.push(event);
    if (event.type === "reset") this.#lost = [];
    if (event.type === "connected") this.#hasLoggedOut = false;
    if (event.type === "unconfirmed")
      for (const { message } of event.messages) this.unconfirmed.add(Reflect.get(message, "clOrdId"));
  }

  #noteWire(direction: "in" | "out", bytes: Uint8Array): void {
    const text = opening(bytes);
    this.#note(`${direction} ${text}`);
    this.#hasLoggedOut ||= direction === "out" && text.includes("\x0135=5\x01");
    if (direction === "in" && this.#hasLoggedOut) this.#readAfterLogout.add(idIn(text) ?? "");
    if (direction === "out" && !text.includes("\x0143=Y")) this.numbersUsed.push(/\W34=(\d+)/.exec(text)![1]!);
  }

  #note(text: string): void {
    this.trace.push(`${this.#world.clock.elapsed()} ${this.name}: ${text}`);
  }
}
