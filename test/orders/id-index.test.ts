import { expect, it } from "vitest";
import { IdIndex } from "../../src/orders/id-index.js";
import { Timelines } from "../../generator/cli/orders/timelines.js";

const items = Array.from({ length: 20_000 }, (_, number) => ({ number }));

it("finds each holder of an id, latest first, as the index grows and is thinned", () => {
  const index = new IdIndex<{ number: number }>();
  for (const item of items) index.add(`E${item.number % 10_000}`, item);
  const holders = () =>
    items.slice(0, 10_000).map(({ number }) =>
      index
        .all(`E${number}`)
        .map((item) => item.number)
        .join(),
    );
  expect(holders()).toEqual(items.slice(0, 10_000).map(({ number }) => `${number + 10_000},${number}`));
  index.keepOnly(({ number }) => number < 5000);
  expect(holders()).toEqual(items.slice(0, 10_000).map(({ number }) => (number < 5000 ? `${number}` : "")));
});

it("gives back timelines that have outgrown their memory", () => {
  const timelines = new Timelines();
  const line = (number: number) => `${number} → ${"x".repeat(1000)}`;
  for (const { number } of items) timelines.add(number % 5000, line(number));
  for (const order of [0, 1234, 4999])
    expect(timelines.of(order)).toBe([0, 5000, 10_000, 15_000].map((first) => `${line(first + order)}\n`).join(""));
});
