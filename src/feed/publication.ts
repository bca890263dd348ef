import { SessionError, asError } from "../net/errors.js";
import type { Connection } from "../net/transport.js";
import type { LineBudget } from "./line-budget.js";
import { type FeedSettings, LineLink } from "./line-link.js";
import type { ListenFeedOptions } from "./listen-feed.js";

/** What the connections of one venue share. */
export interface FeedVenue {
  readonly settings: FeedSettings;
  readonly options: ListenFeedOptions;
  /** The whole session, which grows. */
  readonly lines: readonly string[];
  readonly budget: LineBudget;
  loggedIn(publication: Publication): void;
}

/** The venue's side of one connection: judges the login, then sends the session's lines from the number asked for. */
export class Publication {
  readonly link: LineLink;
  readonly #venue: FeedVenue;
  readonly #address: string;
  #hasAsked = false;
  /** The index of the next line to send. Absent until the login is accepted. */
  #cursor: number | undefined;
  #isBlocked = false;

  constructor(venue: FeedVenue, connection: Connection) {
    const { settings, budget } = venue;
    [this.#venue, this.#address] = [venue, connection.address];
    this.link = new LineLink(settings, connection, {
      budget,
      isStranger: () => this.#cursor === undefined,
      line: (line) => this.#receive(line),
      drain: () => {
        this.#isBlocked = false;
        this.catchUp();
      },
    });
    const cancel = settings.clock.after(settings.timeout, () => {
      if (this.#cursor === undefined) this.link.drop(new SessionError("timeout", "No login came in time"));
    });
    void this.link.ended.then(cancel);
  }

  /** Sends as much as the client can take. A slow one falls behind, and holds no memory of its own. */
  catchUp(): void {
    while (this.#cursor !== undefined && this.#cursor < this.#venue.lines.length && !this.#isBlocked) {
      this.#isBlocked = !this.link.send(this.#venue.lines[this.#cursor++]!);
    }
  }

  #receive(line: string): void {
    const { protocol } = this.#venue.settings;
    const { login, logout } = protocol.rules;
    const result = protocol.read(line, "client");
    // The problem's own message could quote a password.
    if (!result.ok)
      this.link.drop(new SessionError("disconnected", `A line is not valid: ${result.problems[0]!.reason}`));
    else if (result.message.kind === logout) this.link.end(new SessionError("closed", "Logged out"));
    else if (result.message.kind === login.record && !this.#hasAsked) {
      this.#hasAsked = true;
      this.#answer(result.message as never).catch((error: unknown) => this.link.drop(asError(error)));
    }
  }

  async #answer(request: Readonly<Record<string, string | undefined>>): Promise<void> {
    const { protocol } = this.#venue.settings;
    const { login, accepted } = protocol.rules;
    const { sessionId, authenticate } = this.#venue.options;
    const [username = "", password = ""] = [request[login.username], request[login.password]];
    if ((await authenticate({ username, password, address: this.#address })) !== true)
      return this.#refuse("credentials");
    if ((request[login.sessionId] ?? sessionId) !== sessionId) return this.#refuse("session");
    const next = this.#venue.lines.length + 1;
    const asked = Number(request[login.sequence]);
    const first = asked >= 1 ? Math.min(asked, next) : next;
    this.link.send(protocol.compose(accepted.record, { [accepted.sessionId]: sessionId, [accepted.sequence]: first }));
    this.link.keepAlive();
    this.#cursor = first - 1;
    this.#venue.loggedIn(this);
    this.catchUp();
  }

  #refuse(cause: "credentials" | "session"): void {
    const { protocol } = this.#venue.settings;
    const { rejected, refusals } = protocol.rules;
    this.link.send(protocol.compose(rejected.record, { [rejected.reason]: refusals[cause] }));
    this.link.end(new SessionError("refused", `The login was refused for its ${cause}`));
  }
}
