import type { Condition, Reference } from "../../model/fix/fix-model.js";
import type { Limits } from "../../../src/fix/values/limits.js";
import { conditionKind } from "../../model/rules/conditions/index.js";
import { hasAtLeast } from "../../model/rules/conditions/within.js";
import type { Step } from "../../model/rules/kind.js";
import { type Content, type Contents, type Place, holderOf, put, usesOf } from "./draft.js";
import { PlaceSample, contentOf, holds } from "./evaluate.js";
import type { Filler } from "./filler.js";

/** A test of one field that is to come out as `wanted`. */
interface Aim {
  readonly test: Condition;
  readonly wanted: boolean;
  readonly place: Place;
  /** Values and limits that hint at what would do. */
  readonly texts?: readonly string[] | undefined;
  readonly limits?: Limits | undefined;
}

/** A change to one field. Later changes to that field must keep its aim, which is why a search ends. */
export interface Move {
  readonly contents: Contents;
  readonly tag: number;
  readonly content: Content | undefined;
  readonly aim: Aim;
}

/** How often one field may be changed for the same comparison. A later change to its other side can break it again. */
const MOST_REPEATS = 2;

/** Lists the changes that bring a condition nearer to a wanted outcome, given the changes made so far. */
export class MoveFinder {
  readonly #filler: Filler;
  readonly #made: readonly Move[];

  constructor(filler: Filler, made: readonly Move[]) {
    this.#filler = filler;
    this.#made = made;
  }

  /** For a condition that does not come out as wanted now. Any solution lies behind one of the moves. */
  towards(condition: Condition, wanted: boolean, place: Place): Move[] {
    const steps = conditionKind(condition).steps(condition, wanted, new PlaceSample(place));
    return steps.flatMap((step) => this.#movesOf(step, { test: condition, wanted, place }));
  }

  #movesOf(step: Step, aim: Aim): Move[] {
    if ("each" in step) return fewest(step.each.map((part) => this.#movesOf(part, aim)));
    const { place } = step.in as PlaceSample;
    if ("reach" in step) return this.towards(step.reach, step.wanted, place);
    if ("change" in step)
      return this.#change(holderOf(step.change, place), step.change, {
        ...aim,
        texts: step.texts,
        limits: step.limits,
      });
    // A new entry would be no better than the last one, if that was itself added and is still untouched.
    const last = this.#made.at(-1)?.content;
    const isFresh = typeof last === "object" && last === contentOf(step.addEntry, place) && last.length > 0;
    return isFresh
      ? []
      : this.towards(hasAtLeast(step.in.entries(step.addEntry).length + 1, step.addEntry), true, place);
  }

  /** The best content for the field that meets this aim and all its earlier ones: one move, or none. */
  #change(holder: Place, ref: Reference, aim: Aim): Move[] {
    const { contents } = holder;
    const { tag } = ref.member.field;
    const uses = usesOf(holder, tag);
    const earlier = this.#made.filter((move) => move.contents === contents && move.tag === tag).map((move) => move.aim);
    if (uses.length === 0 || earlier.filter(({ test }) => test === aim.test).length >= MOST_REPEATS) return [];

    const aims = [aim, ...earlier];
    const before = contents.get(tag);
    const suits = (content: Content | undefined): boolean => {
      put(contents, tag, content);
      const met = aims.every(({ test, wanted, place }) => holds(test, place) === wanted);
      put(contents, tag, before);
      return met;
    };
    if (!aims.some(({ test, wanted }) => test.kind === "present" && !wanted)) {
      const limits = aims.flatMap(({ limits }) => limits ?? []);
      for (const content of this.#filler.contentsFor(
        holder,
        uses[0]!,
        aims.flatMap(({ texts }) => texts ?? []),
        limits,
      )) {
        if (suits(content)) return [{ contents, tag, content, aim }];
      }
    }
    return uses.every((use) => !use.required) && suits(undefined) ? [{ contents, tag, content: undefined, aim }] : [];
  }
}

/** Of the conditions that must all be met, the one with the fewest moves goes first, so a dead end shows at once. */
export function fewest(choices: readonly Move[][]): Move[] {
  return choices.reduce((best, moves) => (moves.length < best.length ? moves : best), choices[0] ?? []);
}
