import { MsgType, Tag, isSessionType } from "../fix/tags.js";
import { validateMessage } from "../fix/write/encode.js";
import type { Field } from "../fix/field.js";
import type { Layout, Values } from "../fix/layout.js";
import { type MessageLayout, layoutOf } from "../fix/message-layout.js";
import { InvalidMessageError } from "../fix/problem.js";
import type { Outline } from "./composer.js";
import type { Core } from "./core.js";
import type { Waiter } from "./ledger.js";
import type { Outlet } from "./outlet.js";
import { Queue } from "../net/queue.js";

const MAX_HELD_REFUSALS = 100_000;

interface Held extends Waiter {
  /** The application's message, or an application message that the engine builds. */
  readonly content: { readonly message: Values; readonly header: Values | undefined } | Outline;
  /** Neither numbered nor withdrawn. */
  isWaiting: boolean;
}

/** Application messages that have no number yet, in the order in which they were sent. */
export class Outbox {
  readonly #core: Core;
  /** The way out, where application messages may go now. */
  readonly #openOutlet: () => Outlet | undefined;
  readonly #held = new Queue<Held>();
  readonly #secretFields = new Map<Layout, readonly Field[]>();
  #refusals = 0;
  #cancelWait: (() => void) | undefined;

  constructor(core: Core, openOutlet: () => Outlet | undefined) {
    this.#core = core;
    this.#openOutlet = openOutlet;
  }

  get length(): number {
    return this.#held.length;
  }

  /** Throws at once for what could never be sent. `waitsLong`: the caller should not learn of a fault only at logon. */
  check(message: Values, waitsLong: boolean): void {
    const { role, venue } = this.#core.profile;
    const layout = layoutOf(message) as MessageLayout | undefined;
    if (layout?.dialect !== venue.dialect) throw new TypeError(`send takes a message of the dictionary "${venue.id}".`);
    if (isSessionType(layout.msgType)) throw new TypeError(`${layout.kind} is sent by the session itself.`);
    if (!layout.isSentBy(role)) {
      const wrongSender = `${layout.kind} (35=${layout.msgType}) is sent only by the ${layout.from}`;
      throw new InvalidMessageError(layout.kind, [
        { reason: "invalid-msg-type", tag: 35, path: "", message: wrongSender },
      ]);
    }
    // A field of both the message and the header may come from the session, so only encoding can judge it.
    const problems = (waitsLong ? validateMessage(layout, message) : []).filter(
      ({ tag }) => !layout.headerFields.some((field) => field.tag === tag),
    );
    if (problems.length > 0) throw new InvalidMessageError(layout.kind, problems);
  }

  add(content: Held["content"], resolve: Waiter["resolve"], reject: Waiter["reject"], signal?: AbortSignal): void {
    const held: Held = { content, resolve, reject, isWaiting: true };
    this.#held.push(signal === undefined ? held : withdrawable(held, signal));
    this.release();
  }

  /** A peer that causes refusals and does not read them gets no more. */
  async addRefusal(outline: Outline): Promise<void> {
    if (this.#refusals >= MAX_HELD_REFUSALS) return;
    this.#refusals++;
    await new Promise((settle) => this.add(outline, settle, settle));
    this.#refusals--;
  }

  release(): void {
    const { ledger, rateLimit, clock } = this.#core;
    while (this.#held.length > 0 && !ledger.isFull && this.#cancelWait === undefined) {
      const outlet = this.#openOutlet();
      if (outlet === undefined) return;
      const delay = rateLimit?.delay(clock.elapsed()) ?? 0;
      // The end of each commit brings another call.
      if (delay > 0) return delay === Infinity ? undefined : this.#wait(delay);
      const held = this.#held.shift()!;
      if (held.isWaiting) this.#post(held, outlet);
    }
  }

  failAll(error: Error): void {
    this.#cancelWait?.();
    this.#cancelWait = undefined;
    for (let held = this.#held.shift(); held !== undefined; held = this.#held.shift()) held.reject(error);
  }

  #wait(delay: number): void {
    this.#cancelWait = this.#core.clock.after(delay, () => {
      this.#cancelWait = undefined;
      this.release();
    });
  }

  #post(held: Held, outlet: Outlet): void {
    const { ledger, rateLimit, clock } = this.#core;
    const { content } = held;
    held.isWaiting = false;
    try {
      const bytes = this.#encode(content);
      const isKept = !("message" in content) || this.#isKept(content.message, content.header);
      ledger.post(bytes, isKept, outlet, rateLimit?.reserve(held, clock) ?? held);
    } catch (error) {
      held.reject(error);
    }
  }

  #encode(content: Held["content"]): Uint8Array {
    const { composer, ledger, clock, profile } = this.#core;
    if (!("message" in content)) return composer.compose(content, ledger.nextOutbound, clock.now());
    const bytes = composer.encode(content.message, ledger.nextOutbound, clock.now(), content.header);
    if (bytes.length + composer.resendOverhead <= profile.maxMessageBytes) return bytes;
    const message =
      `The message has ${bytes.length} bytes, and could not be resent: ` +
      `that adds ${composer.resendOverhead}, and maxMessageBytes is ${profile.maxMessageBytes}`;
    throw new InvalidMessageError(content.message["kind"] as string, [
      { reason: "message-too-large", tag: undefined, path: "", message },
    ]);
  }

  /** A message that is not stored is gap-filled in a resend. */
  #isKept(message: Values, header: Values | undefined): boolean {
    const { profile } = this.#core;
    if (profile.conduct.neverResent?.includes(message["msgType"] as string) === true) return false;
    if (header !== undefined && this.#holdsSecret(profile.header, header)) return false;
    return !this.#holdsSecret(layoutOf(message), message);
  }

  #holdsSecret(layout: Layout, values: Values): boolean {
    const unknown = values["unknownFields"] as readonly { readonly tag: number }[] | undefined;
    if (unknown?.some(({ tag }) => this.#isSecret(layout, tag)) === true) return true;
    for (const { property, entry } of this.#secretFieldsOf(layout)) {
      const value = values[property];
      if (value === undefined) continue;
      if (entry === undefined || (value as Values[]).some((each) => this.#holdsSecret(entry, each))) return true;
    }
    return false;
  }

  /** With the groups that have one, at any depth. */
  #secretFieldsOf(layout: Layout): readonly Field[] {
    let fields = this.#secretFields.get(layout);
    if (fields !== undefined) return fields;
    fields = layout.fields.filter(({ tag, entry }) =>
      entry === undefined ? this.#isSecret(layout, tag) : this.#secretFieldsOf(entry).length > 0,
    );
    this.#secretFields.set(layout, fields);
    return fields;
  }

  #isSecret(layout: Layout, tag: number): boolean {
    // Outside logging on, RawData is the content of news and mail.
    if (tag === Tag.RawData) return (layout as MessageLayout).msgType === MsgType.UserRequest;
    return this.#core.profile.lexicon.secretTags.has(tag);
  }
}

function withdrawable({ content, resolve, reject }: Held, signal: AbortSignal): Held {
  const withdraw = (): void => {
    if (!held.isWaiting) return;
    held.isWaiting = false;
    reject(signal.reason);
  };
  const held: Held = {
    content,
    isWaiting: true,
    resolve(seqNum) {
      signal.removeEventListener("abort", withdraw);
      resolve(seqNum);
    },
    reject(error) {
      signal.removeEventListener("abort", withdraw);
      reject(error);
    },
  };
  signal.addEventListener("abort", withdraw, { once: true });
  return held;
}
