import { readdirSync } from "node:fs";
import { join } from "node:path";
import * as rofex from "venuec/venues/rofex";
import { expect, it } from "vitest";
import { until } from "../support/until.js";
import { DESK, FLOOR, open } from "./rig.js";
import { venuec } from "./run-venuec-beside.js";

it("writes logs in which decode finds every message, and no problem", async () => {
  const client = { ...DESK, venue: "rofex", targetCompId: "ROFX", quiet: ["paused"] };
  const { gateway, folder } = await open({
    log: "logs",
    sessions: {
      floor: { ...FLOOR, venue: "rofex", senderCompId: "ROFX", peers: { ME: { password: "hunter2" } } },
      desk: { ...client, logon: { username: "me", password: "hunter2" } },
      away: { ...client, senderCompId: "AWAY", port: 1 },
    },
  });
  const desk = gateway.session("desk");
  const accounts: string[] = [];
  gateway.session("floor/ME").on(rofex.NewOrderSingle, ({ account }) => accounts.push(account));
  const terms = {
    side: "1",
    ordType: "2",
    orderQty: 1,
    price: "1",
    symbol: "X",
    onBehalfOfCompId: "FIRM",
    execInst: ["Z"],
  };
  const awkward = ["a|b", "two\nlines", "caf\xe9", "back\\x0aslash"];
  for (const account of awkward) await desk.send(new rofex.NewOrderSingle({ ...terms, clOrdId: "R1", account }));
  await until("all have come", () => accounts.length === awkward.length);
  await desk.pause("Not 8=FIX.4.4|9=5|35=D|10=000|");
  await gateway.close();

  const counts: Record<string, number> = {};
  for (const file of readdirSync(join(folder, "logs"))) {
    const { status, stdout, stderr } = await venuec("decode", "rofex", join(folder, "logs", file), "--json");
    expect([file, status], stdout + stderr).toEqual([file, 0]);
    counts[file.split(".")[0]!] = stdout.split("\n").length - 1;
  }
  // Two Logons, four orders and two Logouts.
  expect(counts).toEqual({ away: 0, desk: 8, "floor@ME": 8 });
});
