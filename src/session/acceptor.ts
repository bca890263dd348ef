import { MsgType, SessionStatus, Tag } from "../fix/tags.js";
import type { Framed } from "../fix/read/framer.js";
import type { RefusalCause } from "../fix/policy.js";
import { quoteValue } from "../text/wording.js";
import { sessionKey } from "../stores/store.js";
import { type Addressing, addressingOfAcceptor, onlyValue } from "./addressing.js";
import { Caller } from "./caller.js";
import { type Credentials, checkedPeers, hasCredentials } from "./credentials.js";
import { Engine } from "./engine.js";
import { asError } from "../net/errors.js";
import { observe } from "../net/observe.js";
import { Inbound } from "./inbound.js";
import type { ListenOptions } from "./listen.js";
import { type Refusal, logonRefusal } from "./logon.js";
import { OpenSession } from "./open-session.js";
import { failureLogout } from "./rejections.js";
import type { Settings } from "./settings.js";
import type { Connection } from "../net/transport.js";
import { Warnings } from "./warnings.js";
import { maskedText } from "./wire-text.js";

const BAD_CREDENTIALS: Refusal = {
  cause: "credentials",
  text: "Invalid username or password",
  sessionStatus: SessionStatus.InvalidCredentials,
};

/** Decides who may log on, and leads each peer to its session. Nothing touches the store before a peer is authenticated. */
export class Acceptor {
  readonly #settings: Settings;
  readonly #options: ListenOptions;
  readonly #peers: Map<string, Credentials> | undefined;
  readonly #callers = new Set<Caller>();
  readonly #open = new Map<string, { readonly engine: Engine; readonly session: OpenSession }>();
  /** The sessions whose journals are being opened. */
  readonly #opening = new Map<string, Promise<unknown>>();
  readonly #warnings = new Warnings("listen");
  #isClosed = false;

  constructor(settings: Settings, options: ListenOptions) {
    this.#settings = settings;
    this.#options = options;
    this.#peers = options.peers === undefined ? undefined : checkedPeers(options.peers);
  }

  get sessions(): OpenSession[] {
    return [...this.#open.values()].map(({ session }) => session);
  }

  accept(connection: Connection): void {
    if (this.#isClosed) return connection.destroy();
    const caller = new Caller(this.#settings, connection, {
      introduced: (first) => void this.#screen(caller, first).catch((error: unknown) => this.#fail(caller, error)),
      dismissed: (text) => {
        this.#callers.delete(caller);
        this.noteRefusal(connection.address, text);
      },
    });
    this.#callers.add(caller);
  }

  noteRefusal(address: string, text: string): void {
    if (this.#options.onRefusal !== undefined) observe(this.#options.onRefusal, { address, text });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const caller of this.#callers) caller.dismiss("The listener is closing");
    await Promise.allSettled(this.#opening.values());
    await Promise.all([...this.#open.values()].map(({ engine }) => engine.logout(undefined)));
  }

  async #screen(caller: Caller, first: Framed): Promise<void> {
    if (!first.ok) return caller.dismiss(first.problem.message);
    const { profile, clock } = this.#settings;
    const logon = new Inbound(profile, first.bytes);
    const addressing = addressingOfAcceptor(this.#settings, this.#options, logon);
    const refusal =
      this.#identityRefusal(logon) ??
      logonRefusal(profile, logon, clock.now()) ??
      (await this.#authenticate(logon, addressing, caller.connection)) ??
      this.#scheduleRefusal();
    if (refusal !== undefined) return this.#refuse(caller, logon, addressing, refusal);
    const engine = caller.gone.aborted ? undefined : await this.#engineFor(addressing, caller);
    if (caller.gone.aborted) return;
    if (engine?.state !== "disconnected" || engine.closing.aborted) {
      return this.#refuse(caller, logon, addressing, { cause: "identity", text: "The session is already in use" });
    }
    if (profile.conduct.testRequestAtLogon === true && caller.following.length > 0) {
      return caller.dismiss("A message came before the Logons had been exchanged");
    }
    this.#callers.delete(caller);
    caller.admit();
    const { connection, framer, following } = caller;
    const logonsBefore = engine.counters.logons;
    engine.accept({ connection, framer, following, logon, ...addressing });
    if (engine.counters.logons > logonsBefore) this.#changePassword(logon, addressing);
  }

  /** The fault is this side's, such as a store that does not open, and would otherwise turn peers away unseen. */
  #fail(caller: Caller, thrown: unknown): void {
    const { message } = asError(thrown);
    if (this.#options.onRefusal === undefined && !caller.gone.aborted)
      this.#warnings.give(`a Logon failed: ${message}`);
    caller.dismiss(message);
  }

  #identityRefusal(logon: Inbound): Refusal | undefined {
    const { profile } = this.#settings;
    const refusal = (cause: RefusalCause, text: string): Refusal => ({ cause, text });
    if (logon.garbling !== undefined || logon.hasWrongBeginString)
      return refusal("malformed", logon.problems[0]!.message);
    if (logon.msgType !== MsgType.Logon) return refusal("malformed", "The first message must be a Logon");
    const [sender, target] = [logon.headerText(Tag.SenderCompID), logon.headerText(Tag.TargetCompID)];
    const own = this.#options.senderCompId ?? onlyValue(profile.header, Tag.SenderCompID);
    if (own !== undefined && target !== own && profile.peerHeader.byTag(Tag.TargetCompID) !== undefined) {
      return refusal("identity", `TargetCompID (56) ${quoteValue(target)} is not known`);
    }
    const isKnown = this.#peers?.has(sender ?? "") ?? true;
    return isKnown ? undefined : refusal("identity", `SenderCompID (49) ${quoteValue(sender)} is not known`);
  }

  async #authenticate(
    logon: Inbound,
    { id }: Addressing,
    { address, certificate }: Connection,
  ): Promise<Refusal | undefined> {
    const credentials = this.#peers?.get(id.targetCompId);
    if (credentials !== undefined && !hasCredentials(logon, credentials)) return BAD_CREDENTIALS;
    const { authenticate } = this.#options;
    if (authenticate === undefined) return undefined;
    const verdict = await authenticate(logon.message as never, { session: id, address, certificate });
    if (verdict === true) return undefined;
    return typeof verdict === "object" && verdict !== null ? { ...verdict, cause: "terms" } : BAD_CREDENTIALS;
  }

  #scheduleRefusal(): Refusal | undefined {
    const { timetable, clock } = this.#settings;
    if (timetable === undefined || timetable.periodAt(clock.now()).start <= clock.now()) return undefined;
    return {
      cause: "terms",
      text: "Logons are not allowed at this time",
      sessionStatus: SessionStatus.LogonsNotAllowed,
    };
  }

  #changePassword(logon: Inbound, { id }: Addressing): void {
    const [credentials, password] = [this.#peers?.get(id.targetCompId), logon.text(Tag.NewPassword)];
    if (credentials?.password !== undefined && password !== undefined)
      this.#peers!.set(id.targetCompId, { ...credentials, password });
  }

  /** The Logout is numbered 1 and belongs to no session, so a stranger can move nobody's numbers. */
  #refuse(caller: Caller, logon: Inbound, { composer }: Addressing, { cause, text, sessionStatus }: Refusal): void {
    const { profile, clock } = this.#settings;
    this.#log("in", logon.bytes);
    let logout: Uint8Array | undefined;
    try {
      if (!profile.refusesSilently(cause))
        logout = composer.compose(failureLogout(profile, text, sessionStatus), 1, clock.now());
    } catch {
      // The caller's header is too broken to be answered.
    }
    if (logout !== undefined) this.#log("out", logout);
    caller.dismiss(text, logout);
  }

  #log(direction: "in" | "out", bytes: Uint8Array): void {
    const { log, profile } = this.#settings;
    if (log !== undefined) observe(log, { direction, text: maskedText(bytes, profile.lexicon), session: undefined });
  }

  /** `undefined` while another caller is opening the same session. */
  async #engineFor(addressing: Addressing, caller: Caller): Promise<Engine | undefined> {
    const key = sessionKey(addressing.id);
    const known = this.#open.get(key)?.engine;
    if (known?.state === "closed") await known.closed;
    else if (known !== undefined) return known;
    if (this.#opening.has(key) || caller.gone.aborted) return undefined;
    const opening = this.#openEngine(key, addressing, caller.gone);
    this.#opening.set(key, opening);
    return opening.finally(() => this.#opening.delete(key));
  }

  async #openEngine(key: string, addressing: Addressing, signal: AbortSignal): Promise<Engine> {
    const engine = new Engine(addressing, this.#settings, await this.#settings.store.open(addressing.id, signal));
    const session = new OpenSession(engine);
    this.#open.set(key, { engine, session });
    void engine.closed.then(() => this.#open.delete(key));
    // Not awaited: the callback may well be the loop that reads the session.
    const serve = async (): Promise<unknown> => this.#options.onSession(session as never);
    serve().catch((thrown: unknown) => {
      const error = asError(thrown);
      if (engine.isUnobserved && !engine.closing.aborted) this.#warnings.give(`onSession failed: ${error.stack}`);
      return engine.close(error);
    });
    return engine;
  }
}
