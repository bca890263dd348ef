import { UNIONS, type Union } from "../../../src/fix/values/unions.js";
import { listOf } from "../../../src/text/wording.js";
import { type Finding, HARMLESS, NARROWS, type Versions, WIDENS, finding, lacking } from "./change.js";

export interface ValueList {
  readonly values: readonly string[];
  /** Values beyond these are valid too. */
  readonly open: boolean;
  /** The only such values. */
  readonly union?: Union | undefined;
  /** Values that pick another layout of the same type, and so are valid though not here. */
  readonly elsewhere?: readonly string[];
  readonly labelOf: (value: string) => string;
}

/** From narrow to wide: each union allows every value of those before it. */
const NUMBER_UNIONS: readonly (Union | undefined)[] = [
  "Reserved4000Plus",
  "Reserved1000Plus",
  "Reserved100Plus",
  "Int",
  "Qty",
];

const isFree = ({ open, union }: ValueList): boolean => open && union === undefined;

const named = (list: ValueList, values: readonly string[]): string => listOf(values.map(list.labelOf), "and");

export function valueFindings(label: string, lists: Versions<ValueList>): Finding[] {
  const { before, after } = lists;
  const all = (list: ValueList): string =>
    named(list, list.values) + (list.union === undefined ? "" : `, or ${UNIONS[list.union].words}`);
  if (isFree(before) && !isFree(after))
    return [finding("values-removed", NARROWS, `${label} now takes only ${all(after)}`)];
  if (isFree(after) && !isFree(before))
    return [finding("values-added", WIDENS, `${label} is no longer limited to ${all(before)}`)];
  const added = lacking(after.values, [...before.values, ...(before.elsewhere ?? [])]);
  const removed = lacking(before.values, [...after.values, ...(after.elsewhere ?? [])]);
  const findings = unionFindings(label, lists);
  if (added.length > 0) {
    const [effect, verb] = takesUnlisted(before, added) ? [HARMLESS, "names"] : [WIDENS, "takes"];
    findings.push(finding("values-added", effect, `${label} now also ${verb} ${named(after, added)}`));
  }
  if (removed.length > 0) {
    const [effect, verb] = takesUnlisted(after, removed) ? [HARMLESS, "names"] : [NARROWS, "takes"];
    findings.push(finding("values-removed", effect, `${label} no longer ${verb} ${named(before, removed)}`));
  }
  return findings;
}

function takesUnlisted({ open, union }: ValueList, values: readonly string[]): boolean {
  return open && (union === undefined || values.every((value) => UNIONS[union].shape.test(value)));
}

function unionFindings(
  label: string,
  { before: { union: was }, after: { union: now } }: Versions<ValueList>,
): Finding[] {
  const covers = (outer: Union | undefined, inner: Union): boolean =>
    outer === inner || (inner !== "Tenor" && NUMBER_UNIONS.indexOf(outer) > NUMBER_UNIONS.indexOf(inner));
  const findings: Finding[] = [];
  if (now !== undefined && !covers(was, now))
    findings.push(finding("values-added", WIDENS, `${label} now also takes ${UNIONS[now].words}`));
  if (was !== undefined && !covers(now, was))
    findings.push(finding("values-removed", NARROWS, `${label} no longer takes ${UNIONS[was].words}`));
  return findings;
}
