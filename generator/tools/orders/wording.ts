import type { Field, Scalar } from "../../../src/fix/field.js";
import type { Values } from "../../../src/fix/layout.js";
import { Tag } from "../../../src/fix/tags.js";
import type { Venue } from "../../../src/fix/venue.js";
import type { Order } from "../../../src/orders/order.js";
import { isSameValue } from "../../../src/orders/read/values.js";
import { MASK } from "../../../src/text/secrets.js";

interface Named {
  readonly field: Field;
  /** By the value on the wire. */
  readonly names: ReadonlyMap<string, string> | undefined;
}

/** The fields of orders and their values, by the names that one dictionary gives them. */
export class Wording {
  readonly #byProperty = new Map<string, Named>();
  readonly #byTag = new Map<number, Named>();

  constructor({ layouts }: Venue) {
    for (const { fields } of layouts) {
      for (const field of fields) {
        for (const own of field.tag === Tag.NoSides ? (field.entry?.fields ?? []) : [field]) {
          if (!this.#byProperty.has(own.property)) this.#byProperty.set(own.property, named(own));
          if (!this.#byTag.has(own.tag)) this.#byTag.set(own.tag, named(own));
        }
      }
    }
  }

  /** `Buy` for Side 1. A value without a name is as on the wire. */
  value(tag: number, value: unknown): string {
    const known = this.#byTag.get(tag);
    return known === undefined ? String(value) : shown(known, value);
  }

  /** `Buy 100 NPNj at 101.25, ImmediateOrCancel` */
  terms(terms: Readonly<Values>): string {
    const price = this.field(terms, Tag.Price);
    const type = this.field(terms, Tag.OrdType);
    const timeInForce = this.field(terms, Tag.TimeInForce);
    const size = joined(this.field(terms, Tag.Side), this.field(terms, Tag.OrderQty));
    return (
      (joined(size, this.field(terms, Tag.Symbol) ?? this.field(terms, Tag.SecurityID)) ?? "") +
      (price === undefined ? "" : ` at ${price}`) +
      (type === undefined ? "" : `, ${type}`) +
      (timeInForce === undefined ? "" : `, ${timeInForce}`)
    );
  }

  /** `Price 10 → 11`, for each field that differs. */
  changes(before: Readonly<Values>, after: Readonly<Values>): string[] {
    if (before === after) return [];
    return [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((property) => {
      const known = this.#byProperty.get(property);
      if (known === undefined) return [];
      const { field } = known;
      const [old, present] = [before[property], after[property]];
      if (isSameValue(old, present, field.format === "decimal")) return [];
      if (field.entry !== undefined || field.format === "data") return [`${field.spec.name} changed`];
      const words = (value: unknown): string => (value === undefined ? "none" : shown(known, value));
      return [`${field.spec.name} ${words(old)} → ${words(present)}`];
    });
  }

  /** `PartiallyFilled, 30 of 100` */
  standing({ ordStatus, filledQty, orderQty }: Order): string {
    if (ordStatus === undefined) return "no answer";
    const status = this.value(Tag.OrdStatus, ordStatus);
    return filledQty === "0"
      ? status
      : `${status}, ${filledQty}${Number(orderQty) > 0 ? ` of ${orderQty}` : " filled"}`;
  }

  field(values: Readonly<Values>, tag: number): string | undefined {
    const known = this.#byTag.get(tag);
    const value = known && values[known.field.property];
    return value === undefined ? undefined : shown(known!, value);
  }
}

function named(field: Field): Named {
  const { names } = field.spec;
  const byValue = names && new Map(Object.entries<Scalar>(names).map(([name, wire]) => [String(wire), name]));
  return { field, names: byValue };
}

function shown(known: Named, value: unknown): string {
  if (known.field.spec.secret === true) return MASK;
  if (typeof value === "string") return known.names?.get(value) ?? value;
  return Array.isArray(value) ? value.map((item) => shown(known, item)).join(" ") : shown(known, String(value));
}

function joined(first: string | undefined, second: string | undefined): string | undefined {
  return first === undefined || second === undefined ? (first ?? second) : `${first} ${second}`;
}
