import { expect, it } from "vitest";
import { connect, memoryStore } from "venuec/session";
import { sampleValues, senderOf } from "../../generator/analysis/samples/index.js";
import { compiledOnce } from "../../generator/tools/simulator/fix/stage.js";
import { RawClient, rawClient, traceOf } from "./raw-client.js";
import { type Untyped, dictionaryOf, framesOf } from "./rehearsal.js";
import { Wiretap } from "./wiretap.js";

const tradesIn = async (id: string, frames: readonly string[]) =>
  (await traceOf(id, frames)).trades.map(({ id, side, quantity, price }) => [
    id,
    side,
    Number(quantity),
    Number(price),
  ]);

// The last two have no way to name the trade that a bust is of.
it.each([
  ["a2x", true],
  ["jse", true],
  ["quote-mtf", false],
  ["edx", false],
])("copies A2X's trades in the messages of %s, those before its Logon too", async (copied, hasBusts) => {
  const { client, simulator, clock, transport } = await rawClient("a2x", { dropCopy: { dictionary: copied } });
  await client.send("D|11=A|54=2");
  const order = await simulator.nextOrder();
  const [first, second] = [order.fill(30, "10.5"), order.fill(20, 11)];

  const dictionary = dictionaryOf(copied);
  const layout = dictionary.messages.find((each) => each.msgType === "A" && senderOf(each, "client") === "client")!;
  const { header, body: logon } = sampleValues(dictionary, layout, { from: "client" }) as Untyped;
  const { senderCompId, targetCompId } = header;
  const tap = new Wiretap(transport);
  const address = { host: simulator.host, port: simulator.dropCopy!.port, senderCompId, targetCompId };
  const { venue } = await compiledOnce(dictionary);
  const session = await connect(venue, { ...address, header, logon, clock, transport: tap, store: memoryStore() });
  session.onMessage(() => {});
  await clock.advance(1000);
  const third = order.fill(5, 12);
  if (hasBusts) order.bust(second);
  await client.read();
  await session.close();

  const standing = [[first.id, "2", 30, 10.5], ...(hasBusts ? [] : [[second.id, "2", 20, 11]]), [third.id, "2", 5, 12]];
  expect(await tradesIn("a2x", client.frames)).toEqual(standing);
  expect(await tradesIn(copied, framesOf(tap.received))).toEqual(standing);
  expect((await traceOf(copied, framesOf(tap.received))).problems).toEqual([]);
});

it("takes no orders at the drop copy, and cancels none when it drops", async () => {
  const { client, simulator, clock, transport } = await rawClient("a2x", { dropCopy: true });
  const copy = new RawClient("a2x", clock, transport, simulator.dropCopy!.port);
  await copy.logOn();
  const [ack] = await client.send("D|11=A");
  expect(await copy.send("D|11=B")).toMatchObject([
    { 11: "A", 17: ack![17], 37: ack![37] },
    { 11: "B", 39: "8", 58: "This is a drop copy" },
  ]);
  await copy.drop();
  expect([(await simulator.nextOrder()).state, simulator.dropCopy!.sessions[0]!.orders[0]!.state]).toEqual([
    "open",
    "open",
  ]);
});
