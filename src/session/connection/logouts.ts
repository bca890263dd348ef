import { SessionStatus, Tag } from "../../fix/tags.js";
import { SessionError } from "../../net/errors.js";
import type { Journal } from "../../stores/store.js";
import { disconnection } from "../errors.js";
import type { InboundSequence } from "../inbound/inbound-sequence.js";
import type { Outline } from "../messages/composer.js";
import type { Inbound } from "../messages/inbound.js";
import { failureLogout, normalLogout } from "../messages/rejections.js";
import type { MessageWriter } from "../outbound/message-writer.js";
import type { OutboundSequence } from "../outbound/outbound-sequence.js";
import type { Settings } from "../setup/settings.js";
import type { SessionParts } from "./parts.js";
import { type State, dropped, isListening } from "./states.js";

/** Words for MsgSeqNum, but not for BeginSeqNo, NewSeqNo or a price of 34. */
export const SEQ_NUM = /\b(msg.?)?seq|\b(tag|field) ?34\b|\(34\)|\b34=/i;
const TOO_LOW = /too (low|small)|(lower|less|smaller) than|below (the )?expected|\blow (msg)?seq/i;
/** As in "MsgSeqNum expected 40, received 12". */
const EXPECTED_AND_GOT = /expect\D*(\d+)\D*(?:received|got|was)\D*(\d+)/i;
/** A Logout with other words may be over a fault, after which the peer reads nothing more. */
const ORDERLY = /\bend of\b|\bschedul|\bnormal|\bmarket clos/i;
/** A Logout with these words shows that the peer may lack something. */
const FAULTY = /resen[dt]|seq|gap|time.?out|limit|invalid|error|more than/i;

/** The peer ended the connection by a Logout. */
export class PeerLogout extends SessionError {
  readonly text: string | undefined;

  constructor(logout: Inbound, code: "disconnected" | "sequence") {
    const [text, status] = [logout.text(Tag.Text), logout.number(Tag.SessionStatus)];
    const withStatus = status === undefined ? "" : ` with SessionStatus ${status}`;
    super(code, `The peer logged out${withStatus}${text === undefined ? "" : `: ${JSON.stringify(text)}`}`);
    this.text = text;
  }
}

/** Whether a Logout or a Reject says that the peer has had higher numbers from us than we now use. */
export function saysTooLow(inbound: Inbound, nextOutbound: number): boolean {
  if (inbound.number(Tag.SessionStatus) === SessionStatus.NumberTooLow) return true;
  if ((inbound.number(Tag.NextExpectedMsgSeqNum) ?? 0) > nextOutbound) return true;
  const text = inbound.text(Tag.Text) ?? "";
  const [, expected, got] = EXPECTED_AND_GOT.exec(text.slice(0, 250)) ?? [];
  return SEQ_NUM.test(text) && (TOO_LOW.test(text) || Number(expected) > Number(got));
}

/** The ways in which a connection ends. Each gives the next state. */
export class Logouts {
  readonly #settings: Settings;
  readonly #journal: Journal;
  readonly #inbound: InboundSequence;
  readonly #outbound: OutboundSequence;
  readonly #writer: MessageWriter;

  constructor({ settings, journal, inbound, outbound }: SessionParts, writer: MessageWriter) {
    this.#journal = journal;
    this.#settings = settings;
    this.#inbound = inbound;
    this.#outbound = outbound;
    this.#writer = writer;
  }

  get deadline(): number {
    return this.#settings.clock.elapsed() + this.#settings.logoutTimeout;
  }

  /** Sends a Logout where the connection has got that far, and awaits the answer. */
  logout(state: State, text: string | undefined, reason: Error): State {
    if ("reason" in state) return state;
    if (["connected", "logon-sent", "reset-sent"].includes(state.name)) return dropped(state, reason);
    const proves = this.#writer.send(this.#normalLogout(text)) ?? 0;
    return { name: "logout-sent", reason, proves, deadline: this.deadline };
  }

  /** Says why in a Logout, and closes without waiting for an answer. */
  fail(text: string, reason: Error = disconnection(text)): State {
    this.#writer.send(failureLogout(this.#settings.profile, text));
    return this.close(reason);
  }

  /** The same, but the peer may answer first. */
  failAndWait(state: State, text: string): State {
    if (!isListening(state)) return state;
    if (this.#settings.profile.policy.onError === "logout") return this.fail(text);
    if (state.name !== "logout-sent") this.#writer.send(failureLogout(this.#settings.profile, text));
    return { name: "failed", reason: disconnection(text), deadline: this.deadline };
  }

  /** Closes once what has been sent has gone. */
  close(reason: Error, proves = 0, isAnswered = false): State {
    return { name: "closing", reason, proves, isAnswered, deadline: this.deadline };
  }

  /** For the peer's Logout, be it the first or the answer to ours. */
  receive(state: State, logout: Inbound): State {
    const text = logout.text(Tag.Text);
    // In a reset it is the Logon that the peer finds too low, and the old numbers still hold.
    const isTooLow = state.name !== "reset-sent" && saysTooLow(logout, this.#outbound.next);
    const reason = new PeerLogout(logout, isTooLow ? "sequence" : "disconnected");
    if (state.name === "failed" || state.name === "logout-sent") {
      const proves = state.name === "logout-sent" && !isTooLow && !FAULTY.test(text ?? "") ? state.proves : 0;
      // This Logout may have crossed ours, so our messages count as confirmed only once the peer has closed in order.
      return this.close(isTooLow ? reason : state.reason, proves, this.#writer.hasWritten(proves));
    }
    const isOrderly =
      text === undefined ||
      (ORDERLY.test(text) && !FAULTY.test(text)) ||
      logout.number(Tag.SessionStatus) === SessionStatus.LogoutComplete;
    // What is still being stored goes out after the peer has logged out, and it may close before it has stored that.
    const written = Math.min(this.#outbound.next, this.#journal.state.nextOutbound) - 1;
    const proves = isOrderly && !isTooLow && state.name === "ready" ? written : 0;
    if (this.#settings.profile.conduct.confirmsLogout) this.#writer.send(this.#normalLogout(undefined));
    return this.close(reason, proves);
  }

  /** With a gap open, the text says so. Otherwise the peer would take the Logout as proof that we have everything. */
  #normalLogout(text: string | undefined): Outline {
    const { known, expected } = this.#inbound;
    if (known === 0 || this.#settings.profile.conduct.onEarlyLogout === "confirm") return normalLogout(text);
    return normalLogout(`Messages from ${expected} were not resent${text === undefined ? "" : `. ${text}`}`);
  }
}
