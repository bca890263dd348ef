import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createReader } from "venuec/venues/mgex-trx";
import { expect, it } from "vitest";
import { bytes, trxTrade } from "./lines.js";

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc") as () => void;

function bytesInUse(): number {
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

it("keeps little of the input alive with a record that is kept", () => {
  const lines = `${trxTrade()}\n`.repeat(170);
  const reader = createReader();
  const before = bytesInUse();
  const kept = Array.from({ length: 500 }, () => reader.push(bytes(lines))[85]!);
  // The chunks are 16 MB in all.
  expect(bytesInUse() - before).toBeLessThan(4e6);
  expect(kept.every(({ ok }) => ok)).toBe(true);
});
