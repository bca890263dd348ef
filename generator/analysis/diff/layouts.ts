import { labelOf } from "../../model/rules/english.js";
import type { Group, Member } from "../../model/fix/fix-model.js";
import {
  type Finding,
  HARMLESS,
  INCOMPATIBLE,
  NARROWS,
  type Versions,
  WIDENS,
  finding,
  insideGroup,
  lacking,
  mapVersions,
  settingFindings,
} from "./change.js";
import type { Scope } from "./counterexample.js";
import { memberFindings } from "./members.js";
import { isReordered, pairBy } from "./pairing.js";
import { ruleFindings } from "./rules.js";

export interface Side extends Scope {
  readonly keepsUnknownTags: boolean;
  /** The values of a tag that pick some layout of this message's type. */
  readonly selected: (tag: number) => readonly string[];
}

/** A standard dictionary has the same few groups in thousands of places. By the old group, then the new. */
export type ComparedGroups = Map<Group, Map<Group, Finding[]>>;

const tagOf = ({ field }: Member): number => field.tag;

/** What changed in the innermost layout of each side. */
export function layoutFindings(sides: Versions<Side>, compared: ComparedGroups): Finding[] {
  const members = {
    before: withHeaderMembers(sides.before, sides.after),
    after: withHeaderMembers(sides.after, sides.before),
  };
  const { pairs, added, removed } = pairBy(members, tagOf);
  const at = ({ field }: Member, findings: Finding[]): Finding[] => findings.map((found) => ({ ...found, field }));
  return [
    ...added.flatMap((member) => at(member, [addition(member, sides.before)])),
    // Removing an optional field still breaks a client that reads it.
    ...removed.flatMap((member) =>
      at(member, [finding("field-removed", INCOMPATIBLE, `${labelOf(member.field)} is gone`)]),
    ),
    ...pairs.flatMap((pair) => [
      ...at(
        pair.after,
        memberFindings(
          pair,
          mapVersions(sides, ({ selected }) => selected(tagOf(pair.after))),
        ),
      ),
      ...groupFindings(pair, sides, compared),
    ]),
    ...ruleFindings(sides),
    ...banFindings(sides, [...added, ...removed].map(tagOf)),
  ];
}

/** A header field that only one version lists in the message is set against the other's general header. */
function withHeaderMembers({ layouts, header }: Side, other: Side): readonly Member[] {
  const { members } = layouts[0]!;
  if (layouts.length > 1 || layouts[0] === header) return members;
  const wanted = new Set(lacking(other.layouts[0]!.members.map(tagOf), members.map(tagOf)));
  return [...header.members.filter((member) => wanted.has(tagOf(member))), ...members];
}

function addition({ field, required, group }: Member, before: Side): Finding {
  const isTolerated =
    before.keepsUnknownTags && group === undefined && !before.layouts[0]!.forbiddenTags?.includes(field.tag);
  const text = `${labelOf(field)} is a new ${required ? "required" : "optional"} ${group === undefined ? "field" : "group"}`;
  return finding("field-added", { narrows: required, widens: !isTolerated }, text);
}

function groupFindings(
  { before, after }: Versions<Member>,
  sides: Versions<Side>,
  compared: ComparedGroups,
): Finding[] {
  if (before.group === undefined || after.group === undefined) return [];
  const inside = (side: Side, group: Group): Side => ({
    layouts: [group, ...side.layouts],
    header: side.header,
    keepsUnknownTags: false,
    selected: () => [],
  });
  const known = compared.get(before.group) ?? new Map<Group, Finding[]>();
  const findings =
    known.get(after.group) ??
    insideGroup(after.field.name, [
      ...orderFindings({ before: before.group, after: after.group }),
      ...layoutFindings(
        { before: inside(sides.before, before.group), after: inside(sides.after, after.group) },
        compared,
      ),
    ]);
  compared.set(before.group, known.set(after.group, findings));
  return findings;
}

function orderFindings(groups: Versions<Group>): Finding[] {
  const members = mapVersions(groups, (group) => group.members);
  const first = mapVersions(members, ([member]) => member!.field);
  const { pairs } = pairBy(members, tagOf);
  const findings = settingFindings(
    "position-changed",
    INCOMPATIBLE,
    "The count",
    mapVersions(groups, ({ detached }) => (detached ? "detached from the entries" : "right before the entries")),
  );
  if (first.before.tag !== first.after.tag)
    findings.push(...settingFindings("position-changed", INCOMPATIBLE, "The first field", mapVersions(first, labelOf)));
  else if (isReordered(members.before, pairs)) {
    const order = pairs.map(({ after }) => after.field.name).join(", ");
    findings.push(finding("position-changed", INCOMPATIBLE, `The fields come in a new order: ${order}`));
  }
  return findings;
}

/** To forbid a tag that the layout lacks says something only where unknown tags are kept. */
function banFindings(sides: Versions<Side>, reported: readonly number[]): Finding[] {
  if (!sides.before.keepsUnknownTags && !sides.after.keepsUnknownTags) return [];
  const { before, after } = mapVersions(sides, ({ layouts }) => lacking(layouts[0]!.forbiddenTags ?? [], reported));
  return [
    ...lacking(after, before).map((tag) =>
      finding("rule-added", sides.before.keepsUnknownTags ? NARROWS : HARMLESS, `Tag ${tag} is now forbidden`),
    ),
    ...lacking(before, after).map((tag) =>
      finding("rule-removed", sides.after.keepsUnknownTags ? WIDENS : HARMLESS, `Tag ${tag} is no longer forbidden`),
    ),
  ];
}
