import { SessionStatus } from "../fix/tags.js";
import { SessionError } from "../net/errors.js";

const CREDENTIAL_STATUSES: readonly number[] = [
  SessionStatus.NewPasswordRefused,
  SessionStatus.InvalidCredentials,
  SessionStatus.AccountLocked,
  SessionStatus.PasswordExpired,
];
const CREDENTIAL_WORDS = /password|credential|authenticat|authori[sz]|user ?name|signature|\blocked/i;

/** The peer answered a Logon with a Logout or a Reject. */
export class LogonRefusedError extends SessionError {
  override readonly name = "LogonRefusedError";
  /** SessionStatus (1409). */
  readonly sessionStatus: number | undefined;
  /** Text (58). */
  readonly text: string | undefined;
  /** Going by the status or the text. Such a Logon is not tried again, since that could lock the account. */
  readonly isAboutCredentials: boolean;

  constructor(sessionStatus: number | undefined, text: string | undefined) {
    const status = sessionStatus === undefined ? "" : ` with SessionStatus ${sessionStatus}`;
    super("refused", `The Logon was refused${status}${text === undefined ? "." : `: ${JSON.stringify(text)}`}`);
    this.sessionStatus = sessionStatus;
    this.text = text;
    this.isAboutCredentials = CREDENTIAL_STATUSES.includes(sessionStatus!) || CREDENTIAL_WORDS.test(text ?? "");
  }
}
