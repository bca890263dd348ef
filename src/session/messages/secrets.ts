import type { Field, Scalar } from "../../fix/field.js";
import type { Layout, UnknownField, Values } from "../../fix/layout.js";
import { layoutOf } from "../../fix/message-layout.js";
import { MsgType, Tag } from "../../fix/tags.js";
import { toWire } from "../../fix/values/value-checks.js";
import { latin1Text } from "../../text/ascii.js";
import { MASK } from "../../text/secrets.js";
import type { Profile } from "../setup/profile.js";
import { eachField, framed, withFieldsReplaced } from "./wire-text.js";

/** Keeps secret fields out of the store. */
export class Secrets {
  readonly #profile: Profile;
  readonly #secretFields = new Map<Layout, readonly Field[]>();
  /** A secret in the session's own header is in every message. It is left out of the stored copy, and put back. */
  readonly #headerTags: ReadonlySet<number>;
  readonly #headerText: string;

  constructor(profile: Profile, header: Values) {
    const { lexicon, venue } = profile;
    const fields = profile.header.fields.filter(
      ({ tag, property }) => lexicon.secretTags.has(tag) && header[property] !== undefined,
    );
    const texts = fields.map(({ firstTag, tag, property }) => {
      const value = header[property] as Scalar | Uint8Array;
      const text = latin1Text(value instanceof Uint8Array ? value : Buffer.from(toWire(value), venue.dialect.encoding));
      return `${firstTag === tag ? "" : `${firstTag}=${text.length}\x01`}${tag}=${text}\x01`;
    });
    this.#profile = profile;
    this.#headerTags = new Set(fields.flatMap(({ firstTag, tag }) => [firstTag, tag]));
    this.#headerText = texts.join("");
  }

  areInMessage(message: Values, header: Values | undefined, side: "header" | "peerHeader"): boolean {
    const layout = layoutOf(message);
    return (
      this.#areIn(layout, message, layout.msgType) ||
      (!!header && this.#areIn(this.#profile[side], header, layout.msgType))
    );
  }

  #areIn(layout: Layout, values: Values, msgType: string): boolean {
    const unknown = values["unknownFields"] as readonly UnknownField[] | undefined;
    if (unknown?.some(({ tag }) => this.#isSecret(tag, msgType)) === true) return true;
    for (const { property, entry, tag } of this.#secretFieldsOf(layout)) {
      const value = values[property];
      if (value === undefined) continue;
      if (entry === undefined) {
        if (this.#isSecret(tag, msgType)) return true;
      } else if ((value as Values[]).some((each) => this.#areIn(entry, each, msgType))) return true;
    }
    return false;
  }

  /** With a mask in place of each secret. */
  masked(bytes: Uint8Array, msgType: string): Uint8Array {
    return this.#replaced(
      bytes,
      msgType,
      (tag, lengthTag) => `${lengthTag ? `${lengthTag}=${MASK.length}\x01` : ""}${tag}=${MASK}\x01`,
    );
  }

  /** Without its secret fields, so that no mask is taken for a value. The same bytes where it has none. */
  stripped(bytes: Uint8Array, msgType: string): Uint8Array {
    return this.#replaced(bytes, msgType, () => "");
  }

  withoutHeaderSecrets(bytes: Uint8Array): Uint8Array {
    return this.#withHeaderText(bytes, "");
  }

  withHeaderSecrets(bytes: Uint8Array): Uint8Array {
    return this.#withHeaderText(bytes, this.#headerText);
  }

  #withHeaderText(bytes: Uint8Array, text: string): Uint8Array {
    if (this.#headerText === "") return bytes;
    return withFieldsReplaced(bytes, this.#profile.lexicon, this.#headerTags, () => text);
  }

  #replaced(bytes: Uint8Array, msgType: string, replacement: (tag: number, lengthTag: number) => string): Uint8Array {
    const { lexicon } = this.#profile;
    const text = latin1Text(bytes);
    if (!lexicon.masker.mayHoldSecret(text)) return bytes;
    const fields: string[] = [];
    let [previous, hasSecret] = [0, false];
    eachField(text, lexicon, (tag, start, end) => {
      if (this.#isSecret(tag, msgType)) {
        const lengthTag = lexicon.lengthTags.has(previous) ? previous : 0;
        if (lengthTag !== 0) fields.pop();
        fields.push(replacement(tag, lengthTag));
        hasSecret = true;
        // Text without a tag may be the rest of a secret that held the delimiter.
      } else if (tag !== Tag.CheckSum && !(hasSecret && Number.isNaN(tag))) fields.push(text.slice(start, end + 1));
      previous = tag;
    });
    return hasSecret ? framed(text, fields.slice(2).join("")) : bytes;
  }

  /** With the groups that have one, at any depth. */
  #secretFieldsOf(layout: Layout): readonly Field[] {
    let fields = this.#secretFields.get(layout);
    if (fields !== undefined) return fields;
    fields = layout.fields.filter(({ tag, entry }) =>
      entry === undefined ? this.#profile.lexicon.secretTags.has(tag) : this.#secretFieldsOf(entry).length > 0,
    );
    this.#secretFields.set(layout, fields);
    return fields;
  }

  #isSecret(tag: number, msgType: string): boolean {
    // Outside logging on, RawData is the content of news and mail.
    return tag === Tag.RawData ? msgType === MsgType.UserRequest : this.#profile.lexicon.secretTags.has(tag);
  }
}
