import { resolvePolicy, settingsOf, usualHeartbeat } from "../../../../src/fix/policy.js";
import { TOPICS } from "../../../../src/fix/policy/key.js";
import { listOf } from "../../../../src/text/wording.js";
import type { FixDictionary } from "../../../model/fix/fix-model.js";
import { ordersInEnglish } from "../../../model/history/resolve-history.js";

export interface SessionRule {
  readonly topic: string;
  readonly text: string;
  /** The dictionary is silent, so this is only what venuec does. */
  readonly isDefault: boolean;
}

/** Every rule in force, in the order of a session's life. */
export function sessionRules(dictionary: FixDictionary): SessionRule[] {
  const { messages, beginString, beginStringAssumed, encoding, orders } = dictionary;
  const stated = (topic: string, text: string): SessionRule => ({ topic, text, isDefault: false });
  const exceptions = messages.filter(({ unknownTags }) => unknownTags !== undefined).map(({ name }) => name);
  const version = beginStringAssumed
    ? `Any BeginString (8) is read, and ${beginString} is written.`
    : `BeginString (8) is ${beginString}.`;
  return [
    { topic: "Version", text: version, isDefault: beginStringAssumed },
    ...policyRules(dictionary),
    ...(exceptions.length === 0 ? [] : [stated("Errors", `On unknown tags, see also ${listOf(exceptions, "and")}.`)]),
    ...ordersInEnglish(orders && { ...orders, notes: [], errata: [] }).map((text) => stated("Orders", text)),
    encoding === "utf8"
      ? stated("Text", "Text is encoded as UTF-8.")
      : { topic: "Text", text: "Text is encoded as Latin-1.", isDefault: true },
  ];
}

function policyRules({ policy }: FixDictionary): SessionRule[] {
  const resolved = resolvePolicy(policy, { heartbeat: { default: usualHeartbeat(policy) } });
  const stated = new Set(settingsOf(policy).flatMap(({ path, value }) => (value == null ? [] : path)));
  const { graceSeconds, maxTestRequests } = resolved.heartbeat;
  const idle = [
    graceSeconds === 0 && "heartbeat.graceSeconds",
    maxTestRequests !== undefined && "heartbeat.timeoutAfter",
  ];
  const rules = settingsOf(resolved)
    .filter(({ path, value }) => value != null && !idle.includes(path))
    .map(({ topic, say, path, value }) => ({ topic, text: say(value), isDefault: !stated.has(path) }));
  const { unknownTags } = policy;
  const unsaid =
    typeof unknownTags === "object" ? (["client", "venue"] as const).filter((side) => !unknownTags[side]) : [];
  for (const side of unsaid)
    rules.push({
      topic: "Errors",
      text: `An unknown tag from the ${side} makes the message invalid.`,
      isDefault: true,
    });
  return rules.sort((a, b) => TOPICS.indexOf(a.topic) - TOPICS.indexOf(b.topic));
}
