import { INSPECT } from "../text/inspect.js";
import { MASK, standardMasker } from "../text/secrets.js";
import type { Layout, UnknownField, Values } from "./layout.js";

/** The fields that are present, with each secret masked. A header has a layout for each sender. */
export function masked(source: object, layouts: readonly Layout[]): Values {
  const present = Object.entries(source).filter(([, value]) => value !== undefined);
  return Object.fromEntries(present.map(([property, value]) => [property, maskedValue(property, value, layouts)]));
}

function maskedValue(property: string, value: unknown, layouts: readonly Layout[]): unknown {
  const fields = layouts.flatMap((layout) => layout.byProperty(property) ?? []);
  if (fields.some(({ secret }) => secret)) return MASK;
  if (typeof value === "string") return standardMasker.value(undefined, value);
  if (!Array.isArray(value)) return value;
  if (property === "unknownFields")
    return (value as UnknownField[]).map(({ tag, value: text }) => ({
      tag,
      value: standardMasker.value(tag, String(text)),
    }));
  const entries = fields.flatMap(({ entry }) => entry ?? []);
  return entries.length === 0 ? value : value.map((entry: unknown) => masked(Object(entry) as object, entries));
}

/** Makes a header or an entry mask its secrets when it is printed without its message. */
export function maskWhenPrinted(layouts: readonly Layout[]): void {
  if (!layouts.some(holdsSecret)) return;
  const method = {
    configurable: true,
    value(this: object): Values {
      return masked(this, layouts);
    },
  };
  Object.defineProperties(Object.getPrototypeOf(layouts[0]!.create()), { [INSPECT]: method, toJSON: method });
}

function holdsSecret({ fields }: Layout): boolean {
  return fields.some(({ secret }) => secret);
}
