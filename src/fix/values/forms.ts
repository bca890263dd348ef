// Standard forms of identifiers, and dates that are written inside a text.

export const FORMS = {
  /** ISO 6166 */
  isin: { name: "an ISIN with a valid check digit", holds: isIsin },
  /** ISO 17442 */
  lei: { name: "an LEI with valid check digits", holds: isLei },
  /** ISO 9362 */
  bic: { name: "a BIC of 8 or 11 characters", holds: (text: string) => BIC.test(text) },
  /** ISO 10383 */
  mic: { name: "a market identifier code of four capitals or digits", holds: (text: string) => MIC.test(text) },
  /** ISO 4217 */
  currency: {
    name: "a currency code of three capitals",
    holds: (text: string) => text.length === 3 && startsWithCapitals(text, 3),
  },
  /** The same, or a minor unit as markets write it: GBp, USc. */
  currencyUnit: { name: "a currency code such as GBP or GBp", holds: isCurrencyUnit },
  /** ISO 3166 */
  country: {
    name: "a country code of two capitals",
    holds: (text: string) => text.length === 2 && startsWithCapitals(text, 2),
  },
};

export type Form = keyof typeof FORMS;

const LEI = /^[A-Z0-9]{18}\d\d$/;
const BIC = /^[A-Z0-9]{4}[A-Z]{2}[A-Z0-9]{2}(?:[A-Z0-9]{3})?$/;
const MIC = /^[A-Z0-9]{4}$/;

/** The digit sum of twice each digit. */
const DOUBLED = [0, 2, 4, 6, 8, 1, 3, 5, 7, 9];

/** What each value from 0 to 35 adds to Luhn's sum: first where its last digit is not doubled, then where it is. */
const LUHN = /* @__PURE__ */ Uint8Array.from({ length: 72 }, (_, index) => {
  const [tens, ones] = [Math.floor(index / 20), (index >> 1) % 10];
  return index % 2 === 0 ? ones + DOUBLED[tens]! : DOUBLED[ones]! + tens;
});

/** A is 10, and Z is 35; -1 for what is neither a digit nor a capital. */
function valueAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code >= 48 && code <= 57 ? code - 48 : code >= 65 && code <= 90 ? code - 55 : -1;
}

function startsWithCapitals(text: string, count: number): boolean {
  for (let at = 0; at < count; at++) if (valueAt(text, at) < 10) return false;
  return true;
}

function isCurrencyUnit(text: string): boolean {
  const last = text.charCodeAt(2);
  return text.length === 3 && startsWithCapitals(text, last >= 97 && last <= 122 ? 2 : 3);
}

/** Luhn's check, on the digits that the letters stand for. */
function isIsin(text: string): boolean {
  if (text.length !== 12 || !(valueAt(text, 0) >= 10 && valueAt(text, 1) >= 10 && valueAt(text, 11) < 10)) return false;
  let sum = 0;
  let doubles = 0;
  for (let at = 11; at >= 0; at--) {
    const value = valueAt(text, at);
    if (value < 0) return false;
    sum += LUHN[2 * value + doubles]!;
    // A letter stands for two digits, which leaves the turn as it was.
    if (value < 10) doubles ^= 1;
  }
  return sum % 10 === 0;
}

/** ISO 7064, MOD 97-10. */
function isLei(text: string): boolean {
  if (!LEI.test(text)) return false;
  let remainder = 0;
  for (let at = 0; at < text.length; at++) {
    const value = valueAt(text, at);
    remainder = (remainder * (value < 10 ? 10 : 100) + value) % 97;
  }
  return remainder === 1;
}

const MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];

const DATE_PARTS: Readonly<Record<string, string>> = {
  YYYY: "(?<year>\\d{4})",
  YY: "(?<year>\\d\\d)",
  MMM: `(?<month>${/* @__PURE__ */ MONTHS.join("|")})`,
  MM: "(?<month>0[1-9]|1[0-2])",
  DD: "(?<day>0[1-9]|[12]\\d|3[01])",
  hh: "(?:[01]\\d|2[0-3])",
  mm: "[0-5]\\d",
  ss: "(?:[0-5]\\d|60)",
};

/** The parts of a date's form. What lies between them stands for itself. */
export const DATE_PART = /YYYY|YY|MMM|MM|DD|hh|mm|ss/g;

const LATE_DAY = /29|3[01]/;
const dateShapes = new Map<string, RegExp>();

export function isDateInForm(text: string, form: string): boolean {
  let shape = dateShapes.get(form);
  if (shape === undefined) {
    const source = form.replace(/\W/g, "\\$&").replace(DATE_PART, (part) => DATE_PARTS[part]!);
    dateShapes.set(form, (shape = new RegExp(`^${source}$`, "i")));
  }
  // Only the last days of a month need the calendar, and taking the parts out costs more than the test.
  if (!LATE_DAY.test(text)) return shape.test(text);
  const found = shape.exec(text);
  if (found === null) return false;
  const { year = "0", month, day = "1" } = found.groups ?? {};
  if (month === undefined || Number(day) <= 28) return true;
  const monthNumber = MONTHS.indexOf(month.toUpperCase()) + 1 || Number(month);
  // The calendar repeats after 400 years, and 2000 was a leap year.
  return Number(day) <= new Date(Date.UTC(2000 + (Number(year) % 400), monthNumber, 0)).getUTCDate();
}
