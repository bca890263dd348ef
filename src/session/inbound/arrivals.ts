import { MsgType, Tag } from "../../fix/tags.js";
import type { Journal, StoredMessage } from "../../stores/store.js";
import type { CommitQueue, Entry } from "../commit-queue.js";
import type { Inbound } from "../messages/inbound.js";
import { msgTypeOf } from "../messages/stored.js";
import { withFieldsReplaced } from "../messages/wire-text.js";
import type { Settings } from "../setup/settings.js";

/** Reading waits while this much has not been committed. */
const MAX_UNSTORED_BYTES = 512 * 1024;
const RESEND_MARKS: ReadonlySet<number> = new Set([Tag.PossDupFlag, Tag.OrigSendingTime]);

/** Stores inbound application messages and Rejects. Only then have they arrived, and go on to be delivered. */
export class Arrivals {
  /** How many the journal has ever been given. */
  count: number;
  #unstoredBytes = 0;
  readonly #settings: Settings;
  readonly #commits: CommitQueue;
  readonly #arrived: (inbound: Inbound) => void;

  constructor(settings: Settings, count: number, commits: CommitQueue, arrived: (inbound: Inbound) => void) {
    this.count = count;
    this.#settings = settings;
    this.#commits = commits;
    this.#arrived = arrived;
  }

  get isPending(): boolean {
    return this.#unstoredBytes > 0;
  }

  get isFull(): boolean {
    return this.#unstoredBytes > Math.min(MAX_UNSTORED_BYTES, this.#settings.budget.limit);
  }

  add(inbound: Inbound, time: number): void {
    const { secrets } = this.#settings;
    const { bytes, msgType, message, header } = inbound;
    const mayHaveSecret = inbound.problems.length > 0 || secrets.areInMessage(message!, header, "peerHeader");
    const entry: StoredMessage & Entry = {
      direction: "in",
      seqNum: inbound.seqNum!,
      time,
      bytes: mayHaveSecret ? secrets.masked(bytes, msgType) : bytes,
      stored: () => {
        this.#unstoredBytes -= bytes.length;
        this.#arrived(inbound);
      },
    };
    this.count++;
    this.#unstoredBytes += bytes.length;
    this.#commits.add(entry, entry);
  }
}

/** What an earlier run stored and did not finish. A handler may have seen it, so it is marked as a resend would be. */
export async function* unhandledMessages(
  { secrets, profile }: Settings,
  journal: Journal,
): AsyncIterable<StoredMessage> {
  const field = (tag: number, value?: string): string =>
    value && profile.peerHeader.byTag(tag) ? `${tag}=${value}\x01` : "";
  const marks = (sendingTime?: string): string => field(Tag.PossDupFlag, "Y") + field(Tag.OrigSendingTime, sendingTime);
  for await (const stored of journal.unhandled()) {
    const bytes = secrets.stripped(stored.bytes, msgTypeOf(stored.bytes));
    const isMarked = msgTypeOf(bytes) === MsgType.Reject || Buffer.from(bytes).includes("\x0143=Y\x01");
    yield { ...stored, bytes: isMarked ? bytes : withFieldsReplaced(bytes, profile.lexicon, RESEND_MARKS, marks) };
  }
}
