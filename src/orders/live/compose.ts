// Builds a request from what the caller gives and what the tracker knows.
import type { Values } from "../../fix/layout.js";
import type { Message } from "../../fix/message.js";
import { InvalidMessageError } from "../../fix/problem.js";
import { Tag } from "../../fix/tags.js";
import { fill } from "../../fix/write/fill.js";
import { quoteValue } from "../../text/wording.js";
import type { OrderRecord } from "../order.js";
import type { Shape } from "../read/shape.js";

export interface Stamp {
  /** Called only where the caller gave none. */
  clOrdId(shape: Shape): string;
  readonly now: Date;
}

export function composeOrder(shape: Shape, input: object, stamp: Stamp): Message {
  return build(shape, stamped(shape, input, {}, stamp));
}

/** The layout for a replace or a cancel: one with legs for an order that has them. */
export function shapeFor({ channel, shape, terms }: OrderRecord, role: "replace" | "cancel"): Shape {
  const shapes = channel.rulebook.shapes.filter((other) => other.role === role && other.layout.isSentBy("client"));
  const hasLegs = shape.at.NoLegs !== undefined && terms[shape.at.NoLegs] !== undefined;
  const found = shapes.find(({ at }) => (at.NoLegs !== undefined) === hasLegs) ?? shapes[0];
  if (found === undefined) throw new TypeError(`${channel.rulebook.venue.id} has no request to ${role} an order.`);
  return found;
}

/** Such a request cannot name an order until the venue has given it an id. */
export function needsOrderId({ at, layout }: Shape): boolean {
  return at.OrigClOrdID === undefined || layout.byTag(Tag.OrderID)?.spec.required === true;
}

export function composeRequest(shape: Shape, order: OrderRecord, changes: object, stamp: Stamp): Message {
  const { at, layout, role } = shape;
  const carried = shape.termsOf(order.latestTerms);
  if (role === "cancel" && at.Text !== undefined && layout.byTag(Tag.Text)!.spec.required !== true)
    delete carried[at.Text];
  const ids: Values = {};
  const latest = order.pending.findLast(({ kind }) => kind !== "cancel")?.clOrdId ?? order.clOrdId;
  if (at.OrigClOrdID !== undefined) ids[at.OrigClOrdID] = latest;
  // Some venues give a replaced order a new OrderID, which a pending replace has yet to tell.
  if (at.OrderID !== undefined && (needsOrderId(shape) || latest === order.clOrdId)) ids[at.OrderID] = order.orderId;
  const given = stamped(shape, changes, ids, stamp);
  const message = build(shape, { ...carried, ...given });
  // A term of the order may have no place here, as a price has none once the order becomes a market order.
  const unfit = message
    .validate()
    .filter(({ path, reason }) => path in carried && !(path in given) && reason !== "required-tag-missing");
  for (const { path } of unfit) delete carried[path];
  return unfit.length === 0 ? message : build(shape, { ...carried, ...given });
}

function stamped(shape: Shape, input: object, data: Values, stamp: Stamp): Values {
  const { layout, at } = shape;
  for (const key in input) {
    const value = (input as Values)[key];
    if (value !== undefined && layout.byProperty(key) === undefined) {
      const message = `There is no field ${quoteValue(key)} here`;
      throw new InvalidMessageError(layout.kind, [{ reason: "undefined-tag", tag: undefined, path: key, message }]);
    }
    data[key] = value;
  }
  if (at.ClOrdID !== undefined) data[at.ClOrdID] ??= stamp.clOrdId(shape);
  if (at.TransactTime !== undefined) data[at.TransactTime] ??= stamp.now;
  return data;
}

function build({ layout }: Shape, data: Values): Message {
  const message = layout.create();
  fill(message, layout, data);
  return message as unknown as Message;
}
