// Old finished orders leave the engine. A client must not be able to tell.
import { expect, it } from "vitest";
import { FINISHED_IN_ENGINE } from "../../generator/tools/simulator/fix/orders/book.js";
import { type RawClient, rawClient } from "./raw-client.js";

const LATER_ORDERS = 2 * FINISHED_IN_ENGINE;

async function finishMany(client: RawClient, immediate: string): Promise<void> {
  const sending = Array.from({ length: LATER_ORDERS }, (_, at) => client.send(`D|11=${100 + at}|${immediate}`));
  await Promise.all(sending);
}

it("still knows an old order's id, its end, its status and its messages", async () => {
  const { client, simulator } = await rawClient("fix44-full");
  await client.send("D|11=HELD|59=3");
  const held = await simulator.nextOrder();
  const [ack] = await client.send("D|11=OLD|59=3");
  await finishMany(client, "59=3");

  expect(await client.send("D|11=OLD")).toMatchObject([{ 39: "8", 103: "6" }]);
  expect(await client.send("D|97=Y|11=OLD|59=3")).toEqual([]);
  expect(await client.send("F|11=C|41=OLD")).toMatchObject([{ 35: "9", 37: ack![37], 39: "2", 102: "0" }]);
  expect(await client.send("H|11=OLD|55=XYZ|54=1")).toMatchObject([{ 150: "I", 37: ack![37], 39: "2", 14: "100" }]);
  expect(await client.send("2|7=4|16=4")).toMatchObject([{ 43: "Y", 11: "OLD", 17: ack![17] }]);

  held.bust(held.fills[0]!);
  expect(await client.read()).toMatchObject([{ 11: "HELD", 150: "H", 14: "0" }]);
  const old = await simulator.nextOrder();
  expect([old.clOrdId, old.state, old.filledQty]).toEqual(["OLD", "done", "100"]);
  expect(() => old.bust(old.fills[0]!)).toThrow("can no longer change");
  const ids = simulator.sessions[0]!.orders.map(({ clOrdId }) => clOrdId);
  expect(ids.slice(0, 3)).toEqual(["HELD", "OLD", "100"]);
});

it("downloads old trades once each, and amends one", async () => {
  const { client, simulator } = await rawClient("asx-trade24");
  const [, fill] = await client.send("D|11=1|40=3");
  await finishMany(client, "40=3");
  const trades = (await client.send("U|5001=7")).filter((tags) => 32 in tags).map((tags) => tags[17]);
  expect([trades.length, new Set(trades).size, trades[0]]).toEqual([LATER_ORDERS + 1, LATER_ORDERS + 1, fill![17]]);
  expect(await client.send(`U|5001=21|5036=1|17=${fill![17]}|54=1|55=APH6|1=OTHER1C`)).toMatchObject([{ 39: "M" }]);
  expect(simulator.sessions[0]!.orders).toHaveLength(LATER_ORDERS + 1);
});

it("refuses all that is over the rate limit in a burst that has to wait for its turn", async () => {
  const { client } = await rawClient("a2x", { policy: { rateLimit: { messages: 10, seconds: 1 } } });
  const answers = await Promise.all(Array.from({ length: 6000 }, (_, at) => client.send(`D|11=${at + 1}`)));
  expect(answers.flat().filter((tags) => tags[39] === "0")).toHaveLength(10);
});
