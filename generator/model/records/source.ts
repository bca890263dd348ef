import type { FieldType } from "../../../src/records/member.js";
import type { SourceCondition, SourceLimits, SourceMember, SourceProse, SourceRule } from "../../source/fix-source.js";
import type { Layer } from "../../read/layers.js";
import { locateKey, type Location } from "../../source/location.js";
import { type MergePolicy, isNode, merge, prosePolicy } from "../merge.js";

/** `null` removes what a base gave, and counts as absent. */
type Keys<T> = { readonly [K in keyof T]?: T[K] | null };

export type Named<T> = Readonly<Record<string, T | null>>;

export type Literal = string | number;

export type SourcePlace = Keys<{ from: number; to: number; offset: number; length: number | "rest" }>;

export interface SourceField
  extends
    SourcePlace,
    SourceProse,
    Pick<
      SourceMember,
      "when" | "contains" | "order" | "distinct" | "numberedBy" | "ascendingBy" | "descendingBy" | "rules"
    >,
    Keys<{
      type: FieldType;
      required: boolean | SourceCondition;
      forbidden: SourceCondition;
      nullable: boolean;
      ignored: boolean;
      limits: SourceLimits;
      enum: string;
      open: boolean;
      const: Literal;
      default: Literal;
      defaultBy: Readonly<Record<string, Readonly<Record<string, Literal>>>>;
      example: Literal;
      decimals: number;
      sign: "leading" | "overpunch" | "none" | number;
      anySign: boolean;
      shortFraction: boolean;
      pattern: string;
      also: readonly string[];
      quoted: boolean;
      secret: boolean;
      identifiesFormat: boolean;
      countsRecords: boolean;
      property: string;
      repeat: number;
      min: number;
      count: string;
      every: number;
    }> {
  readonly fields?: Named<SourceField> | null;
}

export type SourceRecord = SourceProse &
  Keys<{
    type: string;
    typeAt: SourcePlace;
    prefix: string;
    select: Named<string | readonly string[]>;
    length: number;
    from: "client" | "venue" | "both";
    role: "header" | "trailer";
    required: boolean;
    under: string | readonly string[];
    ascendingBy: string;
    per: string;
    otherTypes: boolean;
    include: readonly string[];
    rules: readonly SourceRule[];
    fields: Named<SourceField>;
  }>;

/** The keys that name a record, or one of its fields. */
export type Names = Readonly<Record<string, string | null | undefined>>;

export interface SourceSession {
  readonly sequencedPrefix?: string | null;
  readonly login?: Names | null;
  readonly accepted?: Names | null;
  readonly rejected?: Names | null;
  readonly refusals?: Readonly<Record<string, Literal | null>> | null;
  readonly logout?: string | null;
  readonly heartbeats?: Names | null;
  readonly heartbeatSeconds?: number | null;
  readonly timeoutSeconds?: number | null;
  readonly simulation?: { readonly opening?: SourceStep[] | null; readonly round?: SourceStep[] | null } | null;
}

export interface SourceStep {
  readonly record: string;
  readonly fields?: Readonly<Record<string, Literal>>;
}

export type RecordsSource = SourceProse &
  Keys<{
    id: string;
    title: string;
    version: string;
    delimiter: string;
    typeAt: SourcePlace;
    length: number;
    padding: "zeros" | "spaces";
    positiveSign: " " | "+";
    sign: "leading" | "overpunch" | "none";
    firstYear: number;
    extensible: boolean;
    terminated: boolean;
    nullDates: boolean;
    order: readonly (string | readonly string[])[];
    session: SourceSession;
    enums: Named<Named<Literal>>;
    components: Named<Keys<{ fields: Named<SourceField>; rules: readonly SourceRule[] }>>;
    records: Named<SourceRecord>;
  }>;

export interface Entry<T> {
  readonly name: string;
  readonly node: T;
  readonly at: Location;
}

const fieldPolicy: MergePolicy = {
  ...prosePolicy,
  defaultBy: "replace",
  required: "replace",
  forbidden: "replace",
  rules: "append",
};
fieldPolicy["fields"] = { "*": fieldPolicy };
const recordsPolicy = {
  "*": { ...prosePolicy, typeAt: "replace", rules: "append", fields: { "*": fieldPolicy } },
} as const;
const policy: MergePolicy = { ...prosePolicy, typeAt: "replace", records: recordsPolicy, components: recordsPolicy };

/** A base's id is its own, and is not inherited. */
export function mergeRecordLayers(layers: readonly Layer[]): { source: RecordsSource; id: string | undefined } {
  const roots = layers.map(({ root }) => root as RecordsSource);
  return { source: roots.reduce((base, over) => merge(base, over, policy)), id: roots.at(-1)!.id ?? undefined };
}

export function entriesOf<T>(named: Named<T> | null | undefined): Entry<T>[] {
  if (!isNode(named)) return [];
  return Object.entries(named).flatMap(([name, node]) =>
    name === "$replace" || node === null ? [] : [{ name, node, at: locateKey(named, name) }],
  );
}
