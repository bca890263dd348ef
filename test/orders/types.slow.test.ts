import { expect, it } from "vitest";
import { typeErrors, writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";

const PROGRAM = `
import { trackOrders } from "venuec/orders";
import type { Session } from "venuec/session";
import { NewOrderSingle, OrdType, Side, TimeInForce, type Types } from "venuec/venues/a2x";
import type * as edx from "venuec/venues/edx";
import * as polaris from "venuec/venues/polaris";

declare const session: Session<Types>;
declare const dropCopy: Session<edx.Types>;
declare const other: Session<polaris.Types>;

const orders = await trackOrders([session, dropCopy]);
const terms = { symbol: "NPNj", side: Side.Buy, orderQty: 100, ordType: OrdType.Limit };
const order = await orders.place(NewOrderSingle, { ...terms, price: "101.25" });
await order.replace({ price: "101.30", orderQty: 50, maxFloor: 10 });
await order.cancel({ clOrdId: "C1" });
orders.onTrade(async ({ id, quantity }) => id + quantity.length);

await order.replace({ side: Side.Sell }); // 'side' does not exist
await order.replace({ timeInForce: TimeInForce.Day }); // 'timeInForce' does not exist
await order.replace({ origClOrdId: "A" }); // 'origClOrdId' does not exist
await order.replace({ price: true }); // 'true' is not assignable
await orders.place(NewOrderSingle, terms); // Price (44) is required when OrdType (40) is Limit (2)
await orders.place(NewOrderSingle, { ...terms, price: 1, acount: "A" }); // 'acount' does not exist

const [atPolaris] = (await trackOrders(other)).open;
await atPolaris?.replace({ orderQty: 5, price: 1, text: "Less" });
await atPolaris?.replace({ account: "B" }); // 'account' does not exist
await atPolaris?.replace({ selfTradeType: polaris.SelfTradeType.CancelNewest }); // 'selfTradeType' does not exist
`;

const newFolder = scratchFolders();

it("compiles only the orders that the venue takes, and the changes that it allows", () => {
  const expected = PROGRAM.split("\n").flatMap((line, at) => {
    const [, text] = line.split("; // ");
    return text === undefined ? [] : [{ line: at + 1, text: expect.stringContaining(text) }];
  });
  expect(typeErrors([writeFiles(newFolder(), { "program.ts": PROGRAM })])).toMatchObject(expected);
});
