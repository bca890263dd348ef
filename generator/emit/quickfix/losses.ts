import { UNIONS } from "../../../src/fix/values/unions.js";
import { listOf } from "../../../src/text/wording.js";
import { isSecret } from "../../source/secret-fields.js";
import { labelOf, limitDemands, valuesLabel } from "../../model/rules/english.js";
import type { FixDictionary, Layout, Member } from "../../model/fix/fix-model.js";
import { groupBy } from "../../source/group-by.js";
import { policyInEnglish } from "../../model/fix/policy-english.js";
import type { Definition } from "./fields.js";
import type { Line, Merged } from "./merge.js";

/** A rule that the XML cannot hold, and the messages or headers that have it. */
export interface Loss {
  readonly rule: string;
  readonly places: readonly string[];
}

type Definitions = ReadonlyMap<number, Definition>;

export function lossesOf(
  { headers, policy, encoding }: FixDictionary,
  merged: Merged,
  definitions: Definitions,
): Loss[] {
  const framing = [...merged.header, ...merged.trailer];
  const headerNames =
    headers.client === headers.venue
      ? [["the header", headers.client] as const]
      : [["the client's header", headers.client] as const, ["the venue's header", headers.venue] as const];
  const found = [
    ...headerNames.flatMap(([place, header]) =>
      layoutLosses(header, framing, definitions).map((rule) => ({ rule, place })),
    ),
    ...merged.messages.flatMap(({ layouts, lines }) =>
      layouts.flatMap((message) =>
        [
          ...(message.from === "both" ? [] : [`Only the ${message.from} sends it`]),
          ...(layouts.length > 1 ? [`35=${message.msgType} has several layouts, each with only its own fields`] : []),
          ...layoutLosses(message, [...lines, ...framing], definitions),
          ...(message.orders?.rules.map(({ text }) => text) ?? []),
        ].map((rule) => ({ rule, place: message.name })),
      ),
    ),
    ...(encoding === "utf8" ? [{ rule: "Text is in UTF-8", place: "the session" }] : []),
    ...policyInEnglish(policy).map(({ topic, text }) => ({
      rule: `${topic}: ${text.replace(/\.$/, "")}`,
      place: "the session",
    })),
  ];
  return [...groupBy(found, ({ rule }) => rule)].map(([rule, uses]) => ({
    rule,
    places: [...new Set(uses.map(({ place }) => place))],
  }));
}

function layoutLosses({ members, rules }: Layout, lines: readonly Line[], definitions: Definitions): string[] {
  const byTag = new Map(lines.map((line) => [line.field.tag, line]));
  const ofMembers = members.flatMap((member) => {
    const line = byTag.get(member.field.tag)!;
    return [
      ...memberLosses(member, line, definitions.get(member.field.tag)!),
      ...(member.group === undefined ? [] : layoutLosses(member.group, line.group!, definitions)),
    ];
  });
  return [...ofMembers, ...rules.map(({ text }) => text)];
}

function memberLosses(member: Member, line: Line, definition: Definition): string[] {
  const { field, values, open, union, limits, group } = member;
  const label = labelOf(field);
  const demands = limitDemands(limits);
  const isNarrowed = values !== undefined && (!open || union !== undefined) && values.length !== definition.values.size;
  const others = union === undefined ? "" : `, or ${UNIONS[union].words}`;
  const isUntyped = definition.type === "STRING" && field.format !== "text" && definition.values.size === 0;
  return [
    ...(member.required && !line.required ? [`${label} is required`] : []),
    ...(isNarrowed ? [`${label} must be ${valuesLabel(field, values)}${others}`] : []),
    // XML cannot mark a field as secret. Reading it back finds only secrets with a standard tag or a telling name.
    ...(field.secret && !isSecret(definition.name, field.tag) ? [`${label} is secret, and masked in logs`] : []),
    ...(isUntyped ? [`${label} must be of type ${field.type}`] : []),
    ...(demands.length > 0
      ? [`${group === undefined ? label : `The count of ${label}`} must ${listOf(demands, "and")}`]
      : []),
  ];
}
