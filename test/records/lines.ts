import type { RecordResult } from "venuec/runtime";

/** A line with each text at its column, counted from 1, padded with blanks to `length`. */
export function line(texts: Record<number, string>, length = 0): string {
  return Object.entries(texts)
    .reduce((line, [column, text]) => line.padEnd(Number(column) - 1) + text, "")
    .padEnd(length);
}

export const bytes = (text: string) => Buffer.from(text, "latin1");

export const text = (bytes: Uint8Array) => Buffer.from(bytes).toString("latin1");

/** The fields that are present, of a record that must be valid. */
export function fieldsOf(result: RecordResult<object>) {
  if (!result.ok) throw new Error(result.problems.map(({ message }) => message).join("\n"));
  return JSON.parse(JSON.stringify(result.message));
}

export function problemsOf(results: RecordResult<unknown> | RecordResult<unknown>[]) {
  return [results].flat().flatMap((result) => (result.ok ? [] : result.problems));
}

export function reasonsOf(results: RecordResult<unknown> | RecordResult<unknown>[]) {
  return problemsOf(results).map(({ reason, path }) => `${reason} ${path}`.trim());
}

const TRADE = {
  ...{ 1: "MGE", 5: "13243000", 21: "0184", 25: "A", 26: "1", 27: "20210305", 35: "09", 40: "XX", 45: "2A3D", 50: "T" },
  ...{ 52: "B", 53: "W", 58: "20240500", 66: "C", 67: "00000730", 86: "00000000645750" },
  ...{ 101: "00082", 109: "C0794903", 119: "4", 120: "01", 122: "116A", 132: "C", 139: "O", 140: "025489" },
  ...{ 146: "MGX", 151: "ST", 165: "G", 166: "O", 168: "O", 169: "93035", 174: "132430", 180: "ETH" },
};

/** The examples of the TRX table as one electronic trade, which has no opposite side, with changes. */
export const trxTrade = (changes: Record<number, string> = {}) => line({ ...TRADE, ...changes }, 184);

export const trxHeader = (count: number) => `03312021 170221 ${String(count).padStart(5, "0")} F`;
