import { Tag } from "../../../../../src/fix/tags.js";
import type { Venue } from "../../../../../src/fix/venue.js";
import { LogBlotter } from "../../../../../src/orders/log/log-blotter.js";
import type { Order } from "../../../../../src/orders/order.js";
import type { OrderProblem } from "../../../../../src/orders/problem.js";
import type { LoggedMessage } from "../../../logs/logged-message.js";
import { type Moment, momentOf } from "../../../orders/timeline.js";
import { Wording } from "../../../orders/wording.js";
import type { Entry } from "./log.js";

/** An order, and the messages that tell of it. */
export interface OrderStory {
  readonly order: Order;
  readonly wording: Wording;
  readonly moments: (Moment & { readonly entry: Entry })[];
}

type OpenEntry = Entry & { warnings: readonly string[]; story: OrderStory | undefined };

/** Runs a log through the order engine. */
export class OrderStories {
  readonly #blotter: LogBlotter;
  readonly #wording: Wording;
  readonly #stories = new Map<Order, OrderStory>();
  readonly #warned = new Map<OrderProblem, { readonly entry: OpenEntry; readonly words: string }>();

  constructor(venue: Venue) {
    this.#blotter = new LogBlotter(venue);
    this.#wording = new Wording(venue);
  }

  get all(): OrderStory[] {
    return [...this.#stories.values()];
  }

  /** Gives the entry its order, and the breaches that only earlier messages show. */
  take(message: LoggedMessage, entry: OpenEntry): void {
    const step = this.#blotter.read(message.body, message.header, message.from);
    const masked = (text: string): string => message.decoder.secrets.value(Tag.Text, text);
    for (const problem of step.problems) {
      const words = masked(problem.message);
      entry.warnings = [...entry.warnings, words];
      this.#warned.set(problem, { entry, words });
    }
    for (const problem of step.retracted) {
      const earlier = this.#warned.get(problem);
      if (earlier) earlier.entry.warnings = earlier.entry.warnings.filter((words) => words !== earlier.words);
    }
    const { order } = step;
    if (order === undefined) return;
    if (!this.#stories.has(order)) this.#stories.set(order, { order, wording: this.#wording, moments: [] });
    const { isRequest, title, detail } = momentOf(step, order, message, this.#wording);
    entry.story = this.#stories.get(order)!;
    entry.story.moments.push({ isRequest, title, detail: masked(detail), entry });
  }
}

export function idOf({ order, moments }: OrderStory): string {
  return order.clOrdIds[0] ?? order.orderId ?? moments[0]!.entry.glance().id;
}
