import { type Composer, type Outline, type Stamp, fitted } from "../messages/composer.js";
import type { SessionId } from "../../stores/store.js";
import { MsgType, SessionStatus, Tag } from "../../fix/tags.js";
import type { Values } from "../../fix/layout.js";
import type { MessageLayout } from "../../fix/message-layout.js";
import type { LogonContext, LogonSource } from "../options.js";
import type { Settings } from "./settings.js";

/** Fields that were asked for before dialling serve for a Logon that follows within this many milliseconds. */
const FRESH = 1000;

/** What the session itself says in a Logon. */
export interface LogonTerms {
  readonly heartbeat: number;
  readonly flagsReset: boolean;
  /** NextExpectedMsgSeqNum (789), where it is used. */
  readonly nextExpected: number | undefined;
}

/** Builds one session's Logons. Once a NewPassword has been accepted, later ones carry it as their Password. */
export class LogonFields {
  readonly #settings: Settings;
  readonly #id: SessionId;
  readonly #source: LogonSource<Values>;
  readonly #layout: MessageLayout;
  readonly #password: string;
  readonly #newPassword: string;
  #offered: unknown;
  #accepted: unknown;
  /** The application's Password in the Logon that was last built, and in the one that changed it. */
  #given: unknown;
  #replaced: unknown;
  /** What `check` was given, so that the function is not called twice for one Logon. */
  #checked: { readonly context: LogonContext; readonly fields: Values } | undefined;

  constructor(settings: Settings, id: SessionId) {
    const { profile, logon } = settings;
    this.#settings = settings;
    this.#id = id;
    const layout = (this.#layout = profile.layoutOf(MsgType.Logon)!);
    this.#source = logon;
    this.#password = layout.byTag(Tag.Password)?.property ?? "";
    this.#newPassword = layout.byTag(Tag.NewPassword)?.property ?? "";
  }

  /** @throws what a Logon with this number would, before anything is dialled. */
  check(composer: Composer, heartbeat: number, seqNum: number): void {
    const now = this.#settings.clock.now();
    const stamp = { seqNum, sendingTime: composer.timestamp(now), processed: 0 };
    const context = { session: this.#id, seqNum, sendingTime: stamp.sendingTime, now };
    const checked = (this.#checked = { context, fields: this.#next(context) });
    composer.compose(this.outline({ heartbeat, flagsReset: false, nextExpected: undefined }, stamp, now), stamp);
    this.#checked = checked;
  }

  outline({ heartbeat, flagsReset, nextExpected }: LogonTerms, stamp: Stamp, now: number): Outline {
    const { profile, isInitiator } = this.#settings;
    const checked = this.#checked;
    this.#checked = undefined;
    const isFresh = checked?.context.seqNum === stamp.seqNum && Math.abs(now - checked.context.now) <= FRESH;
    const { seqNum, sendingTime } = isFresh ? checked.context : stamp;
    const given = { ...(isFresh ? checked.fields : this.#next({ session: this.#id, seqNum, sendingTime, now })) };
    for (const tag of [Tag.HeartBtInt, Tag.ResetSeqNumFlag, Tag.NextExpectedMsgSeqNum]) {
      delete given[this.#layout.byTag(tag)?.property ?? ""];
    }
    // The interval that the application chose is sent as it is, or not at all.
    const interval = isInitiator ? this.#layout.byTag(Tag.HeartBtInt) : undefined;
    if (interval !== undefined) given[interval.property] = fitted(interval, heartbeat);
    const fields = {
      [Tag.EncryptMethod]: 0,
      [Tag.HeartBtInt]: heartbeat,
      [Tag.ResetSeqNumFlag]: flagsReset ? true : undefined,
      [Tag.NextExpectedMsgSeqNum]: nextExpected,
      [Tag.DefaultApplVerID]: profile.policy.applVerId,
    };
    const ifRequired = {
      [Tag.SessionStatus]: SessionStatus.Active,
      [Tag.ResetSeqNumFlag]: false,
      [Tag.NextExpectedMsgSeqNum]: stamp.processed + 1,
    };
    return { msgType: MsgType.Logon, fields, ifRequired, given, sendingTime, inventsNothing: isInitiator };
  }

  #next(context: LogonContext): Values {
    const fields = typeof this.#source === "function" ? this.#source(context) : this.#source;
    // A promise would pass for a Logon without credentials, and a few of those can lock an account.
    if (fields instanceof Promise) {
      fields.catch(() => {});
      throw new TypeError("The option logon must give its fields at once, not as a promise.");
    }
    const stray = Object.keys(fields).find((property) => this.#layout.byProperty(property) === undefined);
    if (stray !== undefined) throw new TypeError(`${this.#layout.kind} has no field ${JSON.stringify(stray)}.`);
    [this.#given, this.#offered] = [fields[this.#password], fields[this.#newPassword]];
    if (this.#accepted === undefined) return fields;
    if (this.#offered === this.#accepted)
      return { ...fields, [this.#password]: this.#accepted, [this.#newPassword]: undefined };
    return this.#given === this.#replaced ? { ...fields, [this.#password]: this.#accepted } : fields;
  }

  /** A venue may take the Logon and yet turn down its NewPassword. */
  noteAccepted(sessionStatus: number | undefined): void {
    if (this.#offered === undefined || sessionStatus === SessionStatus.NewPasswordRefused) return;
    [this.#accepted, this.#replaced] = [this.#offered, this.#given];
  }
}
