import { isDecimalText } from "../../../src/text/decimal.js";
import type { Format } from "../../../src/fix/field.js";
import { isNumber } from "../../source/field-types.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import type { XmlElement } from "../xml.js";
import { attribute } from "./repository.js";

const BOUNDS = { minInclusive: "min", maxInclusive: "max" };
const LENGTHS = { implLength: "length", implMinLength: "minLength", implMaxLength: "maxLength" };
const OCCURRENCES = { implMinOccurs: "min", implMaxOccurs: "max" };

/** What a field, a reference to it or a rule says of its values. */
export function limitsOf(
  element: XmlElement,
  format: Format,
  diagnostics: Diagnostics,
): Record<string, string | number> {
  const isBound = (text: string): boolean => isNumber(format) && isDecimalText(text);
  const isLength = (text: string): boolean => /^[1-9]\d{0,8}$/.test(text);
  const lengths = read(
    element,
    LENGTHS,
    (text, key) => isLength(text) || (key === "minLength" && text === "0"),
    diagnostics,
  );
  return Object.fromEntries([...read(element, BOUNDS, isBound, diagnostics), ...lengths.map(asNumber)]) as Record<
    string,
    string | number
  >;
}

export function entriesOf(element: XmlElement, diagnostics: Diagnostics): Record<string, number> | undefined {
  const bounds = read(element, OCCURRENCES, (text) => /^\d{1,9}$/.test(text), diagnostics);
  return bounds.length === 0 ? undefined : Object.fromEntries(bounds.map(asNumber));
}

function asNumber([key, text]: readonly [string, string]): [string, number] {
  return [key, Number(text)];
}

function read(
  element: XmlElement,
  keys: Readonly<Record<string, string>>,
  isUsable: (text: string, key: string) => boolean,
  diagnostics: Diagnostics,
): [string, string][] {
  return Object.entries(keys).flatMap(([name, key]): [string, string][] => {
    const text = attribute(element, name.toLowerCase());
    if (text === undefined || text === "unbounded") return [];
    if (isUsable(text, key)) return [[key, text]];
    diagnostics.warning(element.at, "invalid-limit", `${name}="${text}" cannot be checked here. It is left out.`);
    return [];
  });
}
