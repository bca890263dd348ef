// A log as the workbench sees it, whether of FIX messages or of records.
import type { Sender } from "../../../../../src/fix/policy.js";
import type { Filter } from "../../../logs/filter.js";
import type { Card } from "./card.js";
import type { OrderStory } from "./order-stories.js";

export interface ReadOptions {
  readonly from?: Sender | undefined;
  readonly ignoreFraming?: boolean;
  readonly unknownTags?: "keep" | "reject" | undefined;
}

export interface Query extends Filter {
  /** Each must be somewhere in the entry. */
  readonly words: readonly RegExp[];
}

/** What the list shows of an entry. It is worked out only for the lines on screen. */
export interface Glance {
  readonly time: string;
  readonly id: string;
  readonly summary: string;
}

/** A message, a record, or a fault of the log itself. All that it gives out has its secrets masked. */
export interface Entry {
  readonly line: number;
  readonly code: string;
  readonly name: string;
  /** The side, or else the logger's direction, or else the CompID. */
  readonly sender: string;
  /** `unknown` has no layout of its own, and `fault` is no message or record at all. */
  readonly category: "application" | "session" | "unknown" | "fault";
  readonly isRejection: boolean;
  readonly problemCount: number;
  /** What is amiss although the entry by itself may be valid. */
  readonly warnings: readonly string[];
  readonly story?: OrderStory | undefined;
  glance(): Glance;
  card(): Card;
  matches(query: Query): boolean;
}

export interface Log {
  readonly noun: "message" | "record";
  readonly entries: readonly Entry[];
  readonly orders: readonly OrderStory[];
  push(chunk: Uint8Array | string): void;
  end(): void;
  /** The lines that were read, with their secrets masked. */
  masked(lines: readonly string[]): string[];
}

export const SIDES = { client: "Client", venue: "Venue" } as const;

/** A stretch that cannot be read, or a problem of the file as a whole. */
export function faultEntry(line: number, name: string, words: string): Entry {
  return {
    line,
    name,
    code: "",
    sender: "",
    category: "fault",
    isRejection: false,
    problemCount: 1,
    warnings: [],
    glance: () => ({ time: "", id: "", summary: words }),
    card: () => ({ problems: [words], remarks: [], source: [], placeHeading: "", fields: [] }),
    // No filter may hide it, since it may hold what is looked for.
    matches: () => true,
  };
}

export function isAmiss({ problemCount, warnings }: Entry): boolean {
  return problemCount > 0 || warnings.length > 0;
}
