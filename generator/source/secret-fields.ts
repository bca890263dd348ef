import { STANDARD_SECRET_TAGS } from "../../src/text/secrets.js";

/** For formats that cannot mark a field as secret. */
export function isSecret(name: string, tag: number): boolean {
  return STANDARD_SECRET_TAGS.has(tag) || /(password|passphrase|secret)$/i.test(name);
}
