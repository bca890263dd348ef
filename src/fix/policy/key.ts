import { type Check, isBoolean, isOneOf } from "../../text/option-checks.js";
import { countOf } from "../../text/wording.js";

export const TOPICS = [
  "Version",
  "Logon",
  "Heartbeats",
  "Sequence numbers",
  "Recovery",
  "Errors",
  "Logout",
  "Limits",
] as const;

/** All that the session, the diff, the site and the manual know of one key of the policy. */
export interface PolicyKey<Value> {
  readonly check: Check;
  readonly default?: Value;
  /** Which change leaves a client more room. Any other change may break one. */
  readonly eases?: (before: Value | undefined, after: Value | undefined) => boolean;
  readonly topic: (typeof TOPICS)[number];
  readonly say: (value: Value) => string;
}

/** A key without a description does not compile. */
export type PolicyKeys<Policy> = { readonly [Key in keyof Policy]-?: PolicyKey<Exclude<Policy[Key], undefined>> };

/** The policy, in which each key that has a default is there. */
export type WithDefaults<Policy, Keys> = Policy & {
  readonly [Key in keyof Policy & keyof Keys as Keys[Key] extends { default: unknown } ? Key : never]-?: Exclude<
    Policy[Key],
    undefined
  >;
};

const amount = (value: unknown, unset: number): number => (typeof value === "number" ? value : unset);

export function whenRaised(before: unknown, after: unknown): boolean {
  return amount(after, Infinity) >= amount(before, Infinity);
}

export function whenLowered(before: unknown, after: unknown): boolean {
  return amount(after, 0) <= amount(before, 0);
}

export function counted(count: number, noun: string): string {
  return countOf(count.toLocaleString("en-US"), noun);
}

/** The check and the words of a key that takes one of a few texts. */
export function choices<Value extends string>(
  sentences: Record<Value, string>,
): Pick<PolicyKey<Value>, "check" | "say"> {
  return { check: isOneOf(...Object.keys(sentences)), say: (value) => sentences[value] };
}

export function flag(ifTrue: string, ifFalse: string): Pick<PolicyKey<boolean>, "check" | "say"> {
  return { check: isBoolean, say: (value) => (value ? ifTrue : ifFalse) };
}
