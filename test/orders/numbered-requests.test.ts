import { type TrackableSession, trackOrders } from "venuec/orders";
import { TestClock } from "venuec/testing";
import { NewOrderSingle, venue } from "venuec/venues/asx-trade24";
import { expect, it } from "vitest";

it("counts its ids where a venue takes only numbers, and waits for the OrderID by which a cancel names its order", async () => {
  const clock = new TestClock();
  const sent: object[] = [];
  let observer: Parameters<TrackableSession["observe"]>[0];
  const earlier = { kind: "NewOrderSingle", clOrdId: "41" };
  const session: TrackableSession = {
    ...{ venue, role: "client", clock, closed: new Promise(() => {}), onEvent: () => () => {} },
    observe: (given) => ((observer = given), () => {}),
    send: async (message) => (observer.sent(message, sent.push(message)), sent.length),
    async *history() {
      yield { direction: "out", seqNum: 2, time: new Date(clock.now()), message: earlier, handled: true };
    },
  };
  const orders = await trackOrders(session);
  const terms = {
    account: "A1C",
    exDestination: "SFE",
    symbol: "APH6",
    side: "1",
    orderQty: 5,
    ordType: "1",
    price: 10,
  };
  const order = await orders.place(NewOrderSingle, terms as never);
  const canceling = order.cancel();
  await clock.settle();
  expect(sent).toMatchObject([{ clOrdId: "42" }]);
  observer!.arrived({ kind: "ExecutionReport", clOrdId: "42", orderId: "7", execTransType: "0", ordStatus: "0" });
  await canceling;
  expect(sent[1]).toMatchObject({ kind: "OrderCancelRequest", clOrdId: "43", orderId: "7" });
});
