import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { isPolicy, resolvePolicy, settingsOf } from "../../src/fix/policy.js";
import { CHECKS_KEYS } from "../../src/fix/policy/checks.js";
import { HEARTBEAT_KEYS } from "../../src/fix/policy/heartbeat.js";
import { LOGON_KEYS } from "../../src/fix/policy/logon.js";
import { RECOVERY_KEYS } from "../../src/fix/policy/recovery.js";
import { root } from "../support/environment.js";

const read = (path: string) => readFileSync(join(root, path), "utf8");
const { heartbeat, doc, notes, erratum, ...top } = JSON.parse(read("dictionaries/schema.json")).definitions.session
  .properties;

it("has the same keys as the schema", () => {
  const inSchema = [...Object.keys(top), ...Object.keys(heartbeat.properties).map((key) => `heartbeat.${key}`)];
  expect(
    settingsOf({})
      .map(({ path }) => path)
      .sort(),
  ).toEqual(inSchema.sort());
});

// After a key is added or reworded, vitest's --update writes the page's tables again.
it("has its keys and defaults in the manual, in the schema's words", async () => {
  const tables = [LOGON_KEYS, HEARTBEAT_KEYS, RECOVERY_KEYS, CHECKS_KEYS].map((keys) =>
    Object.entries(keys).map(([key, description]) => {
      const usual = "default" in description ? `\`${JSON.stringify(description.default).replaceAll(",", ", ")}\` ` : "";
      return `| \`${key}\` | ${usual}| ${(top[key] ?? heartbeat.properties[key]).description} |\n`;
    }),
  );
  const page = read("docs/session-policy.md").replace(/(?<=Default \| Meaning \|\n[-|]+\n)(\|.*\n)+/g, () =>
    tables.shift()!.join(""),
  );
  expect(tables).toEqual([]);
  await expect(page).toMatchFileSnapshot(join(root, "docs/session-policy.md"));
});

it("lays a program's keys over the dictionary's, and those over the defaults", () => {
  const policy = resolvePolicy(
    { onGap: "drop", heartbeat: { min: 5, max: 60 } },
    { onGap: undefined, heartbeat: { min: 1 } },
  );
  expect(policy).toMatchObject({ onGap: "drop", recovery: "resend", heartbeat: { min: 1, max: 60, default: 30 } });
});

it("names a wrong key or value at any depth", () => {
  const policy = { rateLimit: { messages: 1, second: 1 }, heartbeat: { min: "1" } };
  expect(isPolicy(policy, ["policy"]).map(({ message }) => message)).toEqual([
    expect.stringMatching(/policy.rateLimit.second\b.*seconds/),
    expect.stringContaining("policy.rateLimit.seconds is needed"),
    'policy.heartbeat.min must be a number from 0 up, not the string "1".',
  ]);
});
