// Two lists of trades, set against each other.
import { directionOf } from "../../../src/orders/read/meanings.js";
import { isSameDecimal } from "../../../src/orders/read/values.js";
import type { Trade } from "../../../src/orders/trade.js";
import { addDecimals } from "../../../src/text/arithmetic.js";
import { groupBy } from "../../source/group-by.js";

export type Term = "side" | "quantity" | "price" | "symbol";

/** A trade that one list lacks, or that the two tell differently. */
export interface Break {
  readonly first: Trade | undefined;
  readonly second: Trade | undefined;
  readonly differences: readonly Term[];
}

export interface Matching {
  /** `terms` is for two sources that give one trade different ids. */
  readonly by: "id" | "terms";
  /** Two interfaces may name an instrument differently, and only one may tell a short sale from a sale. */
  readonly isSameInterface: boolean;
}

type Key = (trade: Trade) => string | undefined;

export function reconcile(
  first: readonly Trade[],
  second: readonly Trade[],
  { by, isSameInterface }: Matching,
): { matched: number; breaks: Break[] } {
  const symbols = new Set(first.map(({ symbol }) => symbol));
  const sharesSymbols = isSameInterface || second.some(({ symbol }) => symbol !== undefined && symbols.has(symbol));
  const sidesOf = ({ side, sides = [] }: Trade): string[] =>
    [side, ...sides.flatMap((entry) => entry.side ?? [])].map((code) => (isSameInterface ? code : directionOf(code)));
  const differencesOf = (a: Trade, b: Trade): Term[] => [
    ...(sidesOf(a).includes(sidesOf(b)[0]!) || sidesOf(b).includes(sidesOf(a)[0]!) ? [] : (["side"] as const)),
    ...(["quantity", "price"] as const).filter((term) => !isSameDecimal(a[term], b[term])),
    ...(sharesSymbols && a.symbol && b.symbol && a.symbol !== b.symbol ? (["symbol"] as const) : []),
  ];
  const terms: Key = ({ quantity, price, symbol }) =>
    `${addDecimals(quantity, 0)} ${addDecimals(price, 0)} ${sharesSymbols ? symbol : ""}`;
  const ids: Key[] = [({ id }) => id, ({ matchId }) => matchId];
  const pairing = new Pairing(first, second);
  // Legs and sides may share an id, so those that agree are paired before any that do not.
  for (const key of by === "id" ? ids : [terms]) pairing.pair(key, (a, b) => differencesOf(a, b).length === 0);
  const matched = pairing.pairs.size;
  for (const key of by === "id" ? ids : []) pairing.pair(key, () => true);
  const breaks = first.flatMap((trade): Break[] => {
    const other = pairing.pairs.get(trade);
    const differences = other === undefined ? [] : differencesOf(trade, other);
    return other !== undefined && differences.length === 0 ? [] : [{ first: trade, second: other, differences }];
  });
  return {
    matched,
    breaks: [...breaks, ...[...pairing.left].map((trade) => ({ first: undefined, second: trade, differences: [] }))],
  };
}

class Pairing {
  readonly pairs = new Map<Trade, Trade>();
  /** Of the second list. */
  readonly left: Set<Trade>;
  readonly #first: readonly Trade[];

  constructor(first: readonly Trade[], second: readonly Trade[]) {
    this.#first = first;
    this.left = new Set(second);
  }

  pair(keyOf: Key, fits: (a: Trade, b: Trade) => boolean): void {
    // Reversed, so that the earliest is taken from the end of its list.
    const byKey = groupBy([...this.left].reverse(), keyOf);
    for (const trade of this.#first) {
      const key = this.pairs.has(trade) ? undefined : keyOf(trade);
      const candidates = (key === undefined ? undefined : byKey.get(key)) ?? [];
      const at = candidates.findLastIndex((other) => fits(trade, other));
      if (at < 0) continue;
      const other = candidates.splice(at, 1)[0]!;
      this.pairs.set(trade, other);
      this.left.delete(other);
    }
  }
}
