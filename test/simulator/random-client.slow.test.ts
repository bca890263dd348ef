// The client keeps its own account of each order, and so knows what each request must get.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { builtInIds } from "venuec/generator";
import { root } from "../support/environment.js";
import { Random } from "../support/random.js";
import { type Tags, VENUES, rawClient, traceOf } from "./raw-client.js";

const STEPS = 150;
/** Each way in which a request is answered, and a fill. */
const OUTCOMES = 11;
const ids = builtInIds().filter((id) => id in VENUES);

interface Mine {
  clOrdId: string;
  readonly firstId: string;
  readonly orderId: string;
  quantity: number;
  filled: number;
  isOpen: boolean;
}

const REJECTED_ORDER = { 35: "8", 39: "8" };
const REJECTED_REQUEST = { 35: "9" };

it("has every built-in venue that takes orders", () => {
  const takesOrders = (id: string) =>
    readFileSync(join(root, "generated", id, "index.ts"), "utf8").includes("NewOrderSingle");
  expect(builtInIds().filter(takesOrders)).toEqual(ids);
});

it.each(ids.map((id) => [id, 1] as const))("%s, seed %i", async (id, seed) => {
  const { client } = await rawClient(id, { fillSeconds: 4 });
  const random = new Random(seed);
  const below = (limit: number) => random.below(limit);
  const orders: Mine[] = [];
  const seen = new Set<string>();
  let serial = 0;
  // Binance amends an order only downwards, has a message of its own to refuse that, and frees a finished order's id.
  const isBinance = id === "binance-spot";
  const [replaceType, rejectedReplace] = isBinance ? ["XAK", { 35: "XAR" }] : ["G", REJECTED_REQUEST];
  const naming = ({ clOrdId, orderId }: Pick<Mine, "clOrdId" | "orderId">) =>
    id === "asx-trade24" ? `37=${orderId}` : `41=${clOrdId}`;

  async function ask(what: string, request: string, expected: Tags): Promise<Tags> {
    const answers = await client.send(request);
    expect(answers, request).toMatchObject([expected]);
    seen.add(what);
    return answers[0]!;
  }

  async function place(clOrdId: string) {
    const quantity = 2 + below(200);
    const ack = await ask("order", `D|11=${clOrdId}|38=${quantity}`, { 39: "0", 11: clOrdId, 38: `${quantity}` });
    orders.push({ clOrdId, firstId: clOrdId, orderId: ack[37]!, quantity, filled: 0, isOpen: true });
  }

  async function replace(clOrdId: string, order: Mine) {
    const room = isBinance && order.isOpen ? order.quantity - order.filled - 1 : 200;
    if (room === 0) return undefined;
    const quantity = order.filled + 1 + below(room);
    const request = `${replaceType}|11=${clOrdId}|${naming(order)}|38=${quantity}`;
    if (!order.isOpen) return ask("late replace", request, { ...rejectedReplace, 11: clOrdId });
    await ask("replace", request, {
      35: "8",
      11: clOrdId,
      37: order.orderId,
      38: `${quantity}`,
      14: `${order.filled}`,
    });
    return Object.assign(order, { clOrdId, quantity });
  }

  async function cancel(clOrdId: string, order: Mine) {
    const request = `F|11=${clOrdId}|${naming(order)}`;
    if (!order.isOpen) return ask("late cancel", request, { ...REJECTED_REQUEST, 11: clOrdId });
    await ask("cancel", request, { 39: "4", 11: clOrdId, 37: order.orderId, 14: `${order.filled}` });
    return Object.assign(order, { clOrdId, isOpen: false });
  }

  async function wait() {
    for (const fill of await client.wait(1)) {
      const order = orders.find(({ orderId }) => orderId === fill[37])!;
      expect(order.isOpen).toBe(true);
      order.filled += Number(fill[32]);
      order.isOpen = order.filled < order.quantity;
      const clOrdId = id === "asx-trade24" ? order.firstId : order.clOrdId;
      expect(fill).toMatchObject({ 11: clOrdId, 14: `${order.filled}`, 39: order.isOpen ? "1" : "2" });
      seen.add("fill");
    }
  }

  const moves: ((clOrdId: string, order: Mine) => Promise<unknown>)[] = [
    ...[place, place, replace, replace, cancel, wait, wait],
    async (_, order) =>
      (order.isOpen || !isBinance) && ask("used id", `D|11=${order.clOrdId}`, { ...REJECTED_ORDER, 11: order.clOrdId }),
    (clOrdId, order) =>
      isBinance
        ? ask("more quantity", `XAK|11=${clOrdId}|${naming(order)}|38=${order.quantity + 1}`, rejectedReplace)
        : ask("used id in a cancel", `F|11=${order.clOrdId}|${naming(order)}`, REJECTED_REQUEST),
    (clOrdId, order) => {
      // TripleCheck's replace of an option has no Side, and no request of Binance's has.
      const [type, change] = isBinance ? ["F", "55=ABC"] : [id === "triplecheck-options" ? "F" : "G", "54=2"];
      return ask("other terms", `${type}|11=${clOrdId}|${naming(order)}|${change}`, REJECTED_REQUEST);
    },
    (clOrdId) =>
      ask("no order", `F|11=${clOrdId}|${naming({ clOrdId: "999999", orderId: "999999" })}`, REJECTED_REQUEST),
    (clOrdId) => ask("no side", `D|11=${clOrdId}|54=`, { 35: "3" }),
  ];
  await place(String(++serial));
  for (let step = 0; step < STEPS; step++)
    await moves[below(moves.length)]!(String(++serial), orders.at(-1 - below(Math.min(orders.length, 4)))!);

  expect(seen.size).toBe(OUTCOMES);
  const traced = new Map(
    (await traceOf(id, client.frames)).orders.map(({ orderId, filledQty }) => [orderId, Number(filledQty)]),
  );
  expect(orders.map(({ orderId }) => traced.get(orderId))).toEqual(orders.map(({ filled }) => filled));
});
