import { MsgType, SessionStatus, Tag } from "../fix/tags.js";
import type { Values } from "../fix/layout.js";
import type { MessageLayout } from "../fix/message-layout.js";
import type { LogonContext, LogonSource } from "./options.js";
import type { Settings } from "./settings.js";

/** The application's Logon fields. Once a NewPassword has been accepted, later Logons carry it as their Password. */
export class LogonFields {
  readonly #source: LogonSource<Values>;
  readonly #layout: MessageLayout;
  readonly #password: string;
  readonly #newPassword: string;
  #offered: unknown;
  #accepted: unknown;
  /** The application's Password in the Logon that was last built, and in the one that changed it. */
  #given: unknown;
  #replaced: unknown;

  constructor({ profile, logon }: Settings) {
    const layout = (this.#layout = profile.layoutOf(MsgType.Logon)!);
    this.#source = logon;
    this.#password = layout.byTag(Tag.Password)?.property ?? "";
    this.#newPassword = layout.byTag(Tag.NewPassword)?.property ?? "";
  }

  next(context: LogonContext): Values {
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
