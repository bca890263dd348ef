import { join } from "node:path";
import { expect, it } from "vitest";
import { root } from "../support/environment.js";
import { type RawClient, rawClient } from "./raw-client.js";

const VENUE = join(root, "examples/market-data/venue.json");
const request = (id: string, fields: string) => `V|262=${id}|${fields}|267=2|269=0|269=1|146=1|55=ACME`;

/** The sizes by side and price, after all messages of one request. An increment must fit the book that it finds. */
function bookOf({ frames }: RawClient, id: string): Map<string, string> {
  const book = new Map<string, string>();
  for (const text of frames
    .map((each) => each.replaceAll("\x01", "|"))
    .filter((each) => each.includes(`|262=${id}|`))) {
    for (const [, action = "0", side, price, size] of text.matchAll(
      /(?:279=(\d)\|)?269=(\d)\|(?:55=\w+\|)?270=([\d.]+)\|271=(\d+)/g,
    )) {
      expect(book.has(`${side} ${price}`)).toBe(action !== "0");
      if (action === "2") book.delete(`${side} ${price}`);
      else book.set(`${side} ${price}`, size!);
    }
  }
  return book;
}

it.each([
  [0, 10],
  [1, 2],
  [3, 6],
])("sends increments that add up to a later snapshot, at depth %i", async (depth, levels) => {
  const { client } = await rawClient(VENUE);
  expect(await client.send(request("S", `263=1|264=${depth}|265=1`))).toMatchObject([{ 35: "W", 268: `${levels}` }]);
  const types = new Set<unknown>();
  for (let second = 0; second < 18; second++) {
    for (const update of await client.wait(1)) types.add(update[35]);
    await client.send(request(`T${second}`, `263=0|264=${depth}`));
    expect(bookOf(client, "S")).toEqual(bookOf(client, `T${second}`));
  }
  expect([[...types], bookOf(client, "S").size]).toEqual([["X"], levels]);
});

it("sends snapshots alone where a full refresh is asked for", async () => {
  const { client } = await rawClient(VENUE);
  await client.send(request("S", "263=1|264=1|265=0"));
  expect(await client.wait(2)).toMatchObject([{ 35: "W" }, { 35: "W" }]);
});

it("refuses an id that is in use, and ends a subscription with its connection", async () => {
  const { client } = await rawClient(VENUE);
  await client.send(request("S", "263=1|264=1"));
  expect(await client.send(request("S", "263=1|264=1"))).toMatchObject([{ 35: "Y", 262: "S", 281: "1" }]);
  await client.drop();
  await client.logOn();
  expect(await client.wait(3)).toEqual([]);
  expect(await client.send(request("S", "263=1|264=1"))).toMatchObject([{ 35: "W" }]);
});
