import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { until } from "../support/until.js";
import { DESK, FLOOR, bookOf, logOf, open, order } from "./rig.js";
import { venuec } from "./run-venuec-beside.js";

it("runs 200 sessions from one file over sockets, with synced stores and logs", async () => {
  const names = Array.from({ length: 200 }, (_, index) => `D${index}`);
  const patience = { logonTimeoutSeconds: 120, logoutTimeoutSeconds: 120, maxWaitSeconds: 120 };
  const peers = Object.fromEntries(names.map((name) => [name, {}]));
  const exchange = await open(
    { sessions: { floor: { ...FLOOR, ...patience, port: 0, peers } } },
    { transport: undefined },
  );
  const desk = { ...DESK, ...patience, ...exchange.gateway.address("floor") };
  const sessions = Object.fromEntries(names.map((name) => [name, { ...desk, senderCompId: name }]));
  const { gateway, folder } = await open(
    { store: "state", log: "logs", control: "c.sock", sessions },
    { transport: undefined },
  );
  const books = gateway.sessions.map(bookOf);
  await Promise.all(gateway.sessions.map((session) => session.send(order(session.name))));
  await until("all are booked", () => books.every((book) => book.length > 0));
  expect(books.flat()).toEqual(names);

  const { stdout } = await venuec("control", join(folder, "c.sock"), "status", "--json");
  expect(stdout.match(/"healthy":true/g)).toHaveLength(200);
  await gateway.close();
  expect(readdirSync(join(folder, "logs"))).toHaveLength(200);
  for (const name of names) expect(logOf(folder, name).filter((line) => line.includes(`|11=${name}|`))).toHaveLength(2);
});
