import { type Sender, resolvePolicy } from "../../../src/fix/policy.js";
import { MsgType, Tag } from "../../../src/fix/tags.js";
import type { Venue } from "../../../src/fix/venue.js";
import type { LoggedMessage } from "./logged-message.js";

const MAX_PARTIES = 10_000;

const otherSide = (side: Sender): Sender => (side === "client" ? "venue" : "client");

/** Works out which CompID is the client's and which the venue's, from the dictionary and from what each one sends. */
export class Senders {
  /** The side of each message type that only one side sends. */
  readonly #onlySenders = new Map<string | undefined, Sender | "both">();
  /** The types that are read otherwise for each side. */
  readonly #sided = new Set<string | undefined>();
  readonly #stated = new Map<unknown, Sender>();
  /** `both` for a CompID that has been seen on either side, and so tells nothing. */
  readonly #seen = new Map<unknown, Sender | "both">();
  readonly #opener: Sender;
  readonly #sender: string;
  readonly #target: string;

  constructor({ layouts, dialect: { headers, policy } }: Venue) {
    const differsAlways = headers.client !== headers.venue || typeof policy.unknownTags === "object";
    for (const { msgType, from } of layouts) {
      this.#onlySenders.set(msgType, (this.#onlySenders.get(msgType) ?? from) === from ? from : "both");
      if (differsAlways || from !== "both") this.#sided.add(msgType);
    }
    const [sender, target] = [headers.venue.byTag(Tag.SenderCompID), headers.client.byTag(Tag.TargetCompID)];
    for (const id of [...(sender?.allowed ?? []), ...(target?.allowed ?? [])]) this.#stated.set(id, "venue");
    this.#sender = sender?.property ?? "";
    this.#target = target?.property ?? "";
    this.#opener = resolvePolicy(policy).opens;
  }

  /** Whether the dictionary tells the sides apart at all. */
  get hasSides(): boolean {
    return this.#sided.size > 0;
  }

  readsBySide({ msgType }: LoggedMessage): boolean {
    return this.#sided.has(msgType) && this.#onlySenders.get(msgType) === "both";
  }

  idOf({ header }: LoggedMessage): unknown {
    return header[this.#sender];
  }

  /** Learns from a message that only one side sends, and gives the side where it is known. */
  of(message: LoggedMessage): Sender | undefined {
    const only = this.#onlySenders.get(message.msgType);
    if (only === "client" || only === "venue") {
      this.#note(message, only);
      return only;
    }
    const [own, peer] = [this.#sideOf(this.idOf(message)), this.#sideOf(message.header[this.#target])];
    return own === peer ? undefined : (own ?? otherSide(peer!));
  }

  /**
   * Guesses a party's side from later messages, where nothing else tells. It is the side whose layouts most of its
   * application messages fit. Failing that, the sender of a Logon that was answered is the side that connects.
   */
  guess(message: LoggedMessage, later: readonly LoggedMessage[]): void {
    const id = this.idOf(message);
    let forClient = 0;
    for (const other of later) {
      const { layout, problems, header } = other;
      if (layout?.category !== "application" || layout.from === "both" || problems.length > 0) continue;
      const vote = Number(this.idOf(other) === id) - Number(header[this.#target] === id);
      forClient += layout.from === "client" ? vote : -vote;
    }
    const [next] = later;
    const isAnswered = next?.msgType === MsgType.Logon || next?.msgType === MsgType.Logout;
    if (forClient !== 0) this.#note(message, forClient > 0 ? "client" : "venue");
    else if (
      message.msgType === MsgType.Logon &&
      isAnswered &&
      this.idOf(next) !== id &&
      next.header[this.#target] === id
    )
      this.#note(message, this.#opener);
  }

  #sideOf(id: unknown): Sender | undefined {
    const side = this.#stated.get(id) ?? this.#seen.get(id);
    return side === "both" ? undefined : side;
  }

  #note({ header }: LoggedMessage, side: Sender): void {
    // Without a TargetCompID, both sides may write the client's name as the sender.
    if (this.#target === "") return;
    this.#noteParty(header[this.#sender], side);
    this.#noteParty(header[this.#target], otherSide(side));
  }

  #noteParty(id: unknown, side: Sender): void {
    const known = this.#seen.get(id);
    if (known === side || id === undefined || this.#seen.size >= MAX_PARTIES) return;
    this.#seen.set(id, known === undefined ? side : "both");
  }
}
