// A pattern in words, for those who do not read regular expressions.
import { type AST, RegExpParser } from "@eslint-community/regexpp";
import { charsetWords } from "../../../../src/fix/values/charset-words.js";
import { listOf } from "../../../../src/text/wording.js";

const demands = new Map<string, string>();

/** Completes "must …". */
export function patternDemand(pattern: string): string {
  if (!demands.has(pattern)) demands.set(pattern, wholeDemand(new RegExpParser().parsePattern(pattern).alternatives));
  return demands.get(pattern)!;
}

function wholeDemand(alternatives: readonly AST.Alternative[]): string {
  if (alternatives.length > 1) return `be ${choiceOf(alternatives)}`;
  const all = alternatives[0]!.elements.filter((element) => element.raw !== "^" && element.raw !== "$");
  const opening = all.findIndex((element) => !isLookahead(element));
  const looks = all.slice(0, opening < 0 ? undefined : opening).filter(isLookahead);
  const parts = looks.map(({ negate, alternatives: [first, ...others] }) => {
    const { elements } = first!;
    const isWhole = elements.at(-1)?.raw === "$";
    const own = others.length > 0 ? `start with ${choiceOf([first!, ...others])}` : placed(elements, isWhole);
    return negate ? `not ${own}` : own;
  });
  const rest = all.slice(looks.length);
  if (looks[0]?.negate !== false || !rest.every(isAnything)) parts.unshift(placed(rest, !isAnything(rest.at(-1))));
  return listOf(parts, "and");
}

/** `reachesEnd`: nothing may follow the elements. */
function placed(elements: readonly AST.Element[], reachesEnd: boolean): string {
  const isFree = isAnything(elements[0]);
  const core = elements.slice(Number(isFree), isAnything(elements.at(-1)) ? -1 : undefined);
  if (core.length === 0) return elements.length === 0 ? "be empty" : "be any text";
  const verb = isFree ? (reachesEnd ? "end with" : "contain") : reachesEnd ? "be" : "start with";
  return `${verb} ${sequenceOf(core)}`;
}

function isLookahead(element: AST.Element): element is AST.LookaheadAssertion {
  return element.type === "Assertion" && element.kind === "lookahead";
}

function isAnything(element: AST.Element | undefined): boolean {
  return element?.raw === ".*";
}

function choiceOf(alternatives: readonly AST.Alternative[]): string {
  const choices = alternatives.map(({ elements }) => sequenceOf(elements));
  return choices.length > 1 && choices.some((choice) => /, | or /.test(choice))
    ? `either ${choices.join("; or ")}`
    : listOf(choices, "or");
}

function sequenceOf(elements: readonly AST.Element[]): string {
  const parts: string[] = [];
  let text = "";
  for (const element of [...elements, undefined]) {
    if (element?.type === "Character" && element.value >= 0x20) text += String.fromCharCode(element.value);
    else {
      parts.push(text && `"${text}"`, element === undefined ? "" : nounOf(element));
      text = "";
    }
  }
  const words = parts.filter((part) => part !== "").join(", then ");
  const run = /any character(?:, then any character)+/g;
  return words.replace(run, (same) => `any ${same.split(", then ").length} characters`) || "nothing";
}

function nounOf(element: AST.Element): string {
  switch (element.type) {
    case "Quantifier":
      return repeatsOf(element);
    case "Group":
    case "CapturingGroup":
      return bracketed(choiceOf(element.alternatives));
    case "Backreference":
      return `the same text as group ${element.raw.slice(1)}`;
    case "Assertion":
      if (element.kind === "word") return element.negate ? "no edge of a word" : "the edge of a word";
      if (element.kind !== "lookahead" && element.kind !== "lookbehind") return "";
      return `${element.negate ? "not " : ""}${element.kind === "lookahead" ? "before" : "after"} ${bracketed(choiceOf(element.alternatives))}`;
    default:
      return charactersOf(element, "one");
  }
}

function repeatsOf({ min, max, element }: AST.Quantifier): string {
  if (max === 1) return `${min === 0 ? "optionally " : ""}${nounOf(element)}`;
  if (element.raw === "0" && min === 0 && max === Infinity) return "any zeros";
  const open = min === 0 ? "any number of" : `${min === 1 ? "one" : min} or more`;
  const count = min === max ? String(min) : max === Infinity ? open : min === 0 ? `up to ${max}` : `${min} to ${max}`;
  if (element.type === "CharacterClass" || element.type === "CharacterSet") {
    const plural = charactersOf(element, "many");
    return /^[a-z]{3}/.test(plural) ? `${count} ${plural}` : `${count.replace(/ of$/, "")} of ${plural}`;
  }
  return `${nounOf(element)} ${count} times`;
}

function charactersOf(element: AST.Element, number: "one" | "many"): string {
  if (element.raw === ".") return number === "one" ? "any character" : "characters";
  if (element.type === "Character")
    return element.value === 1
      ? "SOH"
      : element.value < 0x20
        ? `the character ${element.value}`
        : `"${String.fromCharCode(element.value)}"`;
  const charset =
    element.type === "CharacterClass"
      ? element.raw.slice(1, -1)
      : element.raw.replace(/^\\([DSW])$/, (_, kind: string) => `^\\${kind.toLowerCase()}`);
  const { takes, names } = charsetWords(charset, number);
  if (takes === "only") return listOf(names, "or");
  const noun = `${takes === "ascii" ? "printable ASCII " : ""}character`;
  return `${number === "one" ? `a ${noun}` : `${noun}s`}${names.length === 0 ? "" : ` other than ${listOf(names, "or")}`}`;
}

function bracketed(words: string): string {
  return /, then |; /.test(words) ? `(${words})` : words;
}
