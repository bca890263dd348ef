import type { Values } from "../records/layout.js";
import type { Outcome } from "../net/dialer.js";
import { SessionError } from "../net/errors.js";
import type { Connection } from "../net/transport.js";
import { Backlog } from "./backlog.js";
import type { ConnectFeedOptions, FeedEvent } from "./connect-feed.js";
import { type FeedSettings, LineLink } from "./line-link.js";

/** Past this, reading pauses and the rest waits at the venue. */
const MAX_WAITING_BYTES = 1024 * 1024;

/** The client's side of a feed, across its connections. */
export class Subscriber {
  readonly backlog = new Backlog();
  sessionId: string | undefined;
  /** The first number that has not come yet; 0 while that is for the venue to say. */
  wanted: number;
  readonly #settings: FeedSettings;
  readonly #options: ConnectFeedOptions;
  readonly #emit: (event: FeedEvent) => void;
  #link: LineLink | undefined;
  #isLoggedIn = false;

  /** @throws {InvalidRecordError} where the credentials or the position do not fit the login. */
  constructor(settings: FeedSettings, options: ConnectFeedOptions, emit: (event: FeedEvent) => void) {
    const { sessionId, sequence = 1 } = options;
    [this.#settings, this.#options, this.#emit] = [settings, options, emit];
    this.sessionId = sessionId;
    this.wanted = sequence === "now" ? 0 : sequence;
    this.#loginLine();
  }

  /** Logs in, and reads until the connection is over. */
  async run(connection: Connection): Promise<Outcome> {
    this.#isLoggedIn = false;
    const link = (this.#link = new LineLink(this.#settings, connection, { line: (line) => this.#receive(line) }));
    this.#emit({ type: "connected", address: connection.address });
    link.send(this.#loginLine());
    const { clock, timeout } = this.#settings;
    // Heartbeats alone would keep an unanswered login waiting for ever.
    const cancel = clock.after(timeout, () => {
      if (!this.#isLoggedIn)
        link.drop(new SessionError("timeout", `The login had no answer in ${timeout / 1000} seconds`));
    });
    const error = await link.ended.finally(cancel);
    this.#emit({ type: "disconnected", error });
    // The same login would be refused again, and the same long line sent again.
    const isFinal = error instanceof SessionError && (error.code === "refused" || error.code === "limit");
    return { error, isFinal, hasLoggedOn: this.#isLoggedIn };
  }

  noteFinished(): void {
    this.backlog.dropFirst();
    if (this.backlog.bytes <= MAX_WAITING_BYTES / 2) this.#link?.setPaused(false);
  }

  disconnect(): void {
    this.#link?.drop(new SessionError("disconnected", "The application dropped the connection"));
  }

  logout(): void {
    const { protocol } = this.#settings;
    if (this.#isLoggedIn) this.#link?.send(protocol.compose(protocol.rules.logout));
    this.#link?.end(new SessionError("closed", "Logged out"));
  }

  #loginLine(): string {
    const { protocol } = this.#settings;
    const { login } = protocol.rules;
    return protocol.compose(login.record, {
      [login.username]: this.#options.username,
      [login.password]: this.#options.password,
      [login.sessionId]: this.sessionId,
      [login.sequence]: this.wanted,
    });
  }

  #receive(line: string): void {
    if (!this.#isLoggedIn) return this.#readAnswer(line);
    if (!this.#settings.protocol.isSequenced(line)) return;
    this.backlog.push({ sequence: this.wanted++, line });
    if (this.backlog.bytes > MAX_WAITING_BYTES) this.#link!.setPaused(true);
  }

  /** Heartbeats and debug text may come first. */
  #readAnswer(line: string): void {
    const { protocol } = this.#settings;
    const { accepted, rejected, refusals } = protocol.rules;
    const result = protocol.read(line, "venue");
    if (!result.ok || protocol.isSequenced(line)) {
      const fault = result.ok ? "it is a sequenced record" : result.problems[0]!.message;
      return this.#link!.drop(new SessionError("disconnected", `The answer to the login cannot be used: ${fault}`));
    }
    const answer = result.message as unknown as Values;
    if (answer["kind"] === accepted.record) {
      this.#open(answer[accepted.sessionId] as string | undefined, Number(answer[accepted.sequence]));
    } else if (answer["kind"] === rejected.record) {
      const reason = answer[rejected.reason];
      if (reason === refusals.credentials) this.#refuse("the username or the password is wrong");
      else if (reason === refusals.session) this.#refuse(`the venue has no session ${JSON.stringify(this.sessionId)}`);
      else this.#refuse(`the reason is ${JSON.stringify(reason)}`);
    }
  }

  #open(sessionId: string | undefined, sequence: number): void {
    // Another session's numbers would pass for this one's.
    if (this.sessionId !== undefined && sessionId !== this.sessionId.trim()) {
      return this.#refuse(
        `the venue offers session ${JSON.stringify(sessionId)}, not ${JSON.stringify(this.sessionId)}`,
      );
    }
    // Nothing tells a replay from too early from a venue that has started its numbers again, whose records are new.
    if (!(sequence >= Math.max(this.wanted, 1))) {
      const offer = `The venue goes on with ${sequence} in session ${JSON.stringify(sessionId)}, not with ${this.wanted}`;
      return this.#link!.drop(
        new SessionError("refused", `${offer}. It may have started again: connect with the sequence that you want.`),
      );
    }
    const missedFrom = this.wanted || sequence;
    [this.sessionId, this.#isLoggedIn, this.wanted] = [sessionId, true, sequence];
    this.#link!.keepAlive();
    this.#emit({ type: "login", sessionId, sequence });
    if (sequence > missedFrom) this.#emit({ type: "lost", from: missedFrom, to: sequence - 1 });
  }

  #refuse(reason: string): void {
    this.#link!.drop(new SessionError("refused", `The login was refused: ${reason}.`));
  }
}
