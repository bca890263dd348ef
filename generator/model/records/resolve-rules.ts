import type { SourceMember, SourceRule } from "../../source/fix-source.js";
import { copyLocated, locate, locateKey, newNode } from "../../source/location.js";
import { valueNamed } from "../fix/lookup.js";
import { isNode } from "../merge.js";
import { ConditionReader } from "../rules/condition-reader.js";
import { SERIES_KEYS } from "../rules/entries.js";
import { listedRules, memberRules } from "../rules/kinds.js";
import type { Vocabulary } from "../rules/vocabulary.js";
import { WAIVER_KEYS } from "../rules/waiver.js";
import type { RecordField, RecordMember } from "./record-model.js";
import { type Context, checkValue } from "./resolve-field.js";
import { type RuleView, type ViewMember, isBlock, ruleViewOf, toRuleText } from "./rule-view.js";
import { type Entry, type SourceField, entriesOf } from "./source.js";

const ENTRY_KEYS = ["contains", "order", ...SERIES_KEYS] as const;
const VALUE_KEYS = ["required", "forbidden", "limits", "when"] as const;

/** The record's view, with the rules of its fields and those that it and its components list. */
export function resolveRules(
  members: readonly RecordMember[],
  fields: readonly Entry<SourceField>[],
  listed: readonly SourceRule[],
  context: Context,
): RuleView {
  const { diagnostics } = context;
  const view = ruleViewOf(members, context.format);
  const vocabulary = vocabularyOf(view, context);
  const nodeOf = ({ field, owner, origin }: ViewMember): SourceField => {
    const among = owner?.kind === "group" ? entriesOf(nodeNamed(fields, owner.name).fields) : fields;
    return nodeNamed(among, origin.kind === "group" ? origin.name : field.name);
  };
  const fill = (layout: RuleView, outer: readonly RuleView[], rules: readonly SourceRule[]): void => {
    const layouts = [layout, ...outer].map((each) => each.members);
    const reader = new ConditionReader(vocabulary, diagnostics, { layouts, header: [], mayLack: () => false });
    for (const member of layout.members) {
      const node = nodeOf(member);
      layout.rules.push(...memberRules(member, ruleKeysOf(member, node), true, reader));
      if (member.group !== undefined) fill(member.group, [layout, ...outer], node.rules ?? []);
    }
    for (const rule of rules) {
      const waiver = WAIVER_KEYS.find((key) => rule[key] !== undefined);
      if (waiver === undefined) layout.rules.push(...listedRules(rule, true, reader));
      else
        diagnostics.error(locateKey(rule, waiver), "misplaced-key", 'In a record, write "ignored": true on the field.');
    }
  };
  const blocks = members.filter(isBlock).map(({ name }) => nodeNamed(fields, name));
  refuseStrayKeys(fields, context);
  fill(view, [], [...listed, ...blocks.flatMap(({ rules }) => rules ?? [])]);
  return view;
}

function nodeNamed(entries: readonly Entry<SourceField>[], wanted: string): SourceField {
  return entries.find(({ name }) => name === wanted)!.node;
}

/** The keys that give rules, as a FIX member has them. Those on a list's values go to its items. */
function ruleKeysOf({ group, origin, owner }: ViewMember, node: SourceField): SourceMember {
  const source = newNode<SourceMember>(locate(node));
  const copy = (key: string, value: unknown): void => copyLocated(source, key, value, node);
  const isList = origin.kind === "field" && origin.spec.repeat !== undefined;
  const when = (node.when ?? []).filter((item) => !isList || (item.entries != null) === (group !== undefined));
  if (group !== undefined) for (const key of ENTRY_KEYS) copy(key, node[key]);
  else if (owner !== origin)
    for (const key of ["required", "forbidden"] as const) if (isNode(node[key])) copy(key, node[key]);
  if (node.ignored !== true)
    copy("when", [...(node.limits == null || group !== undefined ? [] : [node.limits]), ...when]);
  return source;
}

/** A rule that would never be checked is an error. */
function refuseStrayKeys(fields: readonly Entry<SourceField>[], context: Context): void {
  for (const { name, node } of fields) {
    const isRepeated = node.repeat != null;
    const isGroup = node.fields != null;
    const strays = [
      ...(isRepeated ? [] : ENTRY_KEYS),
      ...(isGroup ? [] : (["rules"] as const)),
      ...(isGroup ? (["limits", "ignored", "nullable"] as const) : []),
      ...VALUE_KEYS.filter(
        (key) => key !== "limits" && (key === "when" ? isGroup && !isRepeated : isGroup || isRepeated),
      ),
    ];
    for (const key of strays)
      if (node[key] != null && (key !== "required" || isNode(node[key])))
        context.diagnostics.error(locateKey(node, key), "misplaced-key", `${name} cannot have this "${key}".`);
    refuseStrayKeys(entriesOf(node.fields), context);
  }
}

function vocabularyOf(view: RuleView, context: Context): Vocabulary {
  const all = view.members.flatMap((member) => [member, ...(member.group?.members ?? [])]);
  return {
    holder: "record or entry",
    memberIn: (members, name) => members.find(({ field }) => field.name === name),
    tagOf: (name) => all.find(({ field }) => field.name === name)?.field.tag,
    isBroken: () => false,
    wireOf(member, given, at) {
      const { spec } = (member as ViewMember).origin as RecordField;
      const named = valueNamed(member.field.values, given);
      if (named !== undefined) return named.wire;
      const value = spec.type === "integer" && typeof given === "number" ? given : String(given);
      return checkValue(spec, value, at, context) ? toRuleText(spec, value) : undefined;
    },
  };
}
