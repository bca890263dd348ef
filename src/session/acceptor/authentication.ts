import { MsgType, SessionStatus, Tag } from "../../fix/tags.js";
import type { Connection } from "../../net/transport.js";
import type { SessionId } from "../../stores/store.js";
import { checkOptions } from "../../text/option-checks.js";
import { quoteValue } from "../../text/wording.js";
import { type Refusal, logonRefusal } from "../connection/logon-exchange.js";
import type { ListenOptions } from "../listen.js";
import type { Inbound } from "../messages/inbound.js";
import { onlyValue } from "../setup/addressing.js";
import { CREDENTIAL_CHECKS } from "../setup/check-options.js";
import type { Settings } from "../setup/settings.js";
import { type Credentials, hasCertificate, hasCredentials } from "./credentials.js";

const BAD_CREDENTIALS: Refusal = {
  cause: "credentials",
  text: "Invalid username or password",
  sessionStatus: SessionStatus.InvalidCredentials,
};
const NO_NEW_PASSWORD: Refusal = {
  cause: "terms",
  text: "The password cannot be changed by a Logon",
  sessionStatus: SessionStatus.NewPasswordRefused,
};
const OUT_OF_SCHEDULE: Refusal = {
  cause: "terms",
  text: "Logons are not allowed at this time",
  sessionStatus: SessionStatus.LogonsNotAllowed,
};

/** Decides who may log on. */
export class Authentication {
  readonly #settings: Settings;
  readonly #options: ListenOptions;
  readonly #ownCompId: string | undefined;
  readonly #peers: Map<string, Credentials> | undefined;

  constructor(settings: Settings, options: ListenOptions) {
    this.#settings = settings;
    this.#options = options;
    this.#ownCompId = options.senderCompId ?? onlyValue(settings.profile.header, Tag.SenderCompID);
    this.#peers = options.peers && new Map(Object.entries(options.peers));
  }

  addPeer(compId: string, credentials: Credentials): void {
    if (this.#peers === undefined) throw new TypeError("This listener has no peers: it asks authenticate alone.");
    checkOptions(credentials, CREDENTIAL_CHECKS);
    this.#peers.set(compId, credentials);
  }

  removePeer(compId: string): void {
    this.#peers?.delete(compId);
  }

  /** For a session that is opened before its Logon. */
  checkedOwnCompId(peer: string): string | undefined {
    const isNamed =
      this.#ownCompId !== undefined || this.#settings.profile.peerHeader.byTag(Tag.TargetCompID) === undefined;
    if (!isNamed) throw new TypeError("A session can be opened before its Logon only with the option senderCompId.");
    if (this.unknownPeer(peer) !== undefined) throw new RangeError(`${quoteValue(peer)} is not among the peers.`);
    return this.#ownCompId;
  }

  unknownPeer(compId: string): Refusal | undefined {
    return this.#peers?.has(compId) === false
      ? { cause: "identity", text: `SenderCompID (49) ${quoteValue(compId)} is not known` }
      : undefined;
  }

  async refusalOf(logon: Inbound, id: SessionId, connection: Connection): Promise<Refusal | undefined> {
    const { profile, clock, timetable } = this.#settings;
    return (
      this.#identityRefusal(logon) ??
      this.unknownPeer(id.targetCompId) ??
      logonRefusal(profile, logon, clock.now()) ??
      this.#peerRefusal(logon, id.targetCompId, connection) ??
      (await this.#verdict(logon, id, connection)) ??
      (timetable !== undefined && timetable.periodAt(clock.now()).start > clock.now() ? OUT_OF_SCHEDULE : undefined)
    );
  }

  /** The application keeps it first, so that the peer is never told of a change that a restart would undo. */
  async changePassword(logon: Inbound, { targetCompId }: SessionId): Promise<void> {
    const [credentials, password] = [this.#peers?.get(targetCompId), logon.text(Tag.NewPassword)];
    if (credentials === undefined || password === undefined || this.#options.onNewPassword === undefined) return;
    await this.#options.onNewPassword(targetCompId, password);
    if (this.#peers!.has(targetCompId)) this.#peers!.set(targetCompId, { ...credentials, password });
  }

  #identityRefusal(logon: Inbound): Refusal | undefined {
    if (logon.garbling !== undefined || logon.hasWrongBeginString)
      return { cause: "malformed", text: logon.problems[0]!.message };
    if (logon.msgType !== MsgType.Logon) return { cause: "malformed", text: "The first message must be a Logon" };
    const target = logon.headerText(Tag.TargetCompID);
    const isOurs =
      [undefined, target].includes(this.#ownCompId) || !this.#settings.profile.peerHeader.byTag(Tag.TargetCompID);
    return isOurs ? undefined : { cause: "identity", text: `TargetCompID (56) ${quoteValue(target)} is not known` };
  }

  #peerRefusal(logon: Inbound, compId: string, connection: Connection): Refusal | undefined {
    const credentials = this.#peers?.get(compId);
    if (credentials === undefined) return undefined;
    const { authenticate, onNewPassword } = this.#options;
    // With `authenticate`, the application judges a certificate that the entry does not name.
    const isNamed = "certificate" in credentials;
    const isTied = isNamed || (authenticate === undefined && connection.certificate !== undefined);
    if (isTied && !hasCertificate(connection, isNamed ? credentials.certificate : compId)) {
      return { cause: "identity", text: `The certificate is not that of ${quoteValue(compId)}` };
    }
    if (!hasCredentials(logon, credentials)) return BAD_CREDENTIALS;
    const canKeep = onNewPassword !== undefined || (authenticate !== undefined && !("password" in credentials));
    return logon.has(Tag.NewPassword) && !canKeep ? NO_NEW_PASSWORD : undefined;
  }

  async #verdict(
    logon: Inbound,
    session: SessionId,
    { address, certificate, isVerified }: Connection,
  ): Promise<Refusal | undefined> {
    const { authenticate } = this.#options;
    if (authenticate === undefined) return undefined;
    const applicant = { session, address, certificate, isVerified: certificate !== undefined && isVerified !== false };
    const verdict = await authenticate(logon.message as never, applicant);
    if (verdict === true) return undefined;
    return typeof verdict === "object" && verdict !== null ? { ...verdict, cause: "terms" } : BAD_CREDENTIALS;
  }
}
