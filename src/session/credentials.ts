import { createHash, timingSafeEqual } from "node:crypto";
import { Tag } from "../fix/tags.js";
import type { Inbound } from "./inbound.js";

/** What a peer's Logon must carry. A key that is left out is not checked. */
export interface Credentials {
  /** Username (553). */
  readonly username?: string;
  /** Password (554). */
  readonly password?: string;
}

/** Compares in a time that tells nothing of where two secrets differ. An absent secret equals nothing. */
export function secretsEqual(one: string | Uint8Array | undefined, other: string | Uint8Array | undefined): boolean {
  const digest = (secret: string | Uint8Array = ""): Buffer => createHash("sha256").update(secret).digest();
  return timingSafeEqual(digest(one), digest(other)) && one !== undefined && other !== undefined;
}

/** A slip in an entry must not let its peer in unchecked. The entry itself is never quoted. */
export function checkedPeers(peers: Readonly<Record<string, Credentials>>): Map<string, Credentials> {
  if (!isRecord(peers)) throw new TypeError("peers must be an object with a key for each CompID.");
  for (const [compId, entry] of Object.entries(peers)) {
    if (isRecord(entry) && Object.keys(entry).every((key) => key === "username" || key === "password")) continue;
    throw new TypeError(`peers[${JSON.stringify(compId)}] must be an object with no keys but username and password.`);
  }
  return new Map(Object.entries(peers));
}

function isRecord(value: unknown): boolean {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** A key that is there but undefined, as from an unset variable, lets nobody in. */
export function hasCredentials(logon: Inbound, wanted: Credentials): boolean {
  const isUser = !("username" in wanted) || secretsEqual(logon.text(Tag.Username), wanted.username);
  const hasPassword = !("password" in wanted) || secretsEqual(logon.text(Tag.Password), wanted.password);
  return isUser && hasPassword;
}
