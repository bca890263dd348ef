import { listOf } from "../../../src/text/wording.js";
import { type Finding, HARMLESS, NARROWS, type Versions, WIDENS, finding, lacking } from "./change.js";

export interface ValueList {
  readonly values: readonly string[];
  /** Values beyond these are valid too. */
  readonly open: boolean;
  /** Values that pick another layout of the same type, and so are valid though not here. */
  readonly elsewhere?: readonly string[];
  readonly labelOf: (value: string) => string;
}

export function valueFindings(label: string, { before, after }: Versions<ValueList>): Finding[] {
  const named = (list: ValueList, values: readonly string[]): string => listOf(values.map(list.labelOf), "and");
  const added = lacking(after.values, [...before.values, ...(before.elsewhere ?? [])]);
  const removed = lacking(before.values, [...after.values, ...(after.elsewhere ?? [])]);
  if (before.open && !after.open)
    return [finding("values-removed", NARROWS, `${label} now takes only ${named(after, after.values)}`)];
  if (after.open && !before.open)
    return [finding("values-added", WIDENS, `${label} is no longer limited to ${named(before, before.values)}`)];
  const verb = after.open ? "names" : "takes";
  const findings: Finding[] = [];
  if (added.length > 0)
    findings.push(
      finding("values-added", after.open ? HARMLESS : WIDENS, `${label} now also ${verb} ${named(after, added)}`),
    );
  if (removed.length > 0)
    findings.push(
      finding(
        "values-removed",
        after.open ? HARMLESS : NARROWS,
        `${label} no longer ${verb} ${named(before, removed)}`,
      ),
    );
  return findings;
}
