import { createHash, timingSafeEqual } from "node:crypto";
import { Tag } from "../../fix/tags.js";
import type { Connection } from "../../net/transport.js";
import type { Inbound } from "../messages/inbound.js";

/** What a peer's Logon must carry. A key that is left out is not checked. */
export interface Credentials {
  /** Username (553). */
  readonly username?: string;
  /** Password (554). */
  readonly password?: string;
  /** The common name, a DNS name or the SHA-256 fingerprint of its TLS certificate. By default the name is its CompID. */
  readonly certificate?: string;
}

/** Compares in a time that tells nothing of where two secrets differ. An absent secret equals nothing. */
export function secretsEqual(one: string | Uint8Array | undefined, other: string | Uint8Array | undefined): boolean {
  const digest = (secret: string | Uint8Array = ""): Buffer => createHash("sha256").update(secret).digest();
  return timingSafeEqual(digest(one), digest(other)) && one !== undefined && other !== undefined;
}

/** A key that is there but undefined, as from an unset variable, lets nobody in. */
export function hasCredentials(logon: Inbound, wanted: Credentials): boolean {
  const isUser = !("username" in wanted) || secretsEqual(logon.text(Tag.Username), wanted.username);
  const hasPassword = !("password" in wanted) || secretsEqual(logon.text(Tag.Password), wanted.password);
  return isUser && hasPassword;
}

/** Anybody can put a name in a certificate, so a name counts only where an authority vouches for it. */
export function hasCertificate({ certificate, isVerified }: Connection, wanted: string | undefined): boolean {
  if (certificate === undefined || wanted === undefined) return false;
  const plain = (fingerprint = ""): string => fingerprint.replaceAll(":", "").toLowerCase();
  if (wanted !== "" && plain(certificate.fingerprint256) === plain(wanted)) return true;
  const isNamed =
    [certificate.subject?.CN].flat().includes(wanted) ||
    certificate.subjectaltname?.split(", ").includes(`DNS:${wanted}`);
  return isVerified !== false && isNamed === true;
}
