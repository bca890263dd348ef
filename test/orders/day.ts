import { LogBlotter } from "venuec/orders";
import type { Venue } from "venuec/runtime";
import { frame } from "../support/wire.js";

export interface DayOptions {
  readonly client?: string;
  readonly venue?: string;
  /** Header fields beyond the CompIDs, the number and the time, such as `1128=9`. */
  readonly header?: { readonly client?: string; readonly venue?: string };
  /** Leaves out the problems of single messages, so that a line needs only the fields that matter. */
  readonly sparse?: boolean;
}

const HEADER_TAGS = /^(34|43|49|50|52|56|57|97|115|116|122|128|129|1128)=/;

/**
 * Frames a day's messages. A line is `> D|11=A|…` from the client or `< 8|…` from the venue. CompIDs, a number and a
 * SendingTime on 2 March 2026 are filled in, unless the line gives them.
 */
export function framed(venue: Venue, lines: readonly string[], options: DayOptions = {}): Uint8Array[] {
  const names = { client: options.client ?? "ME", venue: options.venue ?? "THEM" };
  const numbers = { client: 0, venue: 0 };
  return lines.map((line) => {
    const [from, to] = line.startsWith(">") ? (["client", "venue"] as const) : (["venue", "client"] as const);
    const [type, ...fields] = line.slice(2).split("|");
    const usual = `49=${names[from]}|56=${names[to]}|34=${++numbers[from]}|52=20260302-09:00:00.000`.split("|");
    const stated = [
      ...(options.header?.[from]?.split("|") ?? []),
      ...fields.filter((field) => HEADER_TAGS.test(field)),
    ];
    const header = new Map([...usual, ...stated].map((field) => [field.split("=")[0], field]));
    const body = fields.filter((field) => !HEADER_TAGS.test(field));
    return frame([`35=${type}`, ...header.values(), ...body].join("|"), venue.dialect.beginString);
  });
}

/** What the messages add up to, in short forms to compare: a problem is `"3: field-changed 54"`, by its line. */
export function replay(venue: Venue, messages: readonly (Uint8Array | string)[], sparse = false) {
  const blotter = new LogBlotter(venue);
  const found = new Map<object, string>();
  const steps = messages.map((bytes, index) => {
    const result = venue.decode(bytes);
    const step = result.ok ? blotter.read(result.message) : blotter.read(result.partial ?? {}, result.header);
    for (const problem of [...(result.ok || sparse ? [] : result.problems), ...step.problems])
      found.set(problem, `${index + 1}: ${problem.reason} ${problem.tag}`);
    for (const problem of step.retracted) found.delete(problem);
    return step;
  });
  return {
    blotter,
    steps,
    problems: [...found.values()],
    /** `"A>B 1 30/100"`: the chain, OrdStatus, and our sum of the fills over OrderQty. */
    orders: blotter.orders.map(
      ({ clOrdIds, ordStatus = "-", filledQty, orderQty = "-" }) =>
        `${clOrdIds.join(">")} ${ordStatus} ${filledQty}/${orderQty}`,
    ),
    /** `"T1 1 30@10.5"`: the id, the side, the quantity and the price of each trade that stands. */
    trades: blotter.trades.map(({ id, side, quantity, price }) => `${id} ${side} ${quantity}@${price}`),
    /** `"fill T1"`, `"bust T1"`: what `onTrade` would be told. */
    news: steps.flatMap(({ trades }) => trades.map(({ event, id }) => `${event} ${id}`)),
  };
}

export function day(venue: Venue, lines: readonly string[], options: DayOptions = {}) {
  return replay(venue, framed(venue, lines, options), options.sparse);
}
