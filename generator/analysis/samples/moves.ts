import type { Condition, Reference } from "../../model/fix/fix-model.js";
import { type Content, type Contents, type Place, holderOf, put, searchedEntries, usesOf } from "./draft.js";
import { contentOf, holds, textOf } from "./evaluate.js";
import type { Filler } from "./filler.js";

/** A test of one field that is to come out as `wanted`. */
interface Aim {
  readonly test: Condition;
  readonly wanted: boolean;
  readonly place: Place;
}

/** A change to one field. Later changes to that field must keep its aim, which is why a search ends. */
export interface Move {
  readonly contents: Contents;
  readonly tag: number;
  readonly content: Content | undefined;
  readonly aim: Aim;
}

/** A comparison is undone by a change to its other side, so one field may have to meet it more than once. */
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
    switch (condition.kind) {
      case "not":
        return this.towards(condition.of, !wanted, place);
      case "all":
      case "any": {
        const parts = condition.of.filter((part) => holds(part, place) !== wanted);
        const moves = parts.map((part) => this.towards(part, wanted, place));
        return (condition.kind === "all") === wanted ? fewest(moves) : moves.flat();
      }
      case "msgType":
        return [];
      case "count":
        return this.#towardsCount(condition, wanted, place);
      case "entry":
        return this.#towardsEntry(condition, wanted, place);
      case "compare": {
        const sides = [condition.ref, condition.other];
        const absent = sides.find((ref) => contentOf(ref, place) === undefined);
        if (absent !== undefined) return this.#towardsPresence(absent, true, place);
        return sides.flatMap((ref) => this.#change(ref, { test: condition, wanted, place }));
      }
      default:
        return this.#change(condition.ref, { test: condition, wanted, place });
    }
  }

  #towardsPresence(ref: Reference, wanted: boolean, place: Place): Move[] {
    return this.#change(ref, { test: { kind: "present", ref }, wanted, place });
  }

  #towardsCount({ refs, min, max }: Condition & { kind: "count" }, wanted: boolean, place: Place): Move[] {
    const present = refs.filter((ref) => contentOf(ref, place) !== undefined);
    const absent = refs.filter((ref) => contentOf(ref, place) === undefined);
    const more = (): Move[] => absent.flatMap((ref) => this.#towardsPresence(ref, true, place));
    const fewer = (most: number): Move[] => {
      const moves = present.toReversed().map((ref) => this.#towardsPresence(ref, false, place));
      return most === 0 ? fewest(moves) : moves.flat();
    };
    if (wanted) return present.length < min ? more() : fewer(max);
    return [...(min > 0 ? fewer(min - 1) : []), ...(max < refs.length ? more() : [])];
  }

  #towardsEntry({ ref, where }: Condition & { kind: "entry" }, wanted: boolean, place: Place): Move[] {
    const entries = searchedEntries(ref, place);
    const hasMore = (count: number): Condition => ({ kind: "within", ref, limits: { above: String(count) } });
    if (!wanted) {
      const entry = entries.find((candidate) => holds(where, candidate))!;
      return [...this.towards(where, false, entry), ...this.towards(hasMore(entry.index), false, place)];
    }
    const moves = entries.map((entry) => this.towards(where, true, entry));
    // A new entry would be no better than the last one, if that was itself added and is still untouched.
    const last = this.#made.at(-1)?.content;
    const isFresh = typeof last === "object" && last === contentOf(ref, place) && last.length > 0;
    return [...moves.reverse().flat(), ...(isFresh ? [] : this.towards(hasMore(entries.length), true, place))];
  }

  /** The best content for the field that meets this aim and all its earlier ones: one move, or none. */
  #change(ref: Reference, aim: Aim): Move[] {
    const holder = holderOf(ref, aim.place);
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
      const limits = aims.flatMap(({ test }) => (test.kind === "within" ? test.limits : []));
      for (const content of this.#filler.contentsFor(holder, uses[0]!, aims.flatMap(valuesNamedBy), limits)) {
        if (suits(content)) return [{ contents, tag, content, aim }];
      }
    }
    return uses.every((use) => !use.required) && suits(undefined) ? [{ contents, tag, content: undefined, aim }] : [];
  }
}

function valuesNamedBy({ test, place }: Aim): readonly string[] {
  if (test.kind === "is" || test.kind === "contains") return test.values;
  return test.kind === "compare" ? [test.ref, test.other].flatMap((ref) => textOf(ref, place) ?? []) : [];
}

/** Of things that must all be mended, the one with the least choice goes first: a dead end then shows at once. */
export function fewest(choices: readonly Move[][]): Move[] {
  return choices.reduce((best, moves) => (moves.length < best.length ? moves : best), choices[0] ?? []);
}
