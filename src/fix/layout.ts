import type { Field } from "./field.js";
import { maskWhenPrinted } from "./masked.js";
import type { Reader } from "./read/reader.js";
import type { Report } from "./report.js";
import type { Writer } from "./write/writer.js";

/** A message, header or entry as the runtime sees it: nothing is known of the values. */
export type Values = Record<string, unknown>;

/** An object that is being read, or that is yet to be checked. */
export type Draft<T> = { -readonly [Property in keyof T]?: T[Property] | undefined };

/** A tag that the dictionary does not list for the message. */
export interface UnknownField {
  readonly tag: number;
  readonly value: string;
}

/** The generated code for one message, header or group entry. */
export interface LayoutSpec<T> {
  readonly field: Readonly<Record<string, Field>>;
  /** Tags that are problems even where unknown ones are tolerated. */
  readonly forbiddenTags?: readonly number[];
  readonly create: () => T;
  /** Copies the values that a constructor's input has, in the form that messages hold. */
  readonly fill?: (input: never, target: Draft<T>) => void;
  /** Reads fields until it meets one that is not its own or that it has already. */
  readonly read?: (reader: Reader, target: Draft<T>) => void;
  readonly write?: (writer: Writer, source: Draft<T>) => void;
  /** Checks presence and the rules between fields. Reading and writing check the values. */
  readonly check?: (report: Report, source: Draft<T>) => void;
}

function nothing(): void {}

export class Layout {
  declare readonly fields: readonly Field[];
  /** The tag that starts an entry. */
  declare readonly firstTag: number;
  declare readonly constants: readonly Field[];
  /** The members of a header that come after the body. */
  declare readonly trailer: readonly Field[];
  declare readonly forbiddenTags: readonly number[];
  declare readonly create: () => Values;
  declare readonly fill: (input: object, target: Values) => void;
  declare readonly read: (reader: Reader, target: Values) => void;
  declare readonly write: (writer: Writer, source: Values) => void;
  declare readonly check: (report: Report, source: Values) => void;
  #byProperty: Map<string, Field> | undefined;
  #owners: Map<number, Field> | undefined;

  constructor(spec: LayoutSpec<Values>) {
    this.fields = Object.values(spec.field);
    this.firstTag = this.fields[0]?.firstTag ?? 0;
    this.constants = this.fields.filter((field) => field.spec.constant !== undefined);
    this.trailer = this.fields.filter((field) => field.placement === "trailer");
    this.forbiddenTags = spec.forbiddenTags ?? [];
    this.create = spec.create;
    this.fill = (spec.fill as Layout["fill"] | undefined) ?? nothing;
    this.read = spec.read ?? nothing;
    this.write = spec.write ?? nothing;
    this.check = spec.check ?? nothing;
  }

  byProperty(property: string): Field | undefined {
    return (this.#byProperty ??= new Map(this.fields.map((field) => [field.property, field]))).get(property);
  }

  /** The member with this tag or length tag. */
  byTag(tag: number): Field | undefined {
    const owner = this.ownerOf(tag);
    return owner?.tag === tag || owner?.firstTag === tag ? owner : undefined;
  }

  /** The member with this tag, or else the group that holds the tag at any depth. */
  ownerOf(tag: number): Field | undefined {
    return this.#ownersByTag().get(tag);
  }

  #ownersByTag(): Map<number, Field> {
    if (this.#owners !== undefined) return this.#owners;
    const owners = new Map<number, Field>();
    for (const field of this.fields) {
      if (field.entry !== undefined) for (const tag of field.entry.#ownersByTag().keys()) owners.set(tag, field);
    }
    for (const field of this.fields) owners.set(field.tag, field).set(field.firstTag, field);
    return (this.#owners = owners);
  }
}

export function defineLayout<T>(spec: LayoutSpec<T>): Layout {
  const layout = new Layout(spec as unknown as LayoutSpec<Values>);
  maskWhenPrinted([layout]);
  return layout;
}
