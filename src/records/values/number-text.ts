import type { Decimal } from "../../text/decimal.js";
import type { Field } from "../member.js";

const POSITIVE_PUNCHES = "{ABCDEFGHI";
const NEGATIVE_PUNCHES = "}JKLMNOPQR";

/** Any spelling of a number in its field, as signed digits; `undefined` if it is none. Commas are points on request. */
export function plainNumber(field: Field, text: string, decimalComma: boolean): string | undefined {
  const spelled = field.sign === "overpunch" ? unpunch(text) : text;
  const match = /^(?:([+-]) *)?(\d*)(?:([.,])(\d*))?$/.exec(spelled);
  if (match === null) return undefined;
  const [, sign, whole = "", point, fraction = ""] = match;
  if (whole + fraction === "" || (point === "," && !decimalComma)) return undefined;
  if (sign !== undefined && spelled === text && field.sign !== "leading") return undefined;
  if (point !== undefined && (field.type === "integer" || field.decimals !== undefined)) return undefined;
  return `${sign === "-" ? "-" : ""}${whole || "0"}${fraction && `.${fraction}`}`;
}

/** Puts in the implied point, and drops padding and the sign of a zero. */
export function scaled(digits: string, decimals: number, negative: boolean): Decimal {
  const padded = digits.padStart(decimals + 1, "0");
  const pointAt = padded.length - decimals;
  const text = decimals === 0 ? padded : `${padded.slice(0, pointAt)}.${padded.slice(pointAt)}`;
  return (negative && /[1-9]/.test(text) ? "-" : "") + text.replace(/^0+(?=\d)/, "");
}

/** Folds the sign into the last digit. */
export function punch(digits: string, negative: boolean): string {
  return digits.slice(0, -1) + (negative ? NEGATIVE_PUNCHES : POSITIVE_PUNCHES)[Number(digits.at(-1))];
}

/** The number whose last digit and sign are this character, after the digits `head`; `undefined` if it is no punch. */
export function punchedValue(head: number, code: number): number | undefined {
  const last = String.fromCharCode(code);
  const positive = POSITIVE_PUNCHES.indexOf(last);
  const digit = positive >= 0 ? positive : NEGATIVE_PUNCHES.indexOf(last);
  if (head < 0 || digit < 0) return undefined;
  return positive >= 0 ? 10 * head + digit : 0 - (10 * head + digit);
}

function unpunch(text: string): string {
  const [positive, negative] = [POSITIVE_PUNCHES.indexOf(text.at(-1)!), NEGATIVE_PUNCHES.indexOf(text.at(-1)!)];
  if (positive >= 0) return `+${text.slice(0, -1)}${positive}`;
  return negative >= 0 ? `-${text.slice(0, -1)}${negative}` : text;
}
