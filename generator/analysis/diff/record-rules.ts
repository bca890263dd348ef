import { listOf } from "../../../src/text/wording.js";
import type { RecordsDictionary } from "../../model/records/record-model.js";
import type { RuleView } from "../../model/records/rule-view.js";
import { type Finding, NARROWS, type Versions, WIDENS, finding, insideGroup, lacking, mapVersions } from "./change.js";
import { pairBy } from "./pairing.js";
import { ruleFindings } from "./rules.js";

const NO_HEADER = { members: [], rules: [] };

export function recordRuleFindings(views: Versions<RuleView>): Finding[] {
  const findings = (layouts: Versions<RuleView[]>): Finding[] =>
    ruleFindings(mapVersions(layouts, (each) => ({ layouts: each, header: NO_HEADER }))).map((found) => ({
      ...found,
      field: { name: found.field!.name },
    }));
  const groups = mapVersions(views, ({ members }) => members.filter(({ group }) => group !== undefined));
  return [
    ...findings(mapVersions(views, (view) => [view])),
    ...pairBy(
      groups,
      ({ field }) => field.name,
      ({ field }) => String(field.tag),
    ).pairs.flatMap(({ before, after }) => {
      const found = findings({ before: [before.group!, views.before], after: [after.group!, views.after] });
      return after.origin.kind === "group" ? insideGroup(after.field.name, found) : found;
    }),
  ];
}

export function nestingFindings({ before, after }: Versions<readonly string[] | undefined>): Finding[] {
  const excludes = (a: typeof before, b: typeof before): boolean =>
    a !== undefined && (b === undefined || lacking(b, a).length > 0);
  const effect = { narrows: excludes(after, before), widens: excludes(before, after) };
  if (!effect.narrows && !effect.widens) return [];
  const text =
    after === undefined
      ? `This record need no longer lie under ${listOf(before!, "or")}`
      : `This record must now lie under ${listOf(after, "or")}`;
  return [finding("position-changed", effect, text)];
}

export function sortingFindings({ before, after }: Versions<string | undefined>): Finding[] {
  if (before === after) return [];
  const effect = { narrows: after !== undefined, widens: before !== undefined };
  const text = after === undefined ? `need no longer come ${before}` : `must now come ${after}`;
  return [finding("position-changed", effect, `These records ${text}`)];
}

/** For each record that both versions have, the others that it must now, or need no longer, come before. */
export function orderFindings(dictionaries: Versions<RecordsDictionary>): Finding[] {
  const framings = mapVersions(
    dictionaries,
    ({ records }) => new Map(records.map(({ name, framing }) => [name, framing])),
  );
  const ranked = mapVersions(framings, (byName) =>
    [...byName].filter(
      ([name, { rank }]) => rank !== undefined && framings.before.has(name) && framings.after.has(name),
    ),
  );
  return [...new Set([...ranked.before, ...ranked.after].map(([name]) => name))].flatMap((name) => {
    const later = mapVersions(ranked, (records) => {
      const own = records.find(([other]) => other === name)?.[1];
      const isSibling = (under: readonly string[] = [""]): boolean =>
        under.some((parent) => (own?.under ?? [""]).includes(parent));
      return records.flatMap(([other, { rank, under }]) =>
        own && rank! > own.rank! && isSibling(under) ? [other] : [],
      );
    });
    const [gained, lost] = [lacking(later.after, later.before), lacking(later.before, later.after)];
    return [
      ...(gained.length > 0
        ? [finding("position-changed", NARROWS, `${name} must now come before ${listOf(gained, "and")}`)]
        : []),
      ...(lost.length > 0
        ? [finding("position-changed", WIDENS, `${name} need no longer come before ${listOf(lost, "and")}`)]
        : []),
    ];
  });
}
