// A FIX dictionary as it is written: the shape of dictionaries/schema.json. `null` takes back what was inherited.
import type { Encoding } from "../../src/fix/field.js";
import type { Sender, UnknownTags } from "../../src/fix/policy.js";
import type { SourceMessageOrders, SourceOrders } from "./order-source.js";
import type { SourceSimulation } from "./simulation-source.js";
import type { Union } from "../../src/fix/values/unions.js";
import type { LimitKey, Limits } from "../../src/fix/values/limits.js";

type Keys<T> = { [Key in keyof T]?: T[Key] | null } & { $replace?: boolean };

export type Table<Row> = Record<string, Row | null | undefined>;

export type SourceValue = string | number | boolean;

/** Checked by the resolver, which knows the fields. */
export type SourceCondition = Record<string, unknown>;

export type SourceProse = Keys<{ doc: string; notes: string | string[]; erratum: string | string[] }>;

/** A decimal may be written as a number. */
export type SourceLimits = Keys<
  { [Key in Exclude<LimitKey, "pattern">]: Required<Limits>[Key] | number } & {
    length: number;
    pattern: string | { matches: string; means: string };
  }
>;

export type SourceNamedValue = string | number | ({ value: string | number } & SourceProse);

export type SourceField = SourceProse &
  SourceLimits &
  Keys<{
    tag: number;
    type: string;
    values: Table<SourceNamedValue> | SourceValue[];
    addValues: Table<SourceNamedValue>;
    open: boolean | Union;
    valuesOf: string;
    lengthField: string;
    secret: boolean;
    header: boolean;
    property: string;
    enumName: string;
    default: SourceValue;
    example: SourceValue;
    /** Set by merging: the field as each file wrote it, bases first. */
    history: SourceField[];
  }>;

export type SourceEntries = number | Keys<{ min: number; max: number; multipleOf: number }>;

export type SourceNarrowing = SourceProse &
  SourceLimits &
  Keys<{ values: SourceValue[]; const: SourceValue; entries: SourceEntries }>;

export type SourceMember = SourceNarrowing &
  SourceLayout &
  Keys<{
    required: boolean | SourceCondition;
    forbidden: boolean | SourceCondition;
    open: boolean | Union;
    default: SourceValue;
    example: SourceValue;
    when: (SourceNarrowing & { if?: SourceCondition })[];
    contains: unknown[];
    requiredIn: "component" | "message";
    ignored: boolean | SourceCondition;
    asSent: boolean | SourceCondition;
    order: SourceCondition[];
    distinct: string | string[];
    numberedBy: string;
    ascendingBy: unknown;
    descendingBy: unknown;
    from: Keys<Record<Sender, SourceMember>>;
    detached: boolean;
    component: string;
  }>;

export type SourceRule = SourceProse & {
  if?: SourceCondition;
  oneOf?: string[];
  exactlyOneOf?: string[];
  atMostOneOf?: string[];
  must?: SourceCondition;
  ifPresent?: boolean;
  ignored?: string[];
  asSent?: string[];
  at?: string;
};

export type SourceLayout = SourceProse & Keys<{ fields: Table<SourceMember>; rules: SourceRule[] }>;

export type SourceMessage = SourceLayout &
  Keys<{
    type: string;
    from: Sender | "both";
    header: Table<SourceMember>;
    select: Record<string, SourceValue | SourceValue[]>;
    unknownTags: UnknownTags;
    venueName: string;
    renames: string;
    orders: SourceMessageOrders;
    inherited: boolean;
  }>;

export type FixSource = SourceProse &
  Keys<{
    id: string;
    title: string;
    version: string;
    extends: string | string[];
    beginString: string;
    encoding: Encoding;
    types: Table<SourceLimits>;
    fields: Table<SourceField>;
    header: Table<SourceMember>;
    trailer: Table<SourceMember>;
    components: Table<SourceLayout>;
    messages: Table<SourceMessage>;
    orders: SourceOrders;
    simulation: SourceSimulation;
    session: SourceProse & Record<string, unknown>;
  }>;

/** The rows of a table that stand. */
export function rowsOf<Row>(table: Table<Row> | null | undefined): [string, Row][] {
  const rows: [string, Row][] = [];
  // On an object without a prototype, this is several times as fast as Object.entries.
  for (const name in table) {
    const row = table[name];
    if (name !== "$replace" && row != null) rows.push([name, row]);
  }
  return rows;
}
