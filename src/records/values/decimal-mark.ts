// A spreadsheet writes numbers as its user's country does, so `1,000` and `1.000` may each be one or a thousand.
import type { RecordFormat } from "../layout.js";
import type { SourceFile } from "../source.js";

const MAY_MARK_THOUSANDS = /^[+-]? *[1-9]\d{0,2}[.,]\d{3}$/;
const NAMES = { ".": "point", ",": "comma" } as const;

/** Why a number's mark cannot be taken for the decimal one. The first number that can be read only one way settles it. */
export function decimalMarkFault(number: string, file: SourceFile, { delimiter }: RecordFormat): string | undefined {
  const mark = number.includes(",") ? "," : number.includes(".") ? "." : undefined;
  if (mark === undefined) return undefined;
  const isFormatsOwn = mark === "." && file.delimiter === delimiter;
  if (isFormatsOwn || !MAY_MARK_THOUSANDS.test(number)) file.decimalMark ??= mark;
  if (file.decimalMark === undefined)
    return `whose ${NAMES[mark]} may mark decimals or thousands, and no number so far tells which: set decimalMark`;
  return file.decimalMark === mark ? undefined : `but the file's decimal mark is a ${NAMES[file.decimalMark]}`;
}
