// SEEDS=10000 runs more seeds, and SEED=17 runs one and prints all that happened in it.
import { expect, it } from "vitest";
import type { Party } from "./simulation/party.js";
import { type Run, simulate } from "./simulation/run.js";
import { CLOSES_AT, MAX_WAIT, OPENS_AT } from "./simulation/world.js";

const { SEED, SEEDS = "25" } = process.env;
const seeds = SEED ? [Number(SEED)] : Array.from({ length: Number(SEEDS) }, (_, index) => index + 1);

/** What must hold of the messages from one party to its peers. Each list is of those for which it does not. */
function breaches({ world }: Run, sender: Party, peers: readonly Party[]): Record<string, unknown[]> {
  const own = ({ id }: { id: string }) => sender.sent.has(id);
  const [stored, received] = [new Set(sender.stored), peers.map((peer) => peer.received.filter(own))];
  const isHandled = (id: string) => peers.some(({ handled }) => handled.has(id));
  const firsts = received.map((all, at) =>
    [...new Set(all.map(({ id }) => id))]
      .filter((id) => !peers[at]!.found.has(id))
      .map((id) => sender.stored.indexOf(id)),
  );
  const orders = sender.name === "client" ? [...sender.sent].filter(([id]) => stored.has(id)) : [];
  const periodAt = (time: number) => (time < CLOSES_AT ? "first" : time < OPENS_AT ? "closed" : "second");
  const { schedule, resets, resetAtEachLogon, secondSite } = world.has;
  const keepsNumbers = !(schedule || resets || resetAtEachLogon || secondSite);
  return {
    "stored, and neither handled nor reported": sender.stored.filter(
      (id) => !isHandled(id) && !sender.unconfirmed.has(id) && !peers.some(({ diedWith }) => diedWith.has(id)),
    ),
    "reported, although it could be resent": keepsNumbers ? [...sender.unconfirmed] : [],
    "rejected by send, and yet stored": sender.failed.filter((id) => stored.has(id)),
    "arrived, and never handled": sender.arrived.filter((id) => !sender.handled.has(id)),
    "handled without being stored, or out of order": firsts.flatMap((places) =>
      places.filter((place, index) => place <= (places[index - 1] ?? -1)),
    ),
    "repeated without PossDupFlag": received.flatMap((all) =>
      all.filter(({ id, isFlagged }, index) => !isFlagged && all.findIndex((other) => other.id === id) < index),
    ),
    "sent after too long a wait": orders.filter(([, { waited }]) => waited! > MAX_WAIT),
    "sent outside its period": orders.filter(
      ([, { at, numberedAt }]) => schedule && (periodAt(at) === "closed" || periodAt(at) !== periodAt(numberedAt!)),
    ),
    "a number used twice": keepsNumbers
      ? sender.numbersUsed.filter((seqNum, index, all) => all.indexOf(seqNum) < index)
      : [],
  };
}

it(
  `gives every message a known fate, over ${seeds.length} seeds`,
  { timeout: Math.max(300_000, seeds.length * 1000) },
  async () => {
    const totals = new Map<string, number>();
    const add = (name: string, count = 1) => totals.set(name, (totals.get(name) ?? 0) + count);
    const faults: string[] = [];
    for (const seed of seeds) {
      const run = await simulate(seed);
      const { client, sites, world } = run;
      if (SEED)
        console.log(
          [JSON.stringify([world.has, world.policy]), ...run.trace]
            .join("\n")
            .replace(/\b(8|9|10|49|56|122)=[^\p{Cc}]*\p{Cc}|20260302-/gu, "")
            .replaceAll("\x01", "|"),
        );
      if (!run.isAtRest) faults.push(`seed ${seed}: stuck`);
      // Only a reset that one end makes and the other does not can leave the numbers apart.
      const mayNeedRescue =
        world.has.resets || world.has.secondSite || (world.has.resetAtEachLogon && world.has.stubbornPeers);
      if (run.rescues > 0 && !mayNeedRescue) faults.push(`seed ${seed}: needed an operator`);
      add("rescues", run.rescues);
      for (const party of [client, ...sites]) {
        for (const [name, found] of Object.entries(breaches(run, party, party === client ? sites : [client]))) {
          if (found.length > 0) faults.push(`seed ${seed}, ${party.name}: ${name}: ${JSON.stringify(found[0])}`);
        }
        add("stored", party.stored.length);
        add("crashes", party.crashes);
        add("failed sends", party.failed.length);
        add("possible duplicates", party.received.filter(({ isFlagged }) => isFlagged).length);
        for (const { type } of party.events) add(type);
      }
      add("moves", Number(sites[1]?.events.some(({ type }) => type === "logon") ?? 0));
    }
    if (seeds.length > 25) console.log(Object.fromEntries(totals), `${faults.length} faults`);
    expect(faults.slice(0, 30)).toEqual([]);
    const troubles = [
      "crashes",
      "failed sends",
      "possible duplicates",
      "moves",
      "gap",
      "reset",
      "unconfirmed",
      "store-failed",
      "delivery-stopped",
    ];
    if (!SEED) expect(troubles.filter((name) => !totals.get(name))).toEqual([]);
  },
);
