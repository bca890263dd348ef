import type { Field, Scalar } from "../../../src/fix/field.js";
import type { Values } from "../../../src/fix/layout.js";
import { Tag } from "../../../src/fix/tags.js";
import type { Venue } from "../../../src/fix/venue.js";
import type { Order } from "../../../src/orders/order.js";
import { isSameValue } from "../../../src/orders/read/values.js";
import { MASK } from "../../../src/text/secrets.js";

/** The fields of orders and their values, by the names that one dictionary gives them. */
export class Wording {
  readonly #byProperty = new Map<string, Field>();
  readonly #byTag = new Map<number, Field>();
  readonly #names = new Map<Field, ReadonlyMap<string, string>>();

  constructor({ layouts }: Venue) {
    for (const { fields } of layouts) {
      for (const field of fields) {
        for (const own of field.tag === Tag.NoSides ? (field.entry?.fields ?? []) : [field]) {
          if (!this.#byProperty.has(own.property)) this.#byProperty.set(own.property, own);
          if (!this.#byTag.has(own.tag)) this.#byTag.set(own.tag, own);
        }
      }
    }
  }

  /** `Buy` for Side 1. A value without a name is as on the wire. */
  value(tag: number, value: unknown): string {
    const field = this.#byTag.get(tag);
    return field === undefined ? String(value) : this.#shown(field, value);
  }

  /** `Buy 100 NPNj at 101.25, ImmediateOrCancel` */
  terms(terms: Readonly<Values>): string {
    const price = this.field(terms, Tag.Price);
    const type = this.field(terms, Tag.OrdType);
    const timeInForce = this.field(terms, Tag.TimeInForce);
    return (
      joined(
        this.field(terms, Tag.Side),
        this.field(terms, Tag.OrderQty),
        this.field(terms, Tag.Symbol) ?? this.field(terms, Tag.SecurityID),
      ) +
      (price === undefined ? "" : ` at ${price}`) +
      (type === undefined ? "" : `, ${type}`) +
      (timeInForce === undefined ? "" : `, ${timeInForce}`)
    );
  }

  /** `Price 10 → 11`, for each field that differs. */
  changes(before: Readonly<Values>, after: Readonly<Values>): string[] {
    if (before === after) return [];
    return [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((property) => {
      const field = this.#byProperty.get(property);
      const [old, present] = [before[property], after[property]];
      if (field === undefined || isSameValue(old, present, field.format === "decimal")) return [];
      if (field.entry !== undefined || field.format === "data") return [`${field.spec.name} changed`];
      const shown = (value: unknown): string => (value === undefined ? "none" : this.#shown(field, value));
      return [`${field.spec.name} ${shown(old)} → ${shown(present)}`];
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
    const field = this.#byTag.get(tag);
    const value = field && values[field.property];
    return value === undefined ? undefined : this.#shown(field!, value);
  }

  #shown(field: Field, value: unknown): string {
    const { names, secret } = field.spec;
    if (secret === true) return MASK;
    if (Array.isArray(value)) return value.map((item) => this.#shown(field, item)).join(" ");
    if (names === undefined) return String(value);
    if (!this.#names.has(field))
      this.#names.set(field, new Map(Object.entries<Scalar>(names).map(([name, wire]) => [String(wire), name])));
    return this.#names.get(field)!.get(String(value)) ?? String(value);
  }
}

function joined(...words: (string | undefined)[]): string {
  return words.filter((word) => word !== undefined).join(" ");
}
