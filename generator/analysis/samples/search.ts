import type { Condition, Rule } from "../../model/fix/fix-model.js";
import { type Draft, type Place, placesOf, put, usesOf } from "./draft.js";
import { holds, obeys } from "./evaluate.js";
import type { Filler } from "./filler.js";
import { type Move, MoveFinder, fewest } from "./moves.js";

/** Rules can say anything that logic can, so the search needs a bound. Real dictionaries take tens of steps. */
const MOST_STEPS = 1000;

export interface Breach {
  readonly place: Place;
  /** What should hold there, and does not. */
  readonly condition: Condition;
  /** Absent for one of the draft's own demands. */
  readonly rule?: Rule;
}

export function breachesOf(draft: Draft): Breach[] {
  const breaches: Breach[] = [];
  for (const place of placesOf(draft)) {
    for (const condition of draft.demands.get(place.path) ?? []) {
      if (!holds(condition, place)) breaches.push({ place, condition });
    }
    for (const rule of place.layout.rules) {
      if (!obeys(rule, place)) breaches.push({ place, condition: conditionOf(rule), rule });
    }
  }
  return breaches;
}

/** The rule as one condition. The demand is first, so the search tries to meet it before it tries to avoid the case. */
export function conditionOf({ when, expect }: Rule): Condition {
  return when === undefined ? expect : { kind: "any", of: [expect, { kind: "not", of: when }] };
}

/** Changes the draft until every rule and demand holds and it is `acceptable`. On failure the draft is as it was. */
export function repair(draft: Draft, filler: Filler, acceptable: () => boolean = () => true): boolean {
  const made: Move[] = [];
  const finder = new MoveFinder(filler, made);
  let steps = 0;
  const search = (): boolean => {
    const breaches = breachesOf(draft);
    if (breaches.length === 0) return acceptable();
    for (const move of fewest(breaches.map(({ condition, place }) => finder.towards(condition, true, place)))) {
      if (steps++ >= MOST_STEPS) return false;
      const before = move.contents.get(move.tag);
      put(move.contents, move.tag, move.content);
      made.push(move);
      if (search()) return true;
      made.pop();
      put(move.contents, move.tag, before);
    }
    return false;
  };
  return search();
}

export function demand(draft: Draft, path: string, condition: Condition): void {
  const demands = draft.demands.get(path);
  if (demands === undefined) draft.demands.set(path, [condition]);
  else demands.push(condition);
}

/** Adds the demand if the draft can be repaired to meet it along with the earlier ones. */
export function wish(
  draft: Draft,
  filler: Filler,
  path: string,
  condition: Condition,
  acceptable?: () => boolean,
): boolean {
  demand(draft, path, condition);
  if (repair(draft, filler, acceptable)) return true;
  draft.demands.get(path)!.pop();
  return false;
}

/** Takes out every optional member that no rule or demand needs. */
export function prune(draft: Draft): void {
  for (let pruned = true; pruned;) {
    pruned = false;
    for (const place of placesOf(draft)) {
      for (const { field } of place.layout.members.toReversed()) {
        const content = place.contents.get(field.tag);
        if (content === undefined || usesOf(place, field.tag).some((use) => use.required)) continue;
        place.contents.delete(field.tag);
        if (breachesOf(draft).length === 0) pruned = true;
        else place.contents.set(field.tag, content);
      }
    }
  }
}
