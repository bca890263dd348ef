import { latin1Bytes } from "../../src/text/ascii.js";
import { toDecimal } from "../../src/text/decimal.js";
import { Field as RuntimeField, type Format } from "../../src/fix/field.js";
import { isWellFormed } from "../../src/fix/values/value-checks.js";
import type { SourceValue } from "./fix-source.js";

export function wireText(value: SourceValue): string {
  if (typeof value === "boolean") return value ? "Y" : "N";
  return typeof value === "number" ? toDecimal(value) : value;
}

/** Whether a dictionary may list this value for a field of this format. A listed `Char` may be longer than one. */
export function fitsFormat(wire: string, format: Format): boolean {
  if (wire === "" || wire.includes("\x01")) return false;
  switch (format) {
    case "text":
    case "char":
      return true;
    case "list":
    case "charList":
      return !wire.includes(" ");
    case "boolean":
      return wire === "Y" || wire === "N";
    case "int":
    case "unsigned":
      return (
        /^(0|-?[1-9]\d*)$/.test(wire) && Number.isSafeInteger(Number(wire)) && (format === "int" || Number(wire) >= 0)
      );
    case "bigint":
      return /^(0|-?[1-9]\d{0,18})$/.test(wire);
    case "data":
    case "group":
      return false;
    default: {
      const bytes = latin1Bytes(wire);
      return (
        bytes !== undefined &&
        isWellFormed(new RuntimeField("", { tag: 1, name: "", format, precision: [] }), bytes, 0, bytes.length)
      );
    }
  }
}
