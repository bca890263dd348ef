/** Losses by scenario, the first at index 0. */
export type Losses = readonly number[];

/** The scenario with the largest loss, and its pair, counted from 1. */
export type WorstPair = readonly [worst: number, paired: number];

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function totalLosses(arrays: readonly Losses[]): Losses {
  return Array.from({ length: 16 }, (_, scenario) => sum(arrays.map((losses) => losses[scenario]!)));
}

export function worstPair(losses: Losses, pairedScenarios: ReadonlyMap<number, number>): WorstPair {
  const worst = losses.indexOf(Math.max(...losses)) + 1;
  const paired = pairedScenarios.get(worst);
  if (paired === undefined) throw new Error(`The file does not say which scenario is paired with ${worst} (record 15)`);
  return [worst, paired];
}

/** Half of what the odd scenario of a pair loses beyond the even one. ICE's reports print it with the sign turned. */
export function vega(losses: Losses, pair: WorstPair): number {
  const [odd, even] = pair[0] % 2 === 1 ? pair : [pair[1], pair[0]];
  return (losses[odd - 1]! - losses[even - 1]!) / 2;
}

/** Shares a combined contract's vega among the tiers whose own vega has its sign. */
export function apportionVega(combinedVega: number, originalVegas: readonly number[]): number[] {
  const agrees = (original: number): boolean => original * combinedVega > 0;
  const total = sum(originalVegas.filter(agrees));
  return originalVegas.map((original) => (agrees(original) ? Math.round((combinedVega * original) / total) : 0));
}

/** The scanning risk without its volatility and time risk, for one delta. */
export function weightedPriceRisk(losses: Losses, [worst, paired]: WorstPair, delta: number): number {
  const withoutVolatility = (losses[worst - 1]! + losses[paired - 1]!) / 2;
  const timeRisk = (losses[0]! + losses[1]!) / 2;
  return delta === 0 ? 0 : Math.round(Math.max(0, withoutVolatility - timeRisk) / Math.abs(delta));
}
