import { SessionStatus } from "../fix/tags.js";
import { SessionError } from "../net/errors.js";
import type { SessionId } from "../stores/store.js";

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

  /** The code `sequence` means that the peer finds our number too low. */
  constructor(sessionStatus: number | undefined, text: string | undefined, code: "refused" | "sequence" = "refused") {
    const status = sessionStatus === undefined ? "" : ` with SessionStatus ${sessionStatus}`;
    super(code, `The Logon was refused${status}${text === undefined ? "." : `: ${JSON.stringify(text)}`}`);
    this.sessionStatus = sessionStatus;
    this.text = text;
    this.isAboutCredentials = CREDENTIAL_STATUSES.includes(sessionStatus!) || CREDENTIAL_WORDS.test(text ?? "");
  }
}

/** A `request` ended without its reply. */
export class RequestError extends SessionError {
  override readonly name = "RequestError";
  /** The number under which the request was stored. Without one it was not sent, and never will be. */
  readonly seqNum: number | undefined;
  /** The rejection, or the reply that breaks the dictionary. */
  readonly reply: object | undefined;

  constructor(code: SessionError["code"], text: string, seqNum: number | undefined, reply?: object) {
    const fate = seqNum === undefined ? "was not sent, and never will be" : `went out as message ${seqNum}`;
    super(code, `${text} The request ${fate}.`, reply && { cause: reply });
    this.seqNum = seqNum;
    this.reply = reply;
  }
}

/** A message was not sent because its session was not ready for it. The same `send` can succeed once it is. */
export class NotReadyError extends SessionError {
  readonly session: SessionId;

  constructor(code: "expired" | "out-of-schedule", text: string, session: SessionId) {
    super(code, text);
    this.session = session;
  }
}

export function deliveryStopped(cause: Error): SessionError {
  return new SessionError("delivery-stopped", "Only cancels are sent while delivery is stopped.", { cause });
}

export function sessionClosed(cause: Error | undefined): SessionError {
  return new SessionError("closed", "The session is closed.", cause && { cause });
}

export function disconnection(text: string, cause?: Error): SessionError {
  return new SessionError("disconnected", text, cause && { cause });
}

export function hasCode(error: unknown, ...codes: SessionError["code"][]): boolean {
  return error instanceof SessionError && codes.includes(error.code);
}
