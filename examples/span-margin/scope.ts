// What this example does not work out. Where any of it could change the figure, it refuses to give one.
import type { Arrays, Combined, RiskArray } from "./arrays.js";

const PLAIN_TYPES = ["F", "M", "D", "C", "P"];
const TIERED_SPREADS = 10;
/** A tier's bound below this, but for 0, is a month number and not a date. */
const FIRST_DATE = 10_000_000;

export interface Held extends RiskArray {
  readonly monthTier: number;
  readonly delta: number;
}

export function refuse(subject: string, what: string): never {
  throw new Error(`Cannot margin ${subject}: this example does not handle ${what}`);
}

/** The month tier of a series; 0 where its combined contract has none. */
export function monthTierOf({ combined: { record, monthTiers }, expiry }: RiskArray): number {
  const code = record.combinedContractCode;
  if (expiry.expiryGroups.length > 1) refuse(code, "an expiry in several expiry groups");
  const group = Number(expiry.expiryGroups[0]);
  const fitting = monthTiers.filter(({ startingExpiryGroup: start, endingExpiryGroup: end }) => {
    if (start === undefined || end === undefined) refuse(code, "a tier with a null date");
    if ([start, end].some((bound) => bound > 0 && bound < FIRST_DATE))
      refuse(code, "tiers that are given as month numbers");
    return start <= group && group <= end;
  });
  if (monthTiers.length > 0 && fitting.length !== 1)
    refuse(code, `the expiry group ${group}, which is in ${fitting.length} tiers`);
  return fitting[0]?.tierNumber ?? 0;
}

export function checkCombined(combined: Combined, holdings: readonly Held[]): void {
  const {
    combinedContractCode: code,
    marginCurrencyCode: currency,
    interpromptSpreadMethodCode: method,
  } = combined.record;
  const months = new Set(holdings.map(({ expiry }) => expiry.expiryGroups[0]!.slice(0, 6)));
  const isHeld = ({ expiryGroup }: { expiryGroup?: string | undefined }): boolean =>
    expiryGroup === undefined || months.has(expiryGroup.slice(0, 6));
  if (combined.promptDateCharges.some(isHeld)) refuse(code, "prompt date charges (record 33)");
  if (combined.strategySpreads.some(({ legs }) => legs.every(isHeld))) refuse(code, "strategy spreads (record 35)");
  if (holdings.some(({ contract }) => contract.contractCurrency !== currency))
    refuse(code, "currency conversion (record 13)");
  if (holdings.some(({ contract }) => Number(contract.deltaDivisor) <= 0)) refuse(code, "a delta divisor of 0 or less");
  if (holdings.some(({ series }) => !PLAIN_TYPES.includes(series.contractType)))
    refuse(code, "mapped contract types (record 11)");
  if (combined.legSpreads.length > 0 && method !== TIERED_SPREADS) refuse(code, `interprompt spread method ${method}`);

  const hasBothSides = (tier: number): boolean =>
    [1, -1].every((sign) => holdings.some(({ monthTier, delta }) => monthTier === tier && delta * sign > 0));
  for (const { legs } of combined.legSpreads) {
    const tiers = legs.map(({ tierNumber }) => tierNumber);
    if (!tiers.every((tier) => combined.monthTiers.some(({ tierNumber }) => tierNumber === tier)))
      refuse(code, "a leg without its tier (record 31)");
    if (tiers.some((tier, index) => tiers.indexOf(tier) < index && hasBothSides(tier)))
      refuse(code, "a spread within one tier (record 32)");
  }
}

/** Only a spread with a position in each leg can give a credit. */
export function checkIntercontractSpreads({ spreads }: Arrays, held: readonly Combined[]): void {
  for (const { legs, spreadMethodCode, spreadPriority, offsetRate } of spreads) {
    const combineds = legs.map((leg) =>
      held.find(({ record }) => record.combinedContractCode === leg.combinedContract),
    );
    if (combineds.includes(undefined)) continue;
    const subject = `the spread of priority ${spreadPriority}`;
    if (spreadMethodCode !== TIERED_SPREADS) refuse(subject, `intercontract spread method ${spreadMethodCode}`);
    // The specification writes the rate both ways.
    if (Number(offsetRate) > 0 && Number(offsetRate) <= 1)
      refuse(subject, "an offset rate that may be a fraction or a percentage");
    const hasTier = (index: number): boolean =>
      combineds[index]!.intercontractTiers.some((tier) => tier.intercontractTierNumber === legs[index]!.tierNumber);
    if (!legs.every((_leg, index) => hasTier(index))) refuse(subject, "a leg without its tier (record 34)");
  }
}
