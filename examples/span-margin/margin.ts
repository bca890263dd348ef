import { type Arrays, type Combined, type Position, keyOf } from "./arrays.js";
import { netPositions, splitPositions } from "./position-split.js";
import { type Losses, apportionVega, sum, totalLosses, vega, weightedPriceRisk, worstPair } from "./scanning.js";
import { type Held, checkCombined, checkIntercontractSpreads, monthTierOf } from "./scope.js";
import { type Credit, type Tier, formSpreads, intercontractCredits } from "./spreads.js";

interface Holding extends Held {
  readonly losses: Losses;
  readonly shortOptions: number;
}

export interface Risk {
  readonly combinedContract: string;
  readonly scanningRisk: number;
  readonly vega: number;
  readonly intermonthCharge: number;
  readonly shortOptionCharge: number;
  /** By tier number, before any intercontract spread. */
  readonly tiers: ReadonlyMap<number, Tier & { readonly originalVega: number }>;
}

export interface Margin extends Risk {
  readonly credits: Credit[];
  readonly initialMargin: number;
}

/**
 * Margin by combined contract.
 * @throws {Error} where the figure depends on something that is not worked out here: see `scope.ts`.
 */
export function margins(arrays: Arrays, positions: readonly Position[]): Margin[] {
  const holdings = netPositions(splitPositions(positions, arrays.splits)).map((position) =>
    holdingOf(arrays, position),
  );
  const held = [...new Set(holdings.map(({ combined }) => combined))];
  checkIntercontractSpreads(arrays, held);
  const risks = held.map((combined) =>
    riskOf(
      arrays,
      combined,
      holdings.filter((holding) => holding.combined === combined),
    ),
  );
  const left = new Map(risks.map(({ combinedContract, tiers }) => [combinedContract, structuredClone(tiers)]));
  const allCredits = intercontractCredits(arrays.spreads, (code, tierNumber) => left.get(code)?.get(tierNumber));
  return risks.map((risk) => {
    const credits = allCredits.filter(({ combinedContract }) => combinedContract === risk.combinedContract);
    const credit = sum(credits.map(({ futuresCredit, volatilityCredit }) => futuresCredit + volatilityCredit));
    const initialMargin = Math.max(risk.scanningRisk + risk.intermonthCharge - credit, risk.shortOptionCharge);
    return { ...risk, credits, initialMargin };
  });
}

function holdingOf({ byProduct }: Arrays, position: Position): Holding {
  const array = byProduct.get(keyOf(position));
  if (array === undefined) throw new Error(`The file has no risk array for ${keyOf(position)}`);
  const { contract, series } = array;
  const { quantity, contractType } = position;
  return {
    ...array,
    monthTier: monthTierOf(array),
    losses: series.lossValues.map((ticks) => ticks * Number(contract.tickValue) * series.lotSize * quantity),
    delta: (quantity * Number(series.compositeDelta)) / Number(contract.deltaDivisor),
    shortOptions: contractType === "C" || contractType === "P" ? Math.max(0, -quantity) : 0,
  };
}

function riskOf(arrays: Arrays, combined: Combined, holdings: Holding[]): Risk {
  checkCombined(combined, holdings);
  const { pairedScenarios } = arrays;
  const losses = totalLosses(holdings.map((holding) => holding.losses));
  const pair = worstPair(losses, pairedScenarios);
  const { charge, left } = intermonthSpreads(combined, holdings);
  const tiers = combined.intercontractTiers.map(({ intercontractTierNumber: number, ...range }) => {
    const within = ({ monthTier }: { monthTier: number }): boolean =>
      range.startingMonthTierNumber <= monthTier && monthTier <= range.endingMonthTierNumber;
    const own = totalLosses(holdings.filter(within).map((holding) => holding.losses));
    const ownDelta = sum(holdings.filter(within).map(({ delta }) => delta));
    return {
      number,
      delta: sum(left.filter(within).map(({ delta }) => delta)),
      originalVega: vega(own, pair),
      weightedPriceRisk: weightedPriceRisk(own, worstPair(own, pairedScenarios), ownDelta),
    };
  });
  const vegas = apportionVega(
    vega(losses, pair),
    tiers.map(({ originalVega }) => originalVega),
  );
  return {
    combinedContract: combined.record.combinedContractCode,
    scanningRisk: Math.max(0, ...losses),
    vega: vega(losses, pair),
    intermonthCharge: Math.round(charge),
    shortOptionCharge:
      sum(holdings.map(({ shortOptions }) => shortOptions)) * combined.record.shortOptionMinimumChargeRate,
    tiers: new Map(tiers.map(({ number, ...tier }, index) => [number, { ...tier, vega: vegas[index]! }])),
  };
}

/** Spreads between different month tiers: their charge, and the delta that they leave in each tier. */
function intermonthSpreads(
  { monthTiers, legSpreads }: Combined,
  holdings: Holding[],
): { charge: number; left: { monthTier: number; delta: number }[] } {
  const left = monthTiers.map(({ tierNumber: monthTier }) => ({
    monthTier,
    delta: sum(holdings.filter((holding) => holding.monthTier === monthTier).map(({ delta }) => delta)),
  }));
  const charges = legSpreads
    .toSorted((a, b) => a.interpromptSpreadPriority - b.interpromptSpreadPriority)
    .map(({ legs, spreadChargeRate }) => {
      const held = legs.map(({ tierNumber, marketSide: side, deltaSpreadRatio: ratio }) => {
        return { holder: left.find(({ monthTier }) => monthTier === tierNumber) ?? { delta: 0 }, side, ratio };
      });
      return spreadChargeRate * formSpreads(held, "delta");
    });
  return { charge: sum(charges), left };
}
