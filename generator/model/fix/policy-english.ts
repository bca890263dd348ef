import { type SessionPolicy, settingsOf } from "../../../src/fix/policy.js";
import { TOPICS } from "../../../src/fix/policy/key.js";

export interface PolicyRule {
  readonly topic: string;
  readonly text: string;
}

/** A sentence for each thing that the policy states, in the order of a session's life. */
export function policyInEnglish(policy: SessionPolicy): PolicyRule[] {
  return settingsOf(policy)
    .filter(({ value }) => value !== undefined && value !== null)
    .sort((a, b) => TOPICS.indexOf(a.topic) - TOPICS.indexOf(b.topic))
    .map(({ topic, say, value }) => ({ topic, text: say(value) }));
}
