import { Tag } from "../../../../../src/fix/tags.js";
import { dateOf } from "../../../../../src/orders/read/calendar.js";
import { toDate } from "../../../../../src/text/time.js";
import { decimalAt, textOf } from "../build/fields.js";
import type { Line } from "../line.js";
import { type Booking, type OrderBook, isOwn } from "./book.js";
import type { Executions } from "./executions.js";

const MINUTE = 60_000;
/** A change of clocks makes a day longer. */
const LONGEST_DAY_MINUTES = 26 * 60;
const GOOD_TILL_DATE = "6";

/** Ends orders at their own time, and those of the day with the trading day. */
export class Expiries {
  readonly #line: Line;
  readonly #book: OrderBook;
  readonly #executions: Executions;
  readonly #timers = new Map<Booking, () => void>();
  #dayEndsAt = -Infinity;
  #cancelDayTimer: (() => void) | undefined;

  constructor(line: Line, book: OrderBook, executions: Executions) {
    this.#line = line;
    this.#book = book;
    this.#executions = executions;
    this.keepDay();
  }

  /** Called for each request too, since a clock may jump. */
  keepDay(): void {
    const now = this.#line.stage.settings.clock.now();
    const { channel } = this.#book;
    if (now < this.#dayEndsAt) return;
    const today = channel.rulebook.calendar.dayAt(now);
    for (const booking of this.#book.open)
      if (isOwn(booking) && this.#hasEnded(booking, today)) this.#executions.expire(booking, true);
    this.#book.reach(today);
    this.#dayEndsAt = this.#endOf(today, now);
    this.#cancelDayTimer?.();
    this.#cancelDayTimer = this.#at(this.#dayEndsAt, () => this.keepDay());
  }

  /** Called again after a replace, which may move the time. */
  watch(booking: Booking): void {
    const time = booking.order.state === "open" ? this.#timeOf(booking) : undefined;
    if (time === undefined) return;
    this.#timers.get(booking)?.();
    const expire = (): void => {
      this.#timers.delete(booking);
      if (booking.order.state === "open" && this.#timeOf(booking) !== undefined)
        this.#executions.expire(booking, false);
    };
    this.#timers.set(booking, this.#at(time, expire));
  }

  #timeOf({ order }: Booking): number | undefined {
    const { catalogue, dictionary, settings } = this.#line.stage;
    const { lifetime } = dictionary.simulation;
    const terms = catalogue.termsByTag(order.terms);
    const life = lifetime === undefined ? undefined : decimalAt(terms, lifetime);
    if (life !== undefined) return settings.clock.now() + Number(life);
    const expireTime = textOf(terms, Tag.ExpireTime);
    const applies = (textOf(terms, Tag.TimeInForce) ?? GOOD_TILL_DATE) === GOOD_TILL_DATE;
    return applies && expireTime?.[8] === "-" ? toDate(expireTime).getTime() : undefined;
  }

  #hasEnded({ order }: Booking, today: number): boolean {
    const lastDate = textOf(this.#line.stage.catalogue.termsByTag(order.terms), Tag.ExpireDate);
    return !this.#book.blotter.meaningsOf(order).overnight || (lastDate !== undefined && lastDate < dateOf(today));
  }

  #endOf(day: number, now: number): number {
    let within = Math.floor(now / MINUTE);
    let past = within + LONGEST_DAY_MINUTES;
    while (past - within > 1) {
      const middle = Math.floor((within + past) / 2);
      if (this.#book.channel.rulebook.calendar.dayAt(middle * MINUTE) > day) past = middle;
      else within = middle;
    }
    return past * MINUTE;
  }

  /** A timer may fire early: the system's cannot wait for more than some weeks. */
  #at(time: number, step: () => void): () => void {
    const left = (): number => time - this.#line.stage.settings.clock.now();
    const wait = (): (() => void) =>
      this.#line.timers.after(Math.max(0, left()), () => (left() > 0 ? (cancel = wait()) : step()));
    let cancel = wait();
    return () => cancel();
  }
}
