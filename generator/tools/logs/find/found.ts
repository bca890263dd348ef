/**
 * A message found in a log, with SOH between its fields and one character a byte. It is a class because V8 may take an
 * object literal for long-lived, when all of a chunk's outlast a collection, and then a large log takes twice the memory.
 */
export class Found {
  readonly kind = "found";
  /** The line on which it starts, from 1. */
  readonly line: number;
  /** What the logger wrote before it. */
  readonly prefix: string;
  /** `undefined` for a message over the size limit. */
  readonly wire: string | undefined;
  /** The same as bytes, where they were at hand. They last only as long as the chunk that they came in. */
  readonly bytes: Uint8Array | undefined;
  /** Other readings of a wrapped message, which its length and checksum could not rule out. */
  readonly rivals: readonly string[] | undefined;

  constructor(line: number, prefix: string, wire?: string, bytes?: Uint8Array, rivals?: string[]) {
    this.line = line;
    this.prefix = prefix;
    this.wire = wire;
    this.bytes = bytes;
    this.rivals = rivals;
  }
}

/** A stretch of a log that holds a message, or a part of one, in a form that cannot be read. */
export interface Unreadable {
  readonly kind: "unreadable";
  /** The file or the stored session, where several are read. */
  readonly source?: string | undefined;
  readonly line: number;
  /** It quotes nothing of the log, which may hold a secret. */
  readonly cause: string;
  /** The file itself is damaged, so nothing after this was read. */
  readonly endsReading?: true;
}

/** The answer depends on text that has not arrived. */
export const NEEDS_MORE = Symbol("needs more");
export type OrMore<Result> = Result | typeof NEEDS_MORE;

/** The part of a log that is at hand, and a place in it. */
export interface Place {
  readonly text: string;
  readonly start: number;
  /** Where the line starts, and where the text before the message does: at that, or after an earlier message. */
  readonly lineStart: number;
  readonly prefixStart: number;
  /** No more text will come, or no more may be held. */
  readonly isFinal: boolean;
}

/** Where a message starts, and how it is written. */
export interface Opening extends Place {
  readonly separator: string;
  /** It starts with tag 8. */
  readonly isFramed: boolean;
  /** Each field has a line of its own. */
  readonly isByLine: boolean;
}

/** A message with the log's separators, and where the search for the next one starts. */
export interface Extent {
  /** The likeliest first. Only a message of several lines has more than one. */
  readonly readings: readonly string[];
  readonly end: number;
  readonly hasChecksum: boolean;
}
