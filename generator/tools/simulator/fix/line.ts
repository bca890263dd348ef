import { ADDRESS_MIRRORS, ROUTING_MIRRORS } from "../../../../src/fix/tags.js";
import type { Values } from "../../../../src/fix/layout.js";
import type { Message as MessageInstance } from "../../../../src/fix/message.js";
import type { VenueTypes } from "../../../../src/fix/venue.js";
import { SessionError } from "../../../../src/net/errors.js";
import type { ReceivedBy, Session } from "../../../../src/session/session.js";
import type { FixModule } from "../../../emit/typescript/in-memory.js";
import type { FixDictionary, Message } from "../../../model/fix/fix-model.js";
import type { Settings } from "../settings.js";
import { Timers } from "../timers.js";
import type { Builder, Built, Outline } from "./builder.js";
import type { Catalogue } from "./catalogue.js";
import { type Fields, fieldsOf } from "./fields.js";

const MIRRORS = [...ADDRESS_MIRRORS, ...ROUTING_MIRRORS];

/** What all sessions of one simulator share. */
export interface Stage {
  readonly dictionary: FixDictionary;
  readonly module: FixModule;
  readonly catalogue: Catalogue;
  readonly builder: Builder;
  readonly settings: Settings;
}

/** A client's message, by tag. */
export interface Request {
  readonly message: ReceivedBy<VenueTypes, "venue">;
  readonly layout: Message;
  readonly fields: Fields;
  readonly header: Fields;
  /** The header fields that lead an answer back to its sender. */
  readonly route: Fields;
}

/** The way to one client: reads its messages by tag, and builds and sends the venue's. */
export class Line {
  readonly stage: Stage;
  readonly session: Session<VenueTypes, "venue">;
  readonly timers: Timers;
  readonly #route: Fields;

  /** `logonHeader` is that of the client's Logon, which addresses whatever answers no request. */
  constructor(stage: Stage, session: Session<VenueTypes, "venue">, logonHeader: object = {}) {
    this.stage = stage;
    this.session = session;
    this.timers = new Timers(stage.settings);
    this.#route = routeBack(fieldsOf(stage.dictionary.headers.client, logonHeader));
    void session.closed.then(() => this.timers.stop());
  }

  read(message: Request["message"]): Request {
    const { messages, headers } = this.stage.dictionary;
    const layout = messages.find(({ name }) => name === message.kind)!;
    const inHeader = { members: layout.members.filter(({ placement }) => placement !== "body"), rules: [] };
    const inBody = { members: layout.members.filter(({ placement }) => placement === "body"), rules: [] };
    const header = { ...fieldsOf(headers.client, message.header), ...fieldsOf(inHeader, message) };
    return { message, layout, fields: fieldsOf(inBody, message), header, route: routeBack(header) };
  }

  build(layouts: readonly Message[], outline: Outline, route: Fields = this.#route): Built | undefined {
    return this.stage.builder.build(layouts, outline, route, new Date(this.stage.settings.clock.now()));
  }

  /** Builds and sends. `undefined` where the dictionary has no way to say it. */
  say(layouts: readonly Message[], outline: Outline, route?: Fields): Built | undefined {
    const built = this.build(layouts, outline, route);
    if (built !== undefined) this.send(built.layout.name, built.body, built.header).catch(this.fail);
    return built;
  }

  async send(kind: string, body: object, header: Values = {}): Promise<number> {
    const Class = this.stage.module[kind] as new (input: object) => MessageInstance<object, never>;
    // What the header always requires is the session's to give.
    const varying = this.stage.dictionary.headers.venue.members.filter(({ required }) => !required);
    const own = Object.fromEntries(varying.map(({ property }) => [property, header[property]]));
    return this.session.send(new Class(body), { header: own });
  }

  reject({ message }: Request, text: string): void {
    this.session.reject(message, { text }).catch(this.fail);
  }

  /** A message that was still waiting when its session closed is no fault. */
  readonly fail = (error: unknown): void => {
    if (!(error instanceof SessionError && error.code === "closed")) this.stage.settings.fail(error);
  };
}

function routeBack(header: Fields): Fields {
  return Object.fromEntries(MIRRORS.flatMap(([tag, mirror]) => (tag in header ? [[mirror, header[tag]]] : [])));
}
