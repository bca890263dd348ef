import { runtimeVersion } from "../../../../src/fix/runtime-version.js";
import type { FixDictionary } from "../../../model/fix/fix-model.js";
import { type Part, importOf, indented } from "../module.js";
import { literal, propertyKey, quote } from "../quote.js";
import { RUNTIME_IMPORT } from "./layout-code.js";

export function dialectFile({ id, beginString, beginStringAssumed, encoding, headers, policy }: FixDictionary): Part[] {
  const [client, venue] =
    headers.client === headers.venue ? ["headerLayout", "headerLayout"] : ["clientHeaderLayout", "venueHeaderLayout"];
  const policyLines = Object.entries(policy).map(([key, value]) => `${propertyKey(key)}: ${literal(value)},`);
  const lines = [
    `runtime: ${runtimeVersion},`,
    `id: ${quote(id)},`,
    `beginString: ${quote(beginString)},`,
    ...(beginStringAssumed ? ["beginStringAssumed: true,"] : []),
    `encoding: ${quote(encoding)},`,
    `headers: { client: ${client}, venue: ${venue} },`,
    ...(policyLines.length === 0 ? ["policy: {},"] : ["policy: {", ...indented(policyLines), "},"]),
  ];
  return [
    [RUNTIME_IMPORT, ...importOf([...new Set([client, venue])], "./header.js")].join("\n"),
    ["export const dialect = fix.defineDialect({", ...indented(lines), "});"].join("\n"),
  ];
}
