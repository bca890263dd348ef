import { sumOf, wordAt } from "../text/ascii.js";
import { STANDARD_SECRET_TAGS } from "../text/secrets.js";
import type { Layout } from "./layout.js";
import { type LimitCheck, type Limits, limitChecks } from "./values/limits.js";
import type { Union } from "./values/unions.js";

export type Encoding = "latin1" | "utf8";

/** How a value is spelt on the wire and held in a message. Many FIX types share one. */
export type Format =
  | "text"
  | "char"
  | "boolean"
  | "int"
  | "unsigned"
  | "bigint"
  | "decimal"
  | "list"
  | "charList"
  | "timestamp"
  | "time"
  | "date"
  | "monthYear"
  | "zonedTime"
  | "zonedTimestamp"
  | "data"
  | "group";

/** `either` is written in the header, and read from the body too. */
export type Placement = "body" | "header" | "either" | "trailer";

export type Scalar = string | number | bigint | boolean;

/** One line of a generated field table. */
export interface FieldSpec extends Limits {
  readonly tag: number;
  readonly name: string;
  readonly format: Format;
  readonly required?: boolean;
  readonly placement?: Placement;
  /** The field's enum. All its values are allowed, unless `values` narrows them. */
  readonly names?: Readonly<Record<string, Scalar>>;
  readonly values?: readonly Scalar[];
  readonly open?: boolean;
  /** What is valid beside the listed values. */
  readonly union?: Union;
  readonly constant?: Scalar;
  readonly default?: Scalar;
  /** A day, month or time on the market's own calendar. */
  readonly local?: boolean;
  readonly secret?: boolean;
  readonly lengthTag?: number;
  readonly entry?: Layout;
  readonly detached?: boolean;
}

const NO_CHECKS: readonly LimitCheck[] = [];
const STANDARD_PRECISIONS = 0b1_001_001_001_001;
const ANY_PRECISION = 0x1fff;
const STANDARD_TIMESTAMP_LENGTHS = (1 << 17) | (1 << 21) | (1 << 24) | (1 << 27) | (1 << 30);

const CODES = 128;
const ANY_CODE = /* @__PURE__ */ new Uint8Array(CODES).fill(1);
const NO_CODE = /* @__PURE__ */ new Uint8Array(CODES);
const ANY_LENGTH = 2 ** 29;

const codeTables = new WeakMap<ReadonlySet<Scalar>, Uint8Array>();
const valueSets = new WeakMap<object, ReadonlySet<Scalar>>();

function valueSet(values: object): ReadonlySet<Scalar> {
  let set = valueSets.get(values);
  if (set === undefined) valueSets.set(values, (set = new Set(Object.values(values) as Scalar[])));
  return set;
}

/** For each byte, 1 where the single character or the small number with that code is allowed. */
function codeTable(allowed: ReadonlySet<Scalar>): Uint8Array {
  let table = codeTables.get(allowed);
  if (table === undefined) {
    codeTables.set(allowed, (table = new Uint8Array(CODES)));
    for (const value of allowed) {
      if (typeof value === "number") table[value] = 1;
      else if (typeof value === "string" && value.length === 1) table[value.charCodeAt(0)] = 1;
    }
  }
  return table;
}

/** Bit n is set where any well-formed timestamp of n characters keeps the field's limits. */
function plainTimestampLengths(spec: FieldSpec, checks: readonly LimitCheck[]): number {
  if (spec.format !== "timestamp" || (spec.values ?? spec.names ?? spec.pattern ?? spec.charset) !== undefined)
    return 0;
  if (checks.length === 0) return STANDARD_TIMESTAMP_LENGTHS;
  return (spec.precision ?? [0, 3, 6, 9, 12])
    .map((digits) => `20000101-00:00:00${digits > 0 ? "." : ""}${"0".repeat(digits)}`)
    .filter((text) => text.length <= 30 && checks.every(({ holds }) => holds(text)))
    .reduce((lengths, text) => lengths | (1 << text.length), 0);
}

/**
 * A field as one layout uses it. Every instance has the same shape, which keeps the codecs' calls monomorphic.
 * Here and in the other classes of the codecs, `declare` spares each property a first value of `undefined`, after
 * which V8 would check its type at every use.
 */
export class Field {
  declare readonly spec: FieldSpec;
  declare readonly property: string;
  declare readonly tag: number;
  /** The tag that comes first on the wire: for data, that of its length. */
  declare readonly firstTag: number;
  declare readonly format: Format;
  declare readonly placement: Placement;
  /** `"44="` */
  declare readonly prefix: string;
  /** The only values allowed, where they are listed. */
  declare readonly allowed: ReadonlySet<Scalar> | undefined;
  declare readonly checks: readonly LimitCheck[];
  /** Bit n is set where the syntax allows n fraction digits. A `precision` limit takes that check over. */
  declare readonly precisions: number;
  declare readonly restricted: boolean;
  /** A well-formed value of up to this length needs no other check; 0 where every value does. */
  declare readonly plainLength: number;
  /** The same for single characters and numbers below 128, by their code. */
  declare readonly plainCodes: Uint8Array;
  /** The last short text that kept the limits. A CompID or a currency is the same in message after message. */
  declare lastAccepted: string;
  /** The same for timestamps, as one bit for each length. */
  declare readonly plainTimestamps: number;
  /** The first eight characters of the prefix, as two words. */
  declare readonly prefixLow: number;
  declare readonly prefixHigh: number;
  declare readonly prefixLength: number;
  /** What the prefix and the delimiter add to the checksum. */
  declare readonly frameSum: number;
  declare readonly entry: Layout | undefined;
  declare readonly detached: boolean;
  /** By the dictionary or by the standard. */
  declare readonly secret: boolean;

  constructor(property: string, spec: FieldSpec) {
    const listed = spec.values ?? spec.names;
    const checks = limitChecks(spec);
    this.spec = spec;
    this.property = property;
    this.tag = spec.tag;
    this.firstTag = spec.lengthTag ?? spec.tag;
    this.format = spec.format;
    this.placement = spec.placement ?? "body";
    this.prefix = `${spec.tag}=`;
    this.allowed = listed === undefined || spec.open === true ? undefined : valueSet(listed);
    this.checks = checks.length === 0 ? NO_CHECKS : checks;
    this.precisions = spec.precision === undefined ? STANDARD_PRECISIONS : ANY_PRECISION;
    this.restricted = this.allowed !== undefined || checks.length > 0;
    this.entry = spec.entry;
    this.detached = spec.detached === true;
    this.secret = spec.secret === true || STANDARD_SECRET_TAGS.has(spec.tag);

    const limitsOnlyLength =
      checks.length === 0 || (checks.length === 1 && spec.maxLength !== undefined && !spec.minLength);
    this.plainLength =
      limitsOnlyLength && this.allowed === undefined ? Math.min(spec.maxLength ?? ANY_LENGTH, ANY_LENGTH) : 0;
    this.plainCodes = checks.length > 0 ? NO_CODE : this.allowed === undefined ? ANY_CODE : codeTable(this.allowed);
    this.lastAccepted = "";
    this.plainTimestamps = plainTimestampLengths(spec, checks);
    this.prefixLow = wordAt(this.prefix, 0);
    this.prefixHigh = wordAt(this.prefix, 4);
    this.prefixLength = this.prefix.length;
    this.frameSum = sumOf(`${this.prefix}\x01`);
  }

  /** `Price (44)` */
  get label(): string {
    return `${this.spec.name} (${this.tag})`;
  }

  /** Whether the dictionary names this value, which lets it be longer than its type allows. */
  lists(value: Scalar): boolean {
    return [this.spec.values, this.spec.names].some((listed) => listed !== undefined && valueSet(listed).has(value));
  }
}

export function defineFields<Property extends string>(specs: Record<Property, FieldSpec>): Record<Property, Field> {
  // Filled in place: a copy with hundreds of keys would become a slow hash table.
  const fields = specs as Record<string, FieldSpec | Field>;
  for (const property of Object.keys(specs)) fields[property] = new Field(property, specs[property as Property]);
  return fields as Record<Property, Field>;
}
