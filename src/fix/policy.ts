import { type Check, hasOptions } from "../text/option-checks.js";
import { CHECKS_KEYS, type ChecksPolicy } from "./policy/checks.js";
import { HEARTBEAT_KEYS, type HeartbeatPolicy } from "./policy/heartbeat.js";
import type { PolicyKey, WithDefaults } from "./policy/key.js";
import { LOGON_KEYS, type LogonPolicy } from "./policy/logon.js";
import { RECOVERY_KEYS, type RecoveryPolicy } from "./policy/recovery.js";

export { type UnknownTags, unknownTagsOf } from "./policy/checks.js";
export type { RefusalCause, Sender } from "./policy/logon.js";

/** What differs between venues at the session level, as the dictionary states it. */
export interface SessionPolicy extends LogonPolicy, RecoveryPolicy, ChecksPolicy {
  readonly heartbeat?: HeartbeatPolicy;
}

const TOP_KEYS = { ...LOGON_KEYS, ...RECOVERY_KEYS, ...CHECKS_KEYS };

export type ResolvedPolicy = WithDefaults<Omit<SessionPolicy, "heartbeat">, typeof TOP_KEYS> & {
  readonly heartbeat: WithDefaults<HeartbeatPolicy, typeof HEARTBEAT_KEYS>;
};

/** A key's value in some policy, with the key's description. Its path is as in `heartbeat.min`. */
export interface PolicySetting extends PolicyKey<unknown> {
  readonly path: string;
  readonly value: unknown;
}

type Table = Readonly<Record<string, Pick<PolicyKey<unknown>, "check" | "default">>>;

function column<Name extends "check" | "default">(keys: Table, name: Name): Record<string, Table[string][Name]> {
  return Object.fromEntries(Object.entries(keys).map(([key, description]) => [key, description[name]]));
}

/** A key that is `undefined` counts as left out. */
function layered(...layers: (object | undefined)[]): object {
  return Object.fromEntries(
    layers.flatMap((layer) => Object.entries(layer ?? {})).filter(([, value]) => value !== undefined),
  );
}

/** The check of a policy that a program gives. A dictionary's is checked by its schema. */
export const isPolicy: Check = hasOptions({
  ...column(TOP_KEYS, "check"),
  heartbeat: hasOptions(column(HEARTBEAT_KEYS, "check")),
});

/** The defaults, under the dictionary's policy, under a program's overrides. */
export function resolvePolicy(policy: SessionPolicy, overrides?: SessionPolicy): ResolvedPolicy {
  return {
    ...layered(column(TOP_KEYS, "default"), policy, overrides),
    heartbeat: layered(column(HEARTBEAT_KEYS, "default"), policy.heartbeat, overrides?.heartbeat),
  } as ResolvedPolicy;
}

/** Every key, whether or not this policy gives it a value. */
export function settingsOf(policy: SessionPolicy): PolicySetting[] {
  const settings = (keys: object, values: object, prefix: string): PolicySetting[] =>
    Object.entries(keys).map(([key, description]) => ({
      ...description,
      path: prefix + key,
      value: Reflect.get(values, key),
    }));
  return [...settings(TOP_KEYS, policy, ""), ...settings(HEARTBEAT_KEYS, policy.heartbeat ?? {}, "heartbeat.")];
}

/** The usual heartbeat interval in seconds, brought within the policy's bounds. */
export function usualHeartbeat(policy: SessionPolicy): number {
  const { min = 0, max = Infinity, default: usual } = resolvePolicy(policy).heartbeat;
  return Math.min(Math.max(usual, min), max);
}
