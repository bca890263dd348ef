import { join } from "node:path";
import { expect, it } from "vitest";
import { rehearse } from "../simulator/rehearsal.js";
import { corpus, lacksCorpus } from "../support/environment.js";

const terms = { clOrdId: "A", symbol: "XYZ", side: "1", ordType: "2", price: "9.5", orderQty: 10 };

it.skipIf(lacksCorpus()).each([
  ["FIX40.xml", undefined],
  ["FIX42.xml", "2"],
  ["FIX44.xml", "F"],
  ["FIX50SP2.xml", "F"],
])("fills an order under QuickFIX's %s", async (file, execType) => {
  const { send, next } = await rehearse(join(corpus, "standard/quickfix", file), { fillSeconds: 0 });
  await send("NewOrderSingle", terms);
  const fill = (await next(3))[2]!;
  expect(fill).toMatchObject({ 11: "A", 39: "2", 32: "5", 31: "9.5", 14: "10", 6: "9.5" });
  expect(fill[150]).toBe(execType);
});
