// Times generated code as a program uses it: with each result kept for a while. Given a file of messages it decodes
// them, and otherwise it builds orders from values and encodes them. Usage: node venuec-program.js <index.js> [order.fix]
import { pathToFileURL } from "node:url";
import { decoded, framesOf, rate, serveRounds } from "./rate.js";

const [index, file] = process.argv.slice(2);
const { NewOrderSingle, decode } = await import(pathToFileURL(index));
const frames = file === undefined ? [] : framesOf(file);
const places = Array.from({ length: frames.length || 200 }, (_, place) => place);
const kept = new Array(places.length);

function build(place) {
  const order = new NewOrderSingle({
    clOrdId: `ORD${place}`,
    side: "1",
    transactTime: new Date(),
    ordType: "2",
    account: "ACC1",
    handlInst: "1",
    symbol: "VOD.L",
    orderQty: 100 + (place & 7),
    price: 101.25 + (place & 7),
    timeInForce: "0",
  });
  return order.encode({
    senderCompId: "CLIENT1",
    targetCompId: "VENUE",
    msgSeqNum: place + 1,
    sendingTime: new Date(),
  });
}

for (const frame of frames) decoded(decode, frame);
await serveRounds(
  file === undefined
    ? { build: () => rate(places, (place) => (kept[place] = build(place))) }
    : { decode: () => rate(places, (place) => (kept[place] = decode(frames[place]))) },
);
