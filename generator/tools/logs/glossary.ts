import { secretTagsOf } from "../../../src/fix/secret-tags.js";
import type { Layout } from "../../../src/fix/layout.js";
import { FRAMING_NAMES, STANDARD_DATA_TAGS } from "../../../src/fix/tags.js";
import type { Venue } from "../../../src/fix/venue.js";
import type { DataTags } from "./wire-fields.js";

/** What the glossary needs of a dictionary's field. */
export interface Definition {
  readonly tag: number;
  readonly name: string;
  readonly secret: boolean;
  readonly lengthField: { readonly tag: number } | undefined;
}

/** What is known of each tag, whichever message it turns up in. */
export interface Glossary {
  readonly names: ReadonlyMap<number, string>;
  readonly secrets: ReadonlySet<number>;
  readonly dataTags: DataTags;
}

/** Named whatever the dictionary says, so that a reader can tell what was masked. */
const PASSWORDS = { 554: "Password", 925: "NewPassword", 1402: "EncryptedPassword", 1404: "EncryptedNewPassword" };

/** `fields` are the dictionary's definitions. They add those that no message uses, which generated code leaves out. */
export function glossaryOf(venue: Venue, fields: Iterable<Definition> = []): Glossary {
  const named = Object.entries({ ...PASSWORDS, ...FRAMING_NAMES, ...venue.tagNames });
  const names = new Map(named.map(([tag, name]) => [Number(tag), name]));
  const secrets = secretTagsOf(venue);
  const dataTags = new Map(STANDARD_DATA_TAGS);
  for (const { tag, name, secret, lengthField } of fields) {
    if (!names.has(tag)) names.set(tag, name);
    if (secret) secrets.add(tag);
    if (lengthField !== undefined) dataTags.set(lengthField.tag, tag);
  }
  const layouts = new Set<Layout>([...venue.layouts, ...Object.values(venue.dialect.headers)]);
  for (const layout of layouts) {
    for (const { tag, firstTag, entry } of layout.fields) {
      if (firstTag !== tag) dataTags.set(firstTag, tag);
      if (entry !== undefined) layouts.add(entry);
    }
  }
  return { names, secrets, dataTags };
}
