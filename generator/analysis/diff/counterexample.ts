import type { Layout, Member, Rule } from "../../model/fix/fix-model.js";
import { liesWithin } from "../../model/limits/limit-kinds.js";
import { groupBy } from "../../source/group-by.js";
import { type Atom, type Formula, MSG_TYPE_SLOT, type Slot, atomsOf, breachOf, every, negated } from "./formula.js";
import { closedValues } from "./limits.js";

/** A layout with all that its conditions can see. */
export interface Scope {
  /** Innermost first. */
  readonly layouts: readonly Layout[];
  readonly header: Layout;
}

/** A search that runs out of steps is taken to have found a break, so that no break is called harmless. */
const MAX_STEPS = 5_000;
const ABSENT = Symbol("absent");
const OTHER = Symbol("a value that no condition names");

type State = string | boolean | symbol;
type Unknown = { readonly name: string; readonly slot?: Slot };

/** Whether a message that is valid in `scope` can break a rule of another dictionary. */
export function canBreak(rule: Rule, scope: Scope): boolean {
  const breach = breachOf(rule);
  const slots = new Set(atomsOf(breach).map(({ slot }) => slot));
  const premises = scope.layouts[0]!.rules.flatMap((other) => {
    const formula = breachOf(other);
    const bears =
      other.member.field.tag === rule.member.field.tag || atomsOf(formula).every(({ slot }) => slots.has(slot));
    return bears ? [negated(formula)] : [];
  });
  const atoms = groupBy([breach, ...premises].flatMap(atomsOf), ({ slot }) => slot);
  const goal = every([
    breach,
    ...premises,
    ...[...atoms].flatMap(([slot, own]) => limitFacts(own, memberAt(slot, scope))),
  ]);

  const chosen = new Map<string, State>();
  let steps = 0;
  const search = (): boolean => {
    const outcome = evaluate(goal, chosen);
    if (typeof outcome === "boolean") return outcome;
    if (++steps > MAX_STEPS) return true;
    const { name, slot } = outcome;
    for (const state of slot === undefined ? [true, false] : statesOf(slot, atoms.get(slot)!, scope)) {
      chosen.set(name, state);
      if (search()) return true;
    }
    chosen.delete(name);
    return false;
  };
  return search();
}

/** A header field that a message lists in one dictionary may be the header's alone in the other. */
function memberAt(slot: Slot, { layouts, header }: Scope): Member | undefined {
  const [scope, tag] = slot.split(":");
  const nearest = scope === "header" ? layouts.at(-1)! : layouts[Number(scope)];
  const members = [...(nearest?.members ?? []), ...(nearest === layouts.at(-1) ? header.members : [])];
  return members.find(({ field }) => field.tag === Number(tag));
}

function statesOf(slot: Slot, atoms: readonly Atom[], scope: Scope): State[] {
  const named = new Set(atoms.flatMap((atom) => (atom.kind === "is" ? atom.values : [])));
  if (slot === MSG_TYPE_SLOT) return [...named, OTHER];
  const member = memberAt(slot, scope);
  if (member === undefined) return [ABSENT];
  const present = closedValues(member)?.map((wire) => (named.has(wire) ? wire : OTHER)) ?? [...named, OTHER];
  return [...new Set(present), ...(member.required ? [] : [ABSENT])];
}

/** A field within some limits is within all wider ones. */
function limitFacts(atoms: readonly Atom[], member: Member | undefined): Formula[] {
  const tests = atoms.flatMap((atom) => (atom.kind === "test" && atom.limits ? [{ atom, limits: atom.limits }] : []));
  return tests.flatMap((wide) => {
    const own = member && { atom: { kind: "present", slot: wide.atom.slot } as const, limits: member.limits };
    return [...tests, ...(own ? [own] : [])]
      .filter((narrow) => narrow !== wide && liesWithin(narrow.limits, wide.limits))
      .map((narrow) => negated(every([narrow.atom, negated(wide.atom)])));
  });
}

/** The answer, or the first choice that it still depends on. */
function evaluate(formula: Formula, chosen: ReadonlyMap<string, State>): boolean | Unknown {
  if (formula.kind === "not") {
    const outcome = evaluate(formula.of[0], chosen);
    return typeof outcome === "boolean" ? !outcome : outcome;
  }
  if (formula.kind === "count") {
    const outcomes = formula.of.map((part) => evaluate(part, chosen));
    const open = outcomes.filter((outcome) => typeof outcome !== "boolean");
    const least = outcomes.filter((outcome) => outcome === true).length;
    const most = least + open.length;
    if (most < formula.min || least > formula.max) return false;
    return (least >= formula.min && most <= formula.max) || open[0]!;
  }
  const { slot } = formula;
  const state = chosen.get(slot);
  if (state === undefined) return { name: slot, slot };
  if (state === ABSENT) return false;
  if (formula.kind === "test") return (chosen.get(formula.name) as boolean | undefined) ?? { name: formula.name };
  return formula.kind === "present" || formula.values.includes(state as string);
}
