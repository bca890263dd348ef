import { latin1Text } from "../text/ascii.js";
import type { Scalar } from "../fix/field.js";
import type { Values } from "../fix/layout.js";
import { toWire } from "../fix/values/value-checks.js";
import type { Journal, StoredMessage } from "../stores/store.js";
import type { Profile } from "./profile.js";
import { withFieldsReplaced } from "./wire-text.js";

/**
 * A secret in the session's own header is in every message, so to store none of those would leave nothing to resend. This
 * journal stores them without it, and puts it back when they are read.
 */
export function withoutHeaderSecrets(journal: Journal, profile: Profile, header: Values): Journal {
  const { lexicon, venue } = profile;
  const fields = profile.header.fields.filter(
    ({ tag, property }) => lexicon.secretTags.has(tag) && header[property] !== undefined,
  );
  if (fields.length === 0) return journal;
  const tags = new Set(fields.flatMap(({ firstTag, tag }) => [firstTag, tag]));
  const secrets = fields.map(({ firstTag, tag, property }) => {
    const value = header[property] as Scalar | Uint8Array;
    const text = latin1Text(value instanceof Uint8Array ? value : Buffer.from(toWire(value), venue.dialect.encoding));
    return `${firstTag === tag ? "" : `${firstTag}=${text.length}\x01`}${tag}=${text}\x01`;
  });
  const rewritten = (messages: readonly StoredMessage[], added: string): StoredMessage[] =>
    messages.map((message) => ({ ...message, bytes: withFieldsReplaced(message.bytes, lexicon, tags, () => added) }));
  return {
    get state() {
      return journal.state;
    },
    ...(journal.lost && { lost: journal.lost }),
    commit: (batch) => journal.commit({ ...batch, messages: rewritten(batch.messages, "") }),
    read: async (from, to) => rewritten(await journal.read(from, to), secrets.join("")),
    unhandled: () => journal.unhandled(),
    history: (since) => journal.history(since),
    close: () => journal.close(),
  };
}
