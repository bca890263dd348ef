import type { FixDictionary, Layout, Member, Message, Rule } from "../../generator/model/fix/fix-model.js";
import { type Draft, HEADER_PATH, placesOf } from "../../generator/analysis/samples/draft.js";
import type { Filler } from "../../generator/analysis/samples/filler.js";
import { fillerFor, rivalsOf, sampleDraft } from "../../generator/analysis/samples/sample.js";
import { breachesOf, conditionOf, demand, prune, repair, wish } from "../../generator/analysis/samples/search.js";
import { avoidRivals } from "../../generator/analysis/samples/wishes.js";
import type { Sender } from "../../src/fix/policy.js";
import type { Demand } from "./demands.js";

export interface Expected {
  readonly reason: string;
  readonly tag: number;
  readonly path: string;
  readonly rule?: Rule | undefined;
}

export interface Broken {
  readonly draft: Draft;
  /** The demand's own problem, and those of any rules that are tied to it. */
  readonly expected: readonly Expected[];
}

export interface Carrier {
  readonly dictionary: FixDictionary;
  readonly message: Message;
  readonly from: Sender;
  /** The demand is one of the general header's. */
  readonly inHeader: boolean;
}

/** A message that breaks the demand and nothing else; with `tied`, as few other rules as it can. */
export function breakDemand(carrier: Carrier, target: Demand, tied: boolean): Broken | undefined {
  for (const loosening of target.loosenings) {
    const broken = attempt(carrier, target, loosening, tied);
    if (broken !== undefined) return broken;
  }
  return undefined;
}

function attempt(carrier: Carrier, target: Demand, loosening: Partial<Member>, tied: boolean): Broken | undefined {
  const { dictionary, message, from, inHeader } = carrier;
  const filler = fillerFor(dictionary, message, { from });
  const draft = sampleDraft(dictionary, message, { from });
  draft.demands.clear();
  let path = inHeader ? HEADER_PATH : "";
  let layout: Layout = inHeader ? draft.header : message;
  for (const member of target.groups) {
    // Nothing in a group can be broken while the group is ignored.
    for (const { kind, member: covered, when } of layout.rules)
      if (kind === "waiver" && covered === member && when) demand(draft, path, { kind: "not", of: when });
    demand(draft, path, { kind: "within", ref: { member, scope: 0 }, limits: { min: "1" } });
    path += `${member.property}[0].`;
    layout = member.group!;
  }
  if (!repair(draft, filler)) return undefined;

  const waived = waive(draft, path, target, loosening, tied);
  if (!wish(draft, filler, path, target.breach)) return undefined;
  avoidRivals(draft, filler, message, rivalsOf(dictionary, message, from));
  for (const [rulePath, rule] of waived) wish(draft, filler, rulePath, conditionOf(rule));
  prune(draft);
  keepEntryVisible(draft, filler, path, target);

  draft.overrides.clear();
  draft.demands.clear();
  const problemAt = (prefix: string, { member, reason, rule }: Pick<Demand, "member" | "reason" | "rule">) => ({
    reason,
    tag: member.field.tag,
    path: prefix + member.property,
    rule,
  });
  const rules = breachesOf(draft).map(({ place, rule }) => problemAt(place.path, { ...rule!, rule: rule! }));
  return { draft, expected: target.rule ? rules : [problemAt(path, target), ...rules] };
}

/** Lifts the target from the draft's layouts, and with `tied` every other rule too. Gives those others. */
function waive(draft: Draft, path: string, target: Demand, loosening: Partial<Member>, tied: boolean) {
  const waived: [string, Rule][] = [];
  for (const place of placesOf(draft)) {
    const isHome = place.path === path;
    // A message's own header field is held to the general header's limits too.
    const holdsMember = isHome || (path === "" && place.path === HEADER_PATH);
    const others = place.layout.rules.filter((rule) => !(isHome && rule === target.rule));
    const layout: Layout = {
      members: place.layout.members.map((member) =>
        holdsMember && member.field.tag === target.member.field.tag ? { ...member, ...loosening } : member,
      ),
      rules: tied ? [] : others,
    };
    draft.overrides.set(place.path, layout);
    if (tied) waived.push(...others.map((rule): [string, Rule] => [place.path, rule]));
  }
  return waived;
}

/** An entry that has lost its only field would leave no trace on the wire. */
function keepEntryVisible(draft: Draft, filler: Filler, path: string, target: Demand): void {
  const { contents, layout } = placesOf(draft).find((place) => place.path === path)!;
  for (const member of layout.members) {
    if (contents.size > 0) return;
    if (member.field !== target.member.field) wish(draft, filler, path, { kind: "present", ref: { member, scope: 0 } });
  }
}
