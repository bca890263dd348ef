import { Automaton, type Position, type Routes, addRoutes } from "./automaton.js";

/** The most routes that a matcher may have to try for each character of a value. */
const MAX_WAYS = 500;
const MAX_STEPS = 1_000_000;
const MAX_PATTERN_LENGTH = 2000;
const SHOWN_CHARACTERS = 12;

/** Letters first, so that an example is easy to read. The last two are a blank and a letter beyond Latin-1. */
const PROBES = [0x61, 0x41, 0x30, ...Array.from({ length: 256 }, (_, code) => (code + 0x21) % 256), 0x2003, 0x3b1];

/** A character, and the positions that take it. */
interface Letter {
  readonly character: string;
  readonly takers: ReadonlySet<Position>;
}

class OutOfSteps extends Error {}

// A component's members are resolved once for each use.
const verdicts = new Map<string, string | undefined>();

/**
 * Why a valid pattern could stall a decoder on a value of up to `maxLength` characters, if it could. A backtracking
 * matcher may try every way of reading each start of the value, so those ways are counted, for all values at once.
 */
export function backtrackingFault(pattern: string, maxLength = Infinity): string | undefined {
  const key = `${maxLength} ${pattern}`;
  if (!verdicts.has(key)) verdicts.set(key, judge(pattern, maxLength));
  return verdicts.get(key);
}

function judge(pattern: string, maxLength: number): string | undefined {
  if (pattern.length > MAX_PATTERN_LENGTH) return `is longer than ${MAX_PATTERN_LENGTH} characters`;
  let steps = 0;
  const spend = (more: number): void => {
    if ((steps += more) > MAX_STEPS) throw new OutOfSteps();
  };
  try {
    const text = ambiguousText(new Automaton(pattern, spend), maxLength, spend);
    if (text === undefined) return undefined;
    const shown = JSON.stringify(text.slice(0, SHOWN_CHARACTERS) + (text.length > SHOWN_CHARACTERS ? "…" : ""));
    return `backtracks badly: it can read a value that starts ${shown} in more than ${MAX_WAYS} ways`;
  } catch (error) {
    if (error instanceof OutOfSteps) return "is too intricate to be shown free of slow backtracking";
    throw error;
  }
}

/** Follows the most ambiguous text first, so that growth is found long before the steps run out. */
function ambiguousText(automaton: Automaton, maxLength: number, spend: (steps: number) => void): string | undefined {
  const alphabet = alphabetOf(automaton, spend);
  const shortestTo = new Map<string, number>();
  const waiting = [{ text: "", routes: automaton.start, ways: waysOf(automaton.start) }];
  for (let state = waiting.pop(); state !== undefined; state = waiting.pop()) {
    if (state.ways > MAX_WAYS) return state.text;
    if (state.text.length >= maxLength) continue;
    const length = maxLength === Infinity ? 0 : state.text.length;
    const onward: typeof waiting = [];
    for (const letter of alphabet) {
      const routes = after(state.routes, letter, spend);
      const key = [...routes]
        .map(([{ index }, count]) => `${index}:${count}`)
        .sort()
        .join();
      if ((shortestTo.get(key) ?? Infinity) <= length) continue;
      shortestTo.set(key, length);
      onward.push({ text: state.text + letter.character, routes, ways: waysOf(routes) });
    }
    waiting.push(...onward.sort((a, b) => a.ways - b.ways));
  }
  return undefined;
}

function after(routes: Routes, { takers }: Letter, spend: (steps: number) => void): Routes {
  const onward: Routes = new Map();
  spend(routes.size + 1);
  for (const [position, count] of routes) {
    if (!takers.has(position)) continue;
    spend(position.next.size);
    addRoutes(onward, position.next, count);
  }
  return onward;
}

function waysOf(routes: Routes): number {
  return [...routes.values()].reduce((sum, count) => sum + count, 0);
}

/** The characters worth trying: one that is taken only where another is taken too can never add a way. */
function alphabetOf({ positions, boundaries }: Automaton, spend: (steps: number) => void): Letter[] {
  const sets = [...new Set(positions.map(({ takes }) => takes))].map((takes) => new RegExp(takes, "s"));
  let widest: { character: string; takenBy: RegExp[] }[] = [];
  const isWithin = (some: RegExp[], others: RegExp[]): boolean => some.every((set) => others.includes(set));
  for (const code of new Set([...PROBES, ...boundaries])) {
    spend(sets.length + widest.length);
    const character = String.fromCharCode(code);
    const takenBy = sets.filter((set) => set.test(character));
    if (widest.some((other) => isWithin(takenBy, other.takenBy))) continue;
    widest = [...widest.filter((other) => !isWithin(other.takenBy, takenBy)), { character, takenBy }];
  }
  spend(widest.length * positions.length);
  return widest.map(({ character }) => ({
    character,
    takers: new Set(positions.filter(({ takes }) => new RegExp(takes, "s").test(character))),
  }));
}
