export const MASK = "***";

/** SecureData, RawData, and the passwords, plain and encrypted. They are secret whatever a dictionary says. */
export const STANDARD_SECRET_TAGS: ReadonlySet<number> = new Set([91, 96, 554, 925, 1402, 1404]);

/** A field as it stood in a message. Text between separators that is no field has no tag. */
export interface MaskableField {
  readonly tag: number | undefined;
  readonly value: string;
}

/** Hides secrets, also where a broken message has put them in another field or in text that is no field. */
export class Masker {
  readonly #tags: ReadonlySet<number>;
  readonly #mention: RegExp;
  readonly #quoted: RegExp;

  /** `secretTags` are hidden as well as the standard's. */
  constructor(secretTags: Iterable<number> = []) {
    this.#tags = new Set([...STANDARD_SECRET_TAGS, ...secretTags]);
    // Where a separator was lost, 554 or 925 may follow the last digit of another value. Other tags must stand alone.
    const tag = `(?:554|925|(?<![1-9])(?:${[...this.#tags].join("|")})) *=`;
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

  /** Text without a tag that follows a secret is taken for the rest of it. */
  fields(fields: readonly MaskableField[]): MaskableField[] {
    let inSecret = false;
    return fields.map(({ tag, value }) => {
      const shown = tag === undefined && inSecret ? MASK : this.value(tag, value);
      inSecret = shown !== value;
      return { tag, value: shown };
    });
  }
}

export const standardMasker = new Masker();
