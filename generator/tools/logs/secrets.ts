import { MASK, type Masker } from "../../../src/text/secrets.js";
import type { Problem } from "../../../src/fix/problem.js";
import { quoteValue } from "../../../src/text/wording.js";
import type { WireField } from "./wire-fields.js";

/** Beyond this, whatever a problem quotes is masked, which takes no search for each piece. */
const MAX_QUOTES = 100;

/** The problems without the secrets that their words quote. */
export function maskedProblems(masker: Masker, problems: readonly Problem[], fields: readonly WireField[]): Problem[] {
  const masked = masker.fields(fields);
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
