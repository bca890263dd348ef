// The rules as types: a union of the texts of those that a constructor's argument breaks.
import type { Condition, Layout, Reference, Rule } from "../../../model/fix/fix-model.js";
import { type Part, unionOf } from "../module.js";
import { docsOf, quote } from "../quote.js";
import type { EntryNames } from "./entry-names.js";
import { isTypedByValues, wireLiteral } from "./value-code.js";

/** "At most one of" names every pair, so a longer list is left to the validator. */
const MAX_RIVALS = 32;

const breachesByLayout = new WeakMap<Layout, boolean>();

export function hasBreaches(layout: Layout): boolean {
  let found = breachesByLayout.get(layout);
  if (found === undefined) {
    found =
      layout.rules.some((rule) => breachOf(rule) !== undefined) ||
      layout.members.some(({ group }) => group !== undefined && hasBreaches(group));
    breachesByLayout.set(layout, found);
  }
  return found;
}

export function breachesType(name: string, isExported: boolean, layout: Layout, entries: EntryNames): Part[] {
  if (!hasBreaches(layout)) return [];
  const ofEntries = layout.members.flatMap(({ group, property }) =>
    group !== undefined && hasBreaches(group)
      ? [`${entries.of(group)}Breaches<fix.EntryOf<Given, ${quote(property)}>>`]
      : [],
  );
  const union = unionOf([...layout.rules.flatMap((rule) => breachOf(rule) ?? []), ...ofEntries]);
  const type = union.startsWith("\n")
    ? `Given extends object ?${union}\n: never`
    : `Given extends object ? ${union} : never`;
  return [
    {
      type: {
        name,
        isExported,
        typeParameters: ["Given"],
        type,
        docs: docsOf(["The rules that an input of this type breaks."]),
      },
    },
  ];
}

/** `undefined` for a rule that types cannot settle; the validator still checks it. */
function breachOf({ kind, when, expect, text }: Rule): string | undefined {
  if (kind === "waiver") return undefined;
  const [condition, demand] = [when === undefined ? "true" : typeTest(when), typeTest(expect)];
  if (condition === undefined || demand === undefined) return undefined;
  return `fix.${kind === "required" || kind === "forbidden" ? "PresenceRule" : "Rule"}<${condition}, ${demand}, ${quote(text)}>`;
}

function typeTest(condition: Condition): string | undefined {
  switch (condition.kind) {
    case "not":
      return joined("Not", [typeTest(condition.of)]);
    case "all":
    case "any":
      return joined(condition.kind === "all" ? "All" : "Any", condition.of.map(typeTest));
    case "present":
      return has(condition.ref);
    case "count":
      return countTest(condition);
    case "is":
    case "contains": {
      const { member } = condition.ref;
      if (!isEnumerated(condition.ref)) return undefined;
      if (member.constant !== undefined) return String(condition.values.includes(member.constant));
      return `fix.${condition.kind === "is" ? "Is" : "Contains"}<Given, ${quote(member.property)}, ${wanted(condition)}>`;
    }
    case "entry": {
      const { ref, where } = condition;
      if (ref.scope !== 0 || where.kind !== "is" || !isEnumerated(where.ref) || where.ref.member.constant !== undefined)
        return undefined;
      return `fix.HasEntry<Given, ${quote(ref.member.property)}, ${quote(where.ref.member.property)}, ${wanted(where)}>`;
    }
    default:
      return undefined;
  }
}

/**
 * Whether the field's type lists its values. A rule on free text is left out of the types: a `string` may be any value,
 * so no argument would compile.
 */
function isEnumerated({ member, scope }: Reference): boolean {
  return (
    scope === 0 && !member.open && !member.unchecked && (isTypedByValues(member) || member.field.format === "boolean")
  );
}

function wanted({ ref, values }: { ref: Reference; values: readonly string[] }): string {
  return values.map((wire) => wireLiteral(ref.member.field, wire)).join(" | ");
}

function has({ member, scope }: Reference): string | undefined {
  if (scope !== 0) return undefined;
  return member.constant === undefined ? `fix.Has<Given, ${quote(member.property)}>` : "true";
}

function countTest({ refs, min, max, component }: Condition & { kind: "count" }): string | undefined {
  if (component !== undefined && refs.every(({ member }) => member.constant === undefined)) {
    return `fix.HasAny<Given, ${refs.map(({ member }) => quote(member.property)).join(" | ")}>`;
  }
  const tests = refs.map(has);
  if (min === 1 && max >= refs.length) return joined("Any", tests);
  if (min !== 0 || max !== 1 || refs.length > MAX_RIVALS) return undefined;
  const clashes = tests.slice(0, -1).map((test, index) => joined("All", [test, joined("Any", tests.slice(index + 1))]));
  return joined("Not", [joined("Any", clashes)]);
}

function joined(operator: "Not" | "All" | "Any", tests: readonly (string | undefined)[]): string | undefined {
  if (tests.includes(undefined)) return undefined;
  if (operator === "Not") return `fix.Not<${tests[0]}>`;
  return tests.length === 1 ? tests[0] : `fix.${operator}<[${tests.join(", ")}]>`;
}
