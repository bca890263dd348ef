import type { Diagnostics } from "../../source/diagnostics.js";
import type { SourceMember } from "../../source/fix-source.js";
import { copyLocated, locate, newNode } from "../../source/location.js";
import { ConditionReader } from "./condition-reader.js";
import { type ComponentUse, type Expansion, type Line, enclosingUses } from "../fix/expansion.js";
import type { FieldTable } from "../fix/field-table.js";
import type { Member, Reference, Rule } from "../fix/fix-model.js";
import { type Outcome, allOf, anyOf } from "./logic.js";
import type { MemberBudget } from "../member-budget.js";
import { fixVocabulary } from "./vocabulary.js";
import { isNode } from "../merge.js";
import { RULE_KEYS, listedRules, memberRules } from "./kinds.js";
import { referencesOf } from "./references.js";
import { WAIVER_KEYS, withWaiversApplied } from "./waiver.js";

/**
 * How many references cost as much of the budget as one member. Each required member of an optional component has a
 * rule that refers to all the others.
 */
const REFERENCES_PER_MEMBER = 4;

/** Where a layout lies, which decides what its conditions may name. */
export interface Neighbours {
  readonly header: readonly Member[] | undefined;
  /** The members of the enclosing layouts, innermost first. They are complete only once the outermost is. */
  readonly outer: readonly (readonly Member[])[];
  readonly path: readonly string[];
}

/** The rules of one layout: those of its members, of its components, and those that it lists. */
export function layoutRules(
  expansions: readonly Expansion[],
  forbiddenTags: ReadonlySet<number>,
  memberOf: ReadonlyMap<Line, Member>,
  { outer, header, path }: Neighbours,
  { fields, diagnostics, budget }: { fields: FieldTable; diagnostics: Diagnostics; budget: MemberBudget },
): readonly Rule[] {
  const readerFor = (component: ComponentUse | undefined): ConditionReader => {
    // A component serves many messages, and not all have every field that its conditions name.
    const mayLack = (tag: number): boolean => component !== undefined || path.some(Boolean) || forbiddenTags.has(tag);
    return new ConditionReader(fixVocabulary(fields), diagnostics, { layouts: outer, header, mayLack });
  };
  const refsByUse = referencesByUse(memberOf);
  const refsIn = (use: ComponentUse): Reference[] => refsByUse.get(use) ?? [];
  const inUse = (use: ComponentUse | undefined, besides?: Member): Outcome => {
    if (use === undefined) return true;
    const { required } = use.source;
    if (required === true) return inUse(use.parent, besides);
    const refs = refsIn(use).filter(({ member }) => member !== besides);
    budget.spend(refs.length / REFERENCES_PER_MEMBER, locate(use.source));
    const anyPresent: Outcome = refs.length > 0 && {
      kind: "count",
      refs,
      min: 1,
      max: refs.length,
      component: use.name,
    };
    if (!required) return anyPresent;
    return anyOf([
      allOf([inUse(use.parent, besides), readerFor(use.parent).read(required, locate(use.source, "required"))]),
      anyPresent,
    ]);
  };
  const ofMembers = [...memberOf].flatMap(([{ source, component }, member]) => {
    if (!RULE_KEYS.some((key) => source[key])) return [];
    const guard = member.required || !source.required || source.requiredIn === "message" || inUse(component, member);
    const rules = memberRules(member, source, guard, readerFor(component));
    if (guard !== true && isNode(source.required) && source.requiredIn == null)
      warnOfGuard(member, source, refsIn(enclosingUses(component)[0]!), readerFor(component));
    return rules;
  });
  const ofComponents = expansions
    .flatMap(({ components }) => [...components.values()])
    .flatMap((use) => {
      const passed = passedOn(use.source);
      return passed === undefined
        ? []
        : refsIn(use).flatMap(({ member }) => memberRules(member, passed, true, readerFor(use.parent)));
    });
  const ofLists = expansions
    .flatMap(({ rules }) => rules)
    .flatMap(({ source, component }) => listedRules(source, inUse(component), readerFor(component)));
  return withWaiversApplied([...ofMembers, ...ofComponents, ...ofLists]);
}

/**
 * Warns of a conditional `required` in an optional component, if the condition names none of the component's fields. It
 * is then unclear whether the rule also holds where the component is not used.
 */
function warnOfGuard(
  member: Member,
  source: SourceMember,
  inside: readonly Reference[],
  reader: ConditionReader,
): void {
  const at = locate(source, "required");
  const condition = at.file.foreign || reader.read(source.required, at);
  if (typeof condition === "boolean") return;
  if (referencesOf(condition).some((ref) => inside.some((own) => own.member === ref.member))) return;
  reader.diagnostics.warning(
    at,
    "conditional-in-component",
    `${member.field.name} is in an optional component, so this applies only when another of the component's members is present.`,
    'Add "requiredIn": "component" if that is meant, or "requiredIn": "message" for it to apply in any case.',
  );
}

function referencesByUse(memberOf: ReadonlyMap<Line, Member>): Map<ComponentUse, Reference[]> {
  const refs = new Map<ComponentUse, Reference[]>();
  for (const [{ component }, member] of memberOf) {
    for (let use = component; use !== undefined; use = use.parent) {
      if (!refs.has(use)) refs.set(use, []);
      refs.get(use)!.push({ member, scope: 0 });
    }
  }
  return refs;
}

/** The keys of a component's line that go on each of its members. */
function passedOn(source: SourceMember): SourceMember | undefined {
  const keys = (["forbidden", ...WAIVER_KEYS] as const).filter((key) => source[key]);
  if (keys.length === 0) return undefined;
  const only = newNode<SourceMember>(locate(source));
  for (const key of keys) copyLocated(only, key, source[key], source);
  return only;
}
