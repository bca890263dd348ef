// A long rule, set out as a list.
import type { Condition, Rule } from "../../model/fix/fix-model.js";
import { isCompound } from "../../model/rules/conditions/logical.js";
import { describeCondition, describeDemand, whenClause } from "../../model/rules/english.js";

/** A sentence; or the start of one, and the items that complete it. */
export interface Outline {
  readonly text: string;
  readonly items: readonly Outline[];
  /** What the dictionary's author says of the rule. */
  readonly remark?: string | undefined;
}

const MOST_WORDS = 25;

/** `reword` has the last say on the rule's first words. */
export function outlineOf({ text, when, expect }: Rule, reword = (words: string): string => words): Outline[] {
  const sentence = (words: string): Outline => ({ text: `${reword(words)}.`, items: [] });
  if (text.split(" ").length <= MOST_WORDS) return [sentence(text)];
  // A rule's text leaves out the conditions that go without saying.
  const spoken =
    when && [when, ...(when.kind === "all" ? when.of : [])].find((each) => text.endsWith(whenClause(each)));
  const demand = text.slice(0, text.length - whenClause(spoken).length);
  const demands = demand === describeDemand(expect) ? listed(expect, describeDemand) : undefined;
  const cases = spoken && listed(spoken, describeCondition);
  if (demands?.items.length) {
    const head = { ...demands, text: demands.text.replace(/^a/, "A") };
    if (cases === undefined) return [head];
    return [{ ...cases, text: `When ${cases.text}${cases.items.length === 0 ? "," : ""}` }, demands];
  }
  return cases?.items.length ? [{ ...cases, text: `${reword(demand)} when ${cases.text}` }] : [sentence(text)];
}

/** For a field's row, which has no other place for the rule's doc. */
export function explained(rule: Rule, reword?: (words: string) => string): Outline[] {
  const [first, ...rest] = outlineOf(rule, reword);
  return [{ ...first!, remark: rule.doc }, ...rest];
}

function listed(condition: Condition, say: (condition: Condition) => string): Outline {
  const { kind, parts } = partsOf(condition);
  if (kind === undefined) return { text: say(condition), items: [] };
  const items = parts.flatMap((part) => {
    const inner = partsOf(part);
    if (inner.kind === kind) return listed(part, say).items;
    const isShort = say(part).split(" ").length <= MOST_WORDS && !inner.parts.some(isCompound);
    return isShort ? { text: say(part), items: [] } : listed(part, say);
  });
  return { text: kind === "all" ? "all of these hold:" : "any of these holds:", items };
}

function partsOf(condition: Condition): { kind: "all" | "any" | undefined; parts: readonly Condition[] } {
  if (condition.kind === "all" || condition.kind === "any") return { kind: condition.kind, parts: condition.of };
  const inner = condition.kind === "not" ? partsOf(condition.of) : undefined;
  if (inner?.kind === undefined) return { kind: undefined, parts: [] };
  return { kind: inner.kind === "all" ? "any" : "all", parts: inner.parts.map((of) => ({ kind: "not", of })) };
}
