import { type SessionPolicy, resolvePolicy, settingsOf, unknownTagsOf } from "../../../src/fix/policy.js";
import { type Finding, HARMLESS, NARROWS, type Versions, mapVersions, settingFindings } from "./change.js";

type Setting = string | number | boolean;

/** A change of policy breaks, unless it is known to leave a client more room. To write a default out is no change. */
export function policyFindings(policies: Versions<SessionPolicy>): Finding[] {
  const { before, after } = mapVersions(policies, (policy) => {
    const unknownTags = { client: unknownTagsOf(policy, "client"), venue: unknownTagsOf(policy, "venue") };
    return settingsOf(resolvePolicy(policy, { unknownTags }));
  });
  return before.flatMap(({ path, eases, value }, index) => {
    const values = { before: value, after: after[index]!.value };
    const effect = eases?.(values.before, values.after) === true ? HARMLESS : NARROWS;
    const parts = mapVersions(values, (each) => partsOf(path, each));
    return [...new Set([...parts.before.keys(), ...parts.after.keys()])].flatMap((key) =>
      settingFindings(
        "setting-changed",
        effect,
        key,
        mapVersions(parts, (each) => each.get(key)),
      ),
    );
  });
}

function partsOf(path: string, value: unknown): Map<string, Setting | undefined> {
  if (Array.isArray(value)) return new Map([[path, value.toSorted().join(", ") || "empty"]]);
  if (typeof value !== "object") return new Map([[path, value as Setting | undefined]]);
  return new Map(Object.entries(value ?? {}).map(([key, part]) => [`${path}.${key}`, part]));
}
