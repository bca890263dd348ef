import type { Problem } from "../../../src/fix/problem.js";
import { Tag } from "../../../src/fix/tags.js";
import { MASK, Masker } from "../../../src/text/secrets.js";
import { quoteValue } from "../../../src/text/wording.js";
import type { Glossary } from "./glossary.js";
import type { WireField } from "./wire-fields.js";

/** With more secrets than this, everything that a problem quotes is masked, without a search for each secret. */
const MAX_QUOTES = 100;
const MAX_REMEMBERED = 256;
/** The lengths of the secrets that are remembered. A shorter one would turn up by chance in any text. */
const REMEMBERED_LENGTH = { min: 4, max: 256 };
const FREE_TEXT = /Text|Headline|Subject|Reason|Desc/;

export function isMask(value: string): boolean {
  return /^\*{3,}$/.test(value);
}

/** Masks the secrets of one log: in their own fields, and where a later message's text quotes one. */
export class LogSecrets {
  readonly #masker: Masker;
  readonly #names: Glossary["names"];
  readonly #seen = new Set<string>();

  constructor({ secrets, names }: Glossary) {
    this.#masker = new Masker(secrets);
    this.#names = names;
  }

  isSecret(tag: number | undefined): boolean {
    return tag !== undefined && this.#masker.isSecret(tag);
  }

  mayBeIn(text: string): boolean {
    if (this.#masker.mayHoldSecret(text)) return true;
    for (const secret of this.#seen) if (text.includes(secret)) return true;
    return false;
  }

  remember(fields: readonly WireField[]): void {
    const { min, max } = REMEMBERED_LENGTH;
    for (const { tag, value } of fields) {
      if (!this.isSecret(tag) || value.length < min || value.length > max || isMask(value)) continue;
      // A copy, since a slice would keep its whole chunk of the log alive.
      this.#seen.add([...value].join(""));
      if (this.#seen.size > MAX_REMEMBERED) this.#seen.delete(this.#seen.values().next().value!);
    }
  }

  value(tag: number | undefined, text: string): string {
    return this.#withoutSeen(tag, this.#masker.value(tag, text));
  }

  /** A field that `isForeign` to the message, right after a secret, may be the rest of one that held the separator. */
  fields(fields: readonly WireField[], isForeign: (tag: number) => boolean): WireField[] {
    let inSecret = false;
    return this.#masker.fields(fields).map(({ tag, value }, index) => {
      if (inSecret && (tag === undefined || isForeign(tag))) return { tag, value: MASK };
      inSecret = this.isSecret(tag) && !isMask(fields[index]!.value);
      return { tag, value: this.#withoutSeen(tag, value) };
    });
  }

  /** Masks earlier secrets in free text. Ids and numbers are left alone, since a weak password may equal one. */
  #withoutSeen(tag: number | undefined, text: string): string {
    if (this.#seen.size === 0 || !FREE_TEXT.test(this.#names.get(tag ?? Tag.Text) ?? "Text")) return text;
    const quoted = [...this.#seen].filter((secret) => text.includes(secret)).sort((a, b) => b.length - a.length);
    return quoted.reduce((shown, secret) => shown.replaceAll(secret, MASK), text);
  }
}

/** The problems without the secrets that their words quote. */
export function maskedProblems(
  problems: readonly Problem[],
  fields: readonly WireField[],
  masked: readonly WireField[],
): Problem[] {
  const quotes = fields.flatMap(({ tag, value }, index) => {
    if (masked[index]!.value === value) return [];
    const isTail = tag === undefined && masked[index]!.value === MASK;
    return (isTail ? [value.split("=", 1)[0]!] : [value, ...value.split(" ", 16)]).map((text) => ({
      tag,
      quote: quoteValue(text),
    }));
  });
  if (quotes.length > MAX_QUOTES)
    return problems.map((problem) => ({ ...problem, message: problem.message.replace(/".*/s, MASK) }));
  return problems.map((problem) => {
    const own = quotes.filter(({ tag }) => tag === undefined || tag === problem.tag);
    return { ...problem, message: own.reduce((words, { quote }) => words.replaceAll(quote, MASK), problem.message) };
  });
}
