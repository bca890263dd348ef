import { deflateRawSync, inflateRawSync } from "node:zlib";
import {
  type Batch,
  type HistoryMessage,
  type Journal,
  NEW_SESSION,
  type SequenceState,
  type Store,
  StoreError,
  type StoredMessage,
  firstIndexWhere,
  sessionKey,
  sessionName,
} from "./store.js";
import { isInbound, isOutbound, pack, packedSize, unpack, withArrivals } from "./stored-messages.js";

const FIRST_PAGE_BYTES = 2048;
const PAGE_BYTES = 64 * 1024;

/** Messages are packed, so that a busy session puts no object for each on the heap. */
interface Page {
  bytes: Buffer;
  isCompressed: boolean;
  readonly arrivalsBefore: number;
  used: number;
  lastArrival: number;
  /** No outbound message above this counts, here or in an earlier page. */
  lastOutbound: number;
  /** The numbers were set back, so later messages need a page of their own. */
  isSealed: boolean;
}

interface Contents {
  state: SequenceState;
  pages: Page[];
  /** Pages of earlier series that had unhandled messages at the last reset. */
  carried: Page[];
  owner: Journal | undefined;
}

/** Keeps sessions for as long as the store itself is kept. A reset discards the old messages, but for unhandled ones. */
export function memoryStore(): Store {
  return storeOf(false);
}

/** The same in about an eighth of the memory, for a pause of a millisecond whenever a page is full. */
export function compressedMemoryStore(): Store {
  return storeOf(true);
}

function storeOf(compresses: boolean): Store {
  const sessions = new Map<string, Contents>();
  return {
    async open(id) {
      const contents = sessions.get(sessionKey(id)) ?? { state: NEW_SESSION, pages: [], carried: [], owner: undefined };
      if (contents.owner !== undefined) throw new StoreError("locked", `${sessionName(id)} is already open.`);
      sessions.set(sessionKey(id), contents);
      return (contents.owner = new MemoryJournal(contents, compresses));
    },
  };
}

class MemoryJournal implements Journal {
  readonly #contents: Contents;
  readonly #compresses: boolean;

  constructor(contents: Contents, compresses: boolean) {
    this.#contents = contents;
    this.#compresses = compresses;
  }

  get state(): SequenceState {
    return this.#contents.state;
  }

  commit({ archive, messages, state }: Batch): void {
    const contents = this.#owned();
    if (archive) [contents.carried, contents.pages] = [this.#pagesAfter(state.handled), []];
    const { pages } = contents;
    for (const message of messages) {
      const page = pageWithRoom(pages, packedSize([message]), contents.state.arrived);
      if (this.#compresses && page.used === 0 && pages.length > 1) compress(pages.at(-2)!);
      page.used = pack(message, page.bytes, page.used);
      if (isInbound(message)) page.lastArrival++;
      else page.lastOutbound = message.seqNum;
    }
    for (let index = pages.length - 1; index >= 0 && pages[index]!.lastOutbound >= state.nextOutbound; index--) {
      Object.assign(pages[index]!, { lastOutbound: state.nextOutbound - 1, isSealed: true });
    }
    contents.state = state;
  }

  read(from: number, to: number): StoredMessage[] {
    const { pages } = this.#owned();
    for (let index = firstIndexWhere(pages, (page) => page.lastOutbound >= from); index < pages.length; index++) {
      const { lastOutbound } = pages[index]!;
      const last = Math.min(to, lastOutbound);
      const found = unpacked(pages[index]!).filter(
        (each) => isOutbound(each) && each.seqNum >= from && each.seqNum <= last,
      );
      if (found.length > 0 || lastOutbound >= to) return found;
    }
    return [];
  }

  unhandled(): AsyncIterable<StoredMessage> {
    const { handled } = this.#owned().state;
    return messagesOf(this.#pagesAfter(handled), ({ arrival }) => arrival > handled);
  }

  history(since?: number): AsyncIterable<HistoryMessage> {
    const pages = this.#owned().pages.map((page) => ({ ...page }));
    return messagesOf(pages, ({ time }) => since === undefined || time >= since);
  }

  close(): void {
    if (this.#contents.owner === this) this.#contents.owner = undefined;
  }

  #pagesAfter(handled: number): Page[] {
    const { carried, pages } = this.#contents;
    return [...carried, ...pages].filter((page) => page.lastArrival > Math.max(handled, page.arrivalsBefore));
  }

  #owned(): Contents {
    if (this.#contents.owner !== this) throw new StoreError("closed", "The journal is closed.");
    return this.#contents;
  }
}

function pageWithRoom(pages: Page[], size: number, arrivedBeforeSeries: number): Page {
  const last = pages.at(-1);
  if (last !== undefined && !last.isSealed && last.used + size <= last.bytes.length) return last;
  const { lastArrival = arrivedBeforeSeries, lastOutbound = 0 } = last ?? {};
  const bytes = Buffer.allocUnsafeSlow(Math.max(size, Math.min(FIRST_PAGE_BYTES * 2 ** pages.length, PAGE_BYTES)));
  pages.push({
    bytes,
    arrivalsBefore: lastArrival,
    used: 0,
    lastArrival,
    lastOutbound,
    isSealed: false,
    isCompressed: false,
  });
  return pages.at(-1)!;
}

function compress(page: Page): void {
  // A copy, since zlib gives a view of a larger buffer.
  page.bytes = Buffer.from(new Uint8Array(deflateRawSync(page.bytes.subarray(0, page.used), { level: 1 })).buffer);
  page.isCompressed = true;
}

function unpacked({ bytes, used, isCompressed }: Page): StoredMessage[] {
  return unpack(isCompressed ? inflateRawSync(bytes) : bytes, 0, used);
}

async function* messagesOf(
  pages: Page[],
  isWanted: (message: HistoryMessage) => boolean,
): AsyncGenerator<HistoryMessage> {
  for (const page of pages) yield* withArrivals(unpacked(page), page.arrivalsBefore).filter(isWanted);
}
