import type { Problem } from "../../../src/fix/problem.js";
import { quoteValue } from "../../../src/text/wording.js";
import type { WireField } from "./wire-fields.js";

export const MASK = "***";
/** Beyond this, whatever a problem quotes is masked, which takes no search for each piece. */
const MAX_QUOTES = 100;

/** Hides secrets, also where a broken message has put them in another field, in a stray or in a problem's words. */
export class Masker {
  readonly #tags: ReadonlySet<number>;
  readonly #mention: RegExp;
  readonly #quoted: RegExp;

  constructor(tags: ReadonlySet<number>) {
    this.#tags = tags;
    // With its separator lost, a password's tag may follow a digit.
    const tag = `(?:554|925|(?<![1-9])(?:${[...tags].join("|")})) *=`;
    this.#mention = new RegExp(tag);
    // Nothing tells where the secret ends, since it may hold whatever separates the quoted fields.
    this.#quoted = new RegExp(`(${tag}).+`, "s");
  }

  mayHoldSecret(message: string): boolean {
    return this.#mention.test(message);
  }

  isSecret(tag: number): boolean {
    return this.#tags.has(tag);
  }

  value(tag: number | undefined, text: string): string {
    return tag !== undefined && this.#tags.has(tag) ? MASK : text.replace(this.#quoted, `$1${MASK}`);
  }

  /** Strays that follow a secret are taken for the rest of it. */
  fields(fields: readonly WireField[]): WireField[] {
    let inSecret = false;
    return fields.map(({ tag, value }) => {
      const shown = tag === undefined && inSecret ? MASK : this.value(tag, value);
      inSecret = shown !== value;
      return { tag, value: shown };
    });
  }

  problems(problems: readonly Problem[], fields: readonly WireField[]): Problem[] {
    const masked = this.fields(fields);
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
}
