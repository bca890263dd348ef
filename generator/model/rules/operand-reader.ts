import { compareTimes, dateOf } from "../../../src/fix/values/instants.js";
import { isDecimalText } from "../../../src/text/decimal.js";
import { type Location, locate, locateKey } from "../../source/location.js";
import { isNode } from "../merge.js";
import type { ConditionReader } from "./condition-reader.js";
import { describeOperand } from "./english.js";
import type { Sort } from "./kind.js";
import { OPERAND_KINDS, type Operand } from "./operands/index.js";
import { literalOf } from "./operands/literal.js";

const SORT_NAMES: Readonly<Record<Sort, string>> = {
  number: "a number",
  text: "a text",
  instant: "a date or a timestamp",
  clock: "a time of day",
};

/** A string names a field, and a number stands for itself. */
export function readOperand(
  source: unknown,
  at: Location,
  sort: Sort | undefined,
  reader: ConditionReader,
): Operand | undefined {
  const operand =
    typeof source === "string"
      ? reader.fieldNamed(source, at)
      : typeof source === "number"
        ? literalOf(source)
        : readComputed(source, at, reader);
  if (operand === undefined || sort === undefined) return operand;
  return (
    asSort(operand, sort) ??
    void reader.refuse(at, `This takes ${SORT_NAMES[sort]}, and ${describeOperand(operand)} is not one.`)
  );
}

export function readOperands(
  source: Record<string, unknown>,
  key: string,
  sort: Sort,
  most: number,
  reader: ConditionReader,
): Operand[] | undefined {
  const list = source[key];
  if (!Array.isArray(list) || list.length < 2 || list.length > most)
    return void reader.refuse(locate(source, key), `"${key}" takes a list of two${most > 2 ? " or more" : ""} values.`);
  const operands = list.map((item, index) => readOperand(item, locate(list, index), sort, reader));
  return operands.every((operand) => operand !== undefined) ? operands : undefined;
}

/** The operand as one of this sort. A literal is of any sort that its text can be read as. */
export function asSort(operand: Operand, sort: Sort): Operand | undefined {
  if (operand.kind !== "literal") return operand.sort === sort ? operand : undefined;
  const { text } = operand;
  const isTime = compareTimes(text, text) === 0 && (dateOf(text) !== undefined) === (sort === "instant");
  return sort === "text" || (sort === "number" ? isDecimalText(text) : isTime) ? { ...operand, sort } : undefined;
}

function readComputed(source: unknown, at: Location, reader: ConditionReader): Operand | undefined {
  const kinds = Object.values(OPERAND_KINDS);
  const [first] = isNode(source) ? Object.keys(source) : [];
  if (!isNode(source) || first === undefined)
    return void reader.refuse(at, 'A value is needed here, such as { "field": "OrderQty" }.');
  const kind = kinds.find(({ keys }) => keys[0] in source);
  const among = kind?.keys ?? kinds.map(({ keys }) => keys[0]);
  const stray = Object.keys(source).find((key) => !among.includes(key));
  if (stray === undefined) return kind!.read(source, reader);
  reader.diagnostics.error(locateKey(source, stray), "invalid-condition", `There is no key "${stray}" in this value.`, {
    name: stray,
    among,
  });
  return undefined;
}
