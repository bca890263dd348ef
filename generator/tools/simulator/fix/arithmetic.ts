import type { Decimal } from "../../../../src/text/decimal.js";

/** Quantities and prices are worked in units of this many decimals, so that fills add up exactly. */
const PLACES = 30;

export const ONE = 10n ** BigInt(PLACES);

export function toUnits(text: Decimal): bigint {
  const [whole = "", fraction = ""] = text.split(".");
  return BigInt(whole + fraction.slice(0, PLACES).padEnd(PLACES, "0"));
}

/** Rounded half away from zero, without trailing zeros. */
export function fromUnits(units: bigint, places = PLACES): Decimal {
  const step = 10n ** BigInt(PLACES - places);
  const rounded = ((units < 0n ? -units : units) + step / 2n) / step;
  const digits = String(rounded).padStart(places + 1, "0");
  const point = digits.length - places;
  const fraction = digits.slice(point).replace(/0+$/, "");
  return `${units < 0n && rounded > 0n ? "-" : ""}${digits.slice(0, point)}${fraction === "" ? "" : `.${fraction}`}`;
}
