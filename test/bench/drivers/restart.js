// Grows a file store to each size in turn, and times opening it and reading its last message. Prints CPU seconds as JSON.
// Usage: node restart.js <store folder> <messages>...
import { fileStore } from "venuec/session";
import { cpuSeconds } from "./rate.js";

const ROUNDS = 3;
const ORDER_BYTES = 177;

const [folder, ...sizes] = process.argv.slice(2);
const id = { beginString: "FIX.4.4", senderCompId: "CLIENT", targetCompId: "VENUE", qualifier: "" };
const open = () => fileStore(folder, { fsync: "never" }).open(id);
// A store never looks inside a message.
const bytes = Buffer.alloc(ORDER_BYTES, "8=FIX.4.4|");

/** One commit for each message, which is the most that a restart can have to read. */
async function growTo(size) {
  const journal = await open();
  for (let seqNum = journal.state.nextOutbound; seqNum <= size; seqNum++) {
    const state = { ...journal.state, nextOutbound: seqNum + 1, nextInbound: seqNum, startedAt: 1 };
    journal.commit({ archive: false, messages: [{ direction: "out", seqNum, time: 1, bytes }], state });
  }
  await journal.close();
}

async function timeRestart(size) {
  const start = cpuSeconds();
  const journal = await open();
  const [last] = await journal.read(size, size);
  const seconds = cpuSeconds() - start;
  if (journal.state.nextOutbound !== size + 1 || !bytes.equals(last.bytes)) throw new Error("A message was lost.");
  await journal.close();
  return seconds;
}

const results = [];
for (const size of sizes.map(Number)) {
  await growTo(size);
  let best = Infinity;
  for (let round = 0; round < ROUNDS; round++) best = Math.min(best, await timeRestart(size));
  results.push(best);
}
console.log(JSON.stringify(results));
