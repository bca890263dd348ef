// What the build hands to the pages' scripts. It travels as scripts, since a page opened from a file cannot fetch.
import type { Definition } from "../logs/glossary.js";

export interface SearchEntry {
  /** `none` is the answer that a venue has no such thing. */
  readonly kind: "venue" | "message" | "record" | "field" | "value" | "topic" | "none";
  readonly venue: string;
  readonly name: string;
  /** As on the wire: `44`, `35=D`, `54=1`, or a record's type. */
  readonly code: string;
  /** The field that a value belongs to, or the record that a field does. */
  readonly owner: string;
  /** The type of the record that a field belongs to. */
  readonly ownerCode?: string | undefined;
  readonly href: string;
  readonly doc?: string | undefined;
  /** The field takes no value that lacks an entry. */
  readonly listsValues?: true | undefined;
}

export interface FieldNote extends Definition {
  readonly hasPage: boolean;
}

/** The names of the values of the field that starts in column `from` of a record. */
export interface EnumNote {
  readonly record: string;
  readonly from: number;
  readonly values: readonly { readonly name: string; readonly value: string | number }[];
}

/** What the decoder shows and generated code does not hold. */
export type CodecNotes = { readonly example: string } & (
  | { readonly protocol: "fix"; readonly fields: readonly FieldNote[] }
  | { readonly protocol: "records"; readonly enums: readonly EnumNote[] }
);

/** Enough of a dictionary to tell whether a log may be its own, without loading its code. */
export type Fingerprint = { readonly id: string; readonly isStandard?: boolean } & (
  | { readonly protocol: "records" }
  | {
      readonly protocol: "fix";
      readonly beginString: string | undefined;
      /** Those that the dictionary fixes, and the venue's name. */
      readonly compIds: readonly string[];
      readonly msgTypes: readonly string[];
      readonly tags: readonly number[];
    }
);

export interface CodecScript {
  readonly notes: CodecNotes;
  /** The generated code as a CommonJS module, whose only import is the runtime. */
  readonly run: (module: { exports: object }, require: () => object) => void;
}

/** The global through which such a script delivers its value, under the script's own path. */
export const DELIVERIES = "venuecDeliveries";
