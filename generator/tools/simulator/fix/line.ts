import { ADDRESS_MIRRORS, ROUTING_MIRRORS } from "../../../../src/fix/tags.js";
import type { Values } from "../../../../src/fix/layout.js";
import type { Message as MessageInstance } from "../../../../src/fix/message.js";
import type { VenueTypes } from "../../../../src/fix/venue.js";
import { SessionError } from "../../../../src/net/errors.js";
import type { ReceivedBy, Session } from "../../../../src/session/session.js";
import type { Message } from "../../../model/fix/fix-model.js";
import { Timers } from "../timers.js";
import type { Built, Outline, Setting } from "./build/builder.js";
import { type Fields, fieldsOf } from "./build/fields.js";
import type { Stage } from "./stage.js";
import type { WireFaults } from "./wire-faults.js";

const MIRRORS = [...ADDRESS_MIRRORS, ...ROUTING_MIRRORS];
/** With more than this unsent, the venue waits for its client to read. */
const MOST_UNSENT = 200;

/** A client's message, by tag. */
export interface Request {
  readonly message: ReceivedBy<VenueTypes, "venue">;
  readonly layout: Message;
  readonly fields: Fields;
  readonly header: Fields;
  /** The header fields that lead an answer back to its sender. */
  readonly route: Fields;
}

/** What is known of a client across its connections. */
export interface Peer {
  /** Its latest Logon, where it was the one to connect. */
  logon: { readonly header?: object };
  readonly faults: WireFaults;
}

/** The way to one client: reads its messages by tag, and builds and sends the venue's. */
export class Line {
  readonly stage: Stage;
  readonly session: Session<VenueTypes, "venue">;
  readonly peer: Peer;
  readonly timers: Timers;
  /** Told at once of each application message that is sent, whoever made it. */
  onSend: ((message: MessageInstance<object, never>, built: Built) => void) | undefined;
  readonly #route: Fields;
  /** Orders keep their routes, and nearly all have the same. */
  #lastRoute: Fields = {};
  #unsent = 0;
  #lastSend: Promise<unknown> | undefined;

  constructor(stage: Stage, session: Session<VenueTypes, "venue">, peer: Peer) {
    this.stage = stage;
    this.session = session;
    this.peer = peer;
    this.timers = new Timers(stage.settings);
    this.#route = routeBack(fieldsOf(stage.dictionary.headers.client, peer.logon.header ?? {}));
    void session.closed.then(() => this.timers.stop());
  }

  read(message: Request["message"]): Request {
    const layout = this.stage.catalogue.named(message.kind);
    const inHeader = { members: layout.members.filter(({ placement }) => placement !== "body"), rules: [] };
    const inBody = { members: layout.members.filter(({ placement }) => placement === "body"), rules: [] };
    const header = {
      ...fieldsOf(this.stage.dictionary.headers.client, message.header),
      ...fieldsOf(inHeader, message),
    };
    const route = routeBack(header);
    if (MIRRORS.some(([tag]) => route[tag] !== this.#lastRoute[tag])) this.#lastRoute = route;
    return { message, layout, fields: fieldsOf(inBody, message), header, route: this.#lastRoute };
  }

  /** Without a route, the message goes back by that of the Logon. */
  build(
    layouts: readonly Message[],
    outline: Outline,
    route = this.#route,
    isMeant?: Setting["isMeant"],
  ): Built | undefined {
    return this.stage.builder.build(layouts, outline, {
      route,
      now: new Date(this.stage.settings.clock.now()),
      isMeant,
    });
  }

  /** Builds and sends. False where the dictionary has no way to say it. */
  say(layouts: readonly Message[], outline: Outline, route?: Fields, isMeant?: Setting["isMeant"]): boolean {
    const built = this.build(layouts, outline, route, isMeant);
    if (built === undefined) return false;
    const { settings, dictionary } = this.stage;
    // A session that is one connection tells nothing of the time before it.
    const isOneConnection = (settings.policy?.newSession ?? dictionary.policy.newSession) === "each-connection";
    if (isOneConnection && this.session.state === "disconnected") this.onSend?.(this.#instanceOf(built), built);
    else this.send(built).catch(this.fail);
    return true;
  }

  /** Throws at once for a message that is not valid. */
  send(built: Built): Promise<number> {
    const message = this.#instanceOf(built);
    // What the header always requires is the session's to give.
    const header: Values = {};
    for (const { property, required } of this.stage.dictionary.headers.venue.members)
      if (!required && built.header[property] !== undefined) header[property] = built.header[property];
    const sending = this.stage.sessionClock.at(built.time, () => this.session.send(message, { header }));
    this.#unsent++;
    this.#lastSend = sending.then(this.#noteSent, this.#noteSent);
    this.onSend?.(message, built);
    return sending;
  }

  /** A promise of room, where much is unsent. */
  get congestion(): Promise<unknown> | undefined {
    return this.#unsent > MOST_UNSENT ? this.#lastSend : undefined;
  }

  /** A message that was still waiting when its session closed is no fault. */
  readonly fail = (error: unknown): void => {
    if (!(error instanceof SessionError && error.code === "closed")) this.stage.settings.fail(error);
  };

  #instanceOf({ layout, body }: Built): MessageInstance<object, never> {
    return new (this.stage.module[layout.name] as new (input: object) => MessageInstance<object, never>)(body);
  }

  readonly #noteSent = (): void => void this.#unsent--;
}

function routeBack(header: Fields): Fields {
  return Object.fromEntries(MIRRORS.flatMap(([tag, mirror]) => (tag in header ? [[mirror, header[tag]]] : [])));
}
