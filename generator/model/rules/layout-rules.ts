import type { Diagnostics } from "../../source/diagnostics.js";
import type { SourceMember } from "../../source/fix-source.js";
import { copyLocated, locate, newNode } from "../../source/location.js";
import { ConditionReader } from "./condition-reader.js";
import type { ComponentUse, Expansion, Line } from "../fix/expansion.js";
import type { FieldTable } from "../fix/field-table.js";
import type { Member, Reference, Rule } from "../fix/fix-model.js";
import { type Outcome, allOf, anyOf } from "./logic.js";
import type { MemberBudget } from "../member-budget.js";
import { fixVocabulary } from "./vocabulary.js";
import { listedRules, memberRules } from "./kinds.js";

/** Each required member of an optional component has a rule that names all the others. A name costs little. */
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
): Rule[] {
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
    if (!source.required && !source.forbidden && source.when == null && source.contains == null) return [];
    return memberRules(
      member,
      source,
      member.required || !source.required || inUse(component, member),
      readerFor(component),
    );
  });
  const ofComponents = expansions
    .flatMap(({ components }) => [...components.values()])
    .flatMap((use) => {
      const { forbidden } = use.source;
      return forbidden
        ? refsIn(use).flatMap(({ member }) => memberRules(member, forbiddenAs(use.source), true, readerFor(use.parent)))
        : [];
    });
  return [
    ...ofMembers,
    ...ofComponents,
    ...expansions
      .flatMap(({ rules }) => rules)
      .flatMap(({ source, component }) => listedRules(source, inUse(component), readerFor(component))),
  ];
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

/** Just the `forbidden` of a component's line, to put on each of its members. */
function forbiddenAs(source: SourceMember): SourceMember {
  const only = newNode<SourceMember>(locate(source));
  copyLocated(only, "forbidden", source.forbidden, source);
  return only;
}
