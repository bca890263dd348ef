// Places a typed order at a simulated venue on loopback, and follows it until it is filled.
import { simulate } from "venuec/generator";
import { trackOrders } from "venuec/orders";
import { connect } from "venuec/session";
import { NewOrderSingle, OrdType, Side, venue } from "venuec/venues/a2x";

const terms = { symbol: "NPNj", side: Side.Buy, orderQty: 100, ordType: OrdType.Limit };

const checked = NewOrderSingle.from({ ...terms, clOrdId: "A1", transactTime: new Date() });
if (!checked.ok) console.log("Built at run time without a price:", checked.problems[0]?.message);

const simulator = await simulate("a2x", { fillSeconds: 0, log: ({ text }) => console.log(text) });
const { host, port } = simulator;
const session = await connect(venue, { host, port, senderCompId: "ME", targetCompId: "A2X" });
const orders = await trackOrders(session);
orders.onTrade(({ id, quantity, price }) => console.log(`Trade ${id}: ${quantity} at ${price}`));

// Without `price` this line does not compile: "Price (44) is required when OrdType (40) is Limit (2)".
const order = await orders.place(NewOrderSingle, { ...terms, price: "101.25" });
await order.done();

await session.logout();
await simulator.close();
console.log(`Filled: bought ${order.filledQty} ${terms.symbol} at ${order.avgPx}, as order ${order.orderId}.`);
