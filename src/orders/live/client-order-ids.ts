import type { Field } from "../../fix/field.js";
import type { Channel } from "../channel.js";

const BASE = 36;
const RANDOM_DIGITS = 3;
/** The longest count that an id is expected to hold. */
const LARGE_COUNT = "ZZZZZ";

/** Makes ClOrdIDs that no earlier run has used, even one whose journal is lost. */
export class ClientOrderIds {
  readonly #channel: Channel;
  readonly #prefix: string;
  readonly #takesText = new Map<Field, boolean>();
  #count = 0;
  #highestNumber = 0;

  constructor(channel: Channel, now: number) {
    const random = Math.floor(Math.random() * BASE ** RANDOM_DIGITS);
    this.#channel = channel;
    this.#prefix = (Math.floor(now).toString(BASE) + random.toString(BASE).padStart(RANDOM_DIGITS, "0")).toUpperCase();
  }

  /** An id that has been used, by this run or another. */
  note(clOrdId: string | undefined): void {
    const number = Number(clOrdId);
    if (Number.isSafeInteger(number) && number > this.#highestNumber) this.#highestNumber = number;
  }

  next(field: Field): string {
    if (!this.#takesText.has(field)) this.#takesText.set(field, fits(field, this.#prefix + LARGE_COUNT));
    for (;;) {
      const id = this.#takesText.get(field)
        ? this.#prefix + (++this.#count).toString(BASE).toUpperCase()
        : this.#number(field);
      if (!this.#channel.orders.has(id)) return id;
    }
  }

  /** For a venue that takes only numbers, or short ids. Past the largest it starts again. */
  #number(field: Field): string {
    if (!fits(field, String(++this.#highestNumber))) this.#highestNumber = 1;
    const id = String(this.#highestNumber);
    if (fits(field, id)) return id;
    throw new RangeError(
      `No ${field.label} can be made that this venue takes. Give clOrdId, or the option newClOrdId.`,
    );
  }
}

function fits({ format, checks }: Field, id: string): boolean {
  return (format === "text" || /^\d+$/.test(id)) && checks.every(({ holds }) => holds(id));
}
