import { simulate } from "venuec/generator";
import { trackOrders } from "venuec/orders";
import { type Session, connect, memoryStore } from "venuec/session";
import { MemoryTransport, TestClock } from "venuec/testing";
import { NewOrderSingle, OrdType, Side, type Types, venue } from "venuec/venues/a2x";
import { expect, it } from "vitest";

/** The strategy: whenever the venue opens, bid for what is missing of 100 shares. */
async function accumulate(session: Session<Types>) {
  const orders = await trackOrders(session);
  const trades = new Map<string, number>();
  const position = () => [...trades.values()].reduce((sum, quantity) => sum + quantity, 0);
  orders.onTrade(({ id, event, quantity }) => trades.set(id, event === "bust" ? 0 : Number(quantity)));
  const terms = { symbol: "NPNj", side: Side.Buy, ordType: OrdType.Limit, price: "10.5" };
  const bid = () => orders.place(NewOrderSingle, { ...terms, orderQty: 100 - position() });
  session.onEvent(({ type }) => type === "ready" && orders.open.length === 0 && position() < 100 && bid());
  await bid();
  return { position };
}

it("buys 100 shares across a partial fill, a gap, a bust and a weekend", async () => {
  const clock = new TestClock("2027-03-12T16:55:00+02:00");
  const days = ["Mon", "Tue", "Wed", "Thu", "Fri"] as const;
  const schedule = { timeZone: "Africa/Johannesburg", start: "09:00", end: "17:00", days };
  const world = { clock, transport: new MemoryTransport(clock), schedule };
  await using simulator = await simulate("a2x", { ...world, fillSeconds: Infinity });
  const address = { host: simulator.host, port: simulator.port, senderCompId: "ME", targetCompId: "A2X" };
  await using session = await connect(venue, { ...world, ...address, store: memoryStore() });
  const strategy = await accumulate(session);

  const friday = await simulator.nextOrder();
  friday.fill(30);
  await clock.settle();
  expect(strategy.position()).toBe(30);

  friday.session.dropNext(1);
  const missed = friday.fill(20);
  friday.fill(10);
  await clock.settle();
  expect(strategy.position()).toBe(60);

  friday.bust(missed);
  await clock.settle();
  expect(strategy.position()).toBe(40);

  await clock.advanceTo("2027-03-15T09:01:00+02:00");
  const monday = await simulator.nextOrder();
  expect([friday.state, monday.leavesQty]).toEqual(["done", "60"]);
  monday.fill();
  await clock.settle();
  expect(strategy.position()).toBe(100);
});
