/** Wire text that a value alone would not give back, such as the zeros of `34=007`, keyed by `tag=value`. */
export type Spellings = ReadonlyMap<string, string>;

/** The key of a BeginString that differs from the assumed one. */
export const BEGIN_STRING = "8=";

const SPELLINGS = /* @__PURE__ */ Symbol("spellings");

/** Few messages have any, so the property is added only then, and out of sight. */
export function keepSpellings(message: object, spellings: Spellings): void {
  Object.defineProperty(message, SPELLINGS, { value: spellings });
}

export function spellingsOf(message: object): Spellings | undefined {
  return (message as { [SPELLINGS]?: Spellings })[SPELLINGS];
}
