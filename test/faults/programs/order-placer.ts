// Places a numbered list of orders, and replaces and cancels some. It keeps nothing but its session's store.
import { setTimeout as sleep } from "node:timers/promises";
import { trackOrders } from "venuec/orders";
import { connect, fileStore } from "venuec/session";
import { NewOrderSingle, OrdType, Side, venue } from "../../../generated/a2x/index.js";
import { systemClock } from "../../../src/net/clock.js";
import { Random } from "../../support/random.js";
import { task, tell } from "./parent.js";

const random = new Random(task.seed);
const clock = { ...systemClock, now: () => Date.now() + task.clockOffset };
const reconnect = { delaySeconds: 0.02, maxDelaySeconds: 0.1, fromStart: true };
const ids = { senderCompId: "ME", targetCompId: "A2X" };

tell("started");
const session = await connect(venue, {
  host: "127.0.0.1",
  port: task.port,
  ...ids,
  store: fileStore(task.folder),
  clock,
  reconnect,
});
const orders = await trackOrders(session);
orders.onProblem(({ message }) => tell("problem", { message }));
// Some bookings take a while, so that a kill finds trades that have arrived and are not yet booked.
orders.onTrade(async ({ id }) => {
  if (random.below(5) === 0) await sleep(3);
  tell("booked", { id });
});
tell("rebuilt", { inDoubt: orders.all.filter(({ state }) => state === "in-doubt").length });

process.on("message", async () => {
  await Promise.all(orders.open.map((order) => order.done().then(() => order.answered())));
  await session.ping();
  while (session.status.undelivered > 0) await sleep(5);
  tell("settled", { orders: orders.all, trades: orders.trades });
});

for (let next = 1; task.isTrading; await sleep(2)) {
  while (orders.stateOf(`N${next}`) !== "never-sent") next++;
  const terms = { symbol: "NPNj", side: random.pick([Side.Buy, Side.Sell]), orderQty: 100, ordType: OrdType.Limit };
  const idle = orders.open.filter(({ state, pending }) => state === "open" && pending.length === 0);
  const order = idle[random.below(idle.length)];
  const choice = random.below(10);
  if (order !== undefined && choice < 3) await order.replace({ price: 11, orderQty: 200 });
  else if (order !== undefined && choice < 5) await order.cancel();
  else await orders.place(NewOrderSingle, { ...terms, price: 10, clOrdId: choice < 8 ? `N${next}` : undefined });
  tell("sent");
}
