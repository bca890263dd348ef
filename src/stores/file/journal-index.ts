import { Queue } from "../../net/queue.js";
import type { Entry } from "./journal-format.js";
import { firstIndexWhere } from "../store.js";
import { isInbound, isOutbound } from "../stored-messages.js";

const BLOCK_BYTES = 64 * 1024;

/** A stretch of the file that holds the outbound messages from `first` to `last`. */
export interface Block {
  readonly start: number;
  end: number;
  readonly first: number;
  last: number;
  /** The numbers were set back, so the stretch also holds messages that no longer count. */
  cutShort: boolean;
}

/** Finds messages in a journal file, at the cost of one record for each 64 KB. */
export class JournalIndex {
  /** Whether the series has a message of its own. */
  hasMessages = false;
  readonly #blocks: Block[] = [];
  /** The stretches that hold arrivals which have not been handled. */
  readonly #unhandled = new Queue<{ readonly start: number; lastArrival: number }>();

  /** No unhandled message lies before this byte. `undefined` if there is none at all. */
  get unhandledFrom(): number | undefined {
    return this.#unhandled.peek()?.start;
  }

  add({ messages, state, isCarried }: Entry, start: number, end: number): void {
    this.hasMessages ||= messages.length > 0 && !isCarried;
    const first = messages.find(isOutbound)?.seqNum;
    if (first !== undefined) this.#addOutbound(first, messages.findLast(isOutbound)!.seqNum, start, end);
    this.#forgetFrom(state.nextOutbound);
    if (messages.some(isInbound)) this.#addInbound(state.arrived, start);
    while (this.#unhandled.length > 0 && this.#unhandled.peek()!.lastArrival <= state.handled) this.#unhandled.shift();
  }

  *blocksWithin(from: number, to: number): Generator<Block> {
    const blocks = this.#blocks;
    let index = firstIndexWhere(blocks, ({ last }) => last >= from);
    for (; index < blocks.length && blocks[index]!.first <= to; index++) yield blocks[index]!;
  }

  #addOutbound(first: number, last: number, start: number, end: number): void {
    const open = this.#blocks.at(-1);
    if (open === undefined || open.cutShort || start - open.start >= BLOCK_BYTES) {
      this.#blocks.push({ start, end, first, last, cutShort: false });
    } else [open.end, open.last] = [end, last];
  }

  #addInbound(lastArrival: number, start: number): void {
    const open = this.#unhandled.length === 0 ? undefined : this.#unhandled.peek(this.#unhandled.length - 1);
    if (open === undefined || start - open.start >= BLOCK_BYTES) this.#unhandled.push({ start, lastArrival });
    else open.lastArrival = lastArrival;
  }

  #forgetFrom(seqNum: number): void {
    while ((this.#blocks.at(-1)?.first ?? 0) >= seqNum) this.#blocks.pop();
    const block = this.#blocks.at(-1);
    if (block !== undefined && block.last >= seqNum) [block.last, block.cutShort] = [seqNum - 1, true];
  }
}
