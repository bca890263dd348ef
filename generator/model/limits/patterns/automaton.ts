import { type AST, RegExpParser } from "@eslint-community/regexpp";

/** A place in a pattern where one character is taken. */
export interface Position {
  readonly index: number;
  /** An expression for the character. */
  readonly takes: string;
  readonly next: Routes;
}

/** Positions, each with the number of routes that lead there. */
export type Routes = Map<Position, number>;

/** A part of a pattern: its first and last positions, and in how many ways it matches nothing. */
interface Fragment {
  readonly first: Routes;
  readonly last: Routes;
  readonly empty: number;
}

/** A longer counted repeat is taken to have no upper bound, which can only add routes. */
const MAX_UNROLLED = 100;
const NOTHING: Fragment = { first: new Map(), last: new Map(), empty: 1 };

/** The position automaton of a pattern. It keeps every route that a backtracking matcher could try, and may add some. */
export class Automaton {
  readonly positions: Position[] = [];
  readonly start: Routes;
  /** Where the pattern's sets of characters may begin or end. */
  readonly boundaries = new Set<number>();
  readonly #spend: (steps: number) => void;
  readonly #openGroups = new Set<AST.Node>();

  /** `spend` is told of the work, and may throw to end it. */
  constructor(pattern: string, spend: (steps: number) => void) {
    this.#spend = spend;
    const whole = this.#choice(new RegExpParser().parsePattern(pattern).alternatives);
    // One more position stands for the end, so that the routes to it count too.
    this.start = this.#sequence(whole, this.#position("[^]")).first;
  }

  #choice(alternatives: readonly AST.Alternative[]): Fragment {
    return alternatives
      .map(({ elements }) => elements.reduce((before, node) => this.#sequence(before, this.#element(node)), NOTHING))
      .reduce((one, other) => ({
        first: this.#add(new Map(one.first), other.first, 1),
        last: this.#add(new Map(one.last), other.last, 1),
        empty: one.empty + other.empty,
      }));
  }

  #element(node: AST.Element): Fragment {
    this.#spend(1);
    switch (node.type) {
      case "Quantifier":
        return this.#repeat(node);
      case "Group":
      case "CapturingGroup":
        return this.#group(node);
      case "Backreference":
        return this.#group([node.resolved].flat()[0]!);
      case "Assertion":
        // A lookaround is a branch that leads nowhere.
        return "alternatives" in node ? { ...NOTHING, first: this.#choice(node.alternatives).first } : NOTHING;
      case "Character":
        this.#noteBoundaries(node);
        return this.#position(`\\u${node.value.toString(16).padStart(4, "0")}`);
      default:
        if (node.type === "CharacterClass") for (const part of node.elements) this.#noteBoundaries(part);
        return this.#position(node.raw);
    }
  }

  #group(node: AST.Group | AST.CapturingGroup): Fragment {
    if (this.#openGroups.has(node)) return NOTHING;
    this.#openGroups.add(node);
    const fragment = this.#choice(node.alternatives);
    this.#openGroups.delete(node);
    return fragment;
  }

  /** A round beyond the least number must take a character, so what follows it adds no way to match nothing. */
  #repeat(node: AST.Quantifier): Fragment {
    const { element, min, max } = node;
    if (takesAllTheRest(node)) return min === 0 ? NOTHING : this.#element(element);
    let rounds = NOTHING;
    if (max > MAX_UNROLLED) {
      const loop = this.#element(element);
      this.#link(loop, loop);
      rounds = { ...loop, empty: 1 };
    } else {
      for (let round = min; round < max; round++)
        rounds = { ...this.#sequence({ ...this.#element(element), empty: 0 }, rounds), empty: 1 };
    }
    for (let round = 0; round < Math.min(min, MAX_UNROLLED); round++)
      rounds = this.#sequence(this.#element(element), rounds);
    return rounds;
  }

  #sequence(before: Fragment, after: Fragment): Fragment {
    this.#link(before, after);
    return {
      first: this.#add(new Map(before.first), after.first, before.empty),
      last: this.#add(new Map(after.last), before.last, after.empty),
      empty: before.empty * after.empty || 0,
    };
  }

  #link(before: Fragment, after: Fragment): void {
    for (const [position, count] of before.last) this.#add(position.next, after.first, count);
  }

  #add(routes: Routes, more: Routes, times: number): Routes {
    this.#spend(routes.size + more.size);
    return addRoutes(routes, more, times);
  }

  #position(takes: string): Fragment {
    const position = { index: this.positions.length, takes, next: new Map() };
    this.positions.push(position);
    return { first: new Map([[position, 1]]), last: new Map([[position, 1]]), empty: 0 };
  }

  #noteBoundaries(node: AST.Node): void {
    if (node.type === "Character") this.boundaries.add(node.value).add(node.value + 1);
    else if (node.type === "CharacterClassRange") this.boundaries.add(node.min.value).add(node.max.value + 1);
  }
}

export function addRoutes(routes: Routes, more: Routes, times: number): Routes {
  if (times > 0)
    for (const [position, count] of more) routes.set(position, (routes.get(position) ?? 0) + count * times);
  return routes;
}

/** A closing `.*` or `.+` cannot fail once it has started, so the matcher never comes back from it. */
function takesAllTheRest(node: AST.Quantifier): boolean {
  const { element, min, max, parent } = node;
  const isLast = parent.parent.type === "Pattern" && parent.elements.at(-1) === node;
  return isLast && element.raw === "." && min <= 1 && max === Infinity;
}
