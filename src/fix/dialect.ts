import { sumOf, wordAt } from "../text/ascii.js";
import type { Encoding } from "./field.js";
import type { Layout } from "./layout.js";
import { maskWhenPrinted } from "./masked.js";
import type { Sender, SessionPolicy } from "./policy.js";
import { requireRuntimeVersion } from "./runtime-version.js";

export const MAX_MESSAGE_BYTES = 16 * 1024 * 1024;

export interface DialectSpec {
  /** The version of the runtime that the generated code needs. */
  readonly runtime: number;
  readonly id: string;
  readonly beginString: string;
  /** The dictionary did not give a BeginString, so any is read. */
  readonly beginStringAssumed?: boolean;
  readonly encoding: Encoding;
  readonly headers: Readonly<Record<Sender, Layout>>;
  readonly policy: SessionPolicy;
}

/** What all messages of one dictionary share. */
export interface Dialect extends DialectSpec {
  readonly opening: Opening;
  readonly maxMessageBytes: number;
}

/** `8=FIX.4.4|9=`, to be compared and copied a word at a time. */
export interface Opening {
  readonly length: number;
  /** Little-endian. The last holds the last four characters, and so may overlap the one before. */
  readonly words: readonly number[];
  readonly sum: number;
}

export function openingOf(beginString: string): Opening {
  const text = `8=${beginString}\x019=`;
  const count = Math.ceil(text.length / 4);
  const words = Array.from({ length: count }, (_, index) => wordAt(text, Math.min(4 * index, text.length - 4)));
  return { length: text.length, words, sum: sumOf(text) };
}

export function defineDialect(spec: DialectSpec): Dialect {
  requireRuntimeVersion(spec.id, spec.runtime);
  maskWhenPrinted([spec.headers.client, spec.headers.venue]);
  return {
    ...spec,
    opening: openingOf(spec.beginString),
    maxMessageBytes: spec.policy.maxMessageBytes ?? MAX_MESSAGE_BYTES,
  };
}
