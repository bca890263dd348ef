import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { compileFix } from "../support/compile.js";
import { corpus, lacksCorpus, root, scratchFolders } from "../support/environment.js";
import { type Side, meet } from "./meeting.js";
import type { Fix44 } from "./notation.js";
import { buildQuickFixPeer, lacksQuickFix } from "./quickfix-peer.js";

type Meeting = Awaited<ReturnType<typeof meet>>;

const scratch = scratchFolders();
const drivers = join(root, "test/interop/drivers");
const dictionary = join(corpus, "standard/quickfix/FIX44.xml");

const ORDERS = ["D A1 FIRM/1/DESK/BOOK TRADER/11", "D A2", "D A3 CLEARER/4 FIRM/1/DESK"];
const REPORTS = ["8 A1 MARKET/16 FIRM/1/DESK/BOOK", "8 A2 FIRM/1", "8 A3"];

const resent = (messages: string[]) => messages.map((message) => `${message} (resent)`);
const ofType = (side: Side, type: string) => side.wire().filter((message) => message.includes(`|35=${type}|`));
const firstAskedFor = (side: Side) => ofType(side, "2")[0]?.match(/\|7=(\d+)\|/)?.[1];

/** Sends an order and then a report, and waits for each. All that was sent before them has then arrived too. */
async function trade({ client, venue, until }: Meeting, id: string) {
  client.send(`D ${id}`);
  await until(() => venue.received().includes(`D ${id}`));
  venue.send(`8 ${id}`);
  await until(() => client.received().includes(`8 ${id}`));
}

/** Loses these messages on the way, cuts the connection, and waits until as many have arrived over the next one. */
async function loseAndRecover({ client, venue, relay, until }: Meeting, orders: string[], reports: string[]) {
  const [orderCount, reportCount] = [
    venue.received().length + orders.length,
    client.received().length + reports.length,
  ];
  relay.lose();
  orders.forEach(client.send);
  reports.forEach(venue.send);
  await until(() => ofType(client, "D").length === orderCount && ofType(venue, "8").length === reportCount);
  relay.cut();
  await until(() => client.disconnections() > 0 && venue.disconnections() > 0);
  relay.mend();
  await until(() => venue.received().length >= orderCount && client.received().length >= reportCount);
  await until(() => client.logons() === 2 && venue.logons() === 2);
}

/** Ends the session, and checks that neither engine found fault with the other at any time. */
async function logOut({ client, venue, events, until }: Meeting, first: Side) {
  const [clientBefore, venueBefore] = [client.disconnections(), venue.disconnections()];
  first.logout();
  await until(() => client.disconnections() > clientBefore && venue.disconnections() > venueBefore);
  await until(() => ofType(client, "5").length > 0 && ofType(venue, "5").length > 0);
  for (const side of [client, venue]) {
    expect(ofType(side, "5")).toHaveLength(1);
    expect([...ofType(side, "3"), ...ofType(side, "j")]).toEqual([]);
    expect(side.wire().join("\n")).not.toContain("|141=Y|");
  }
  expect(events.filter(({ type }) => ["invalid", "lost", "reset"].includes(type))).toEqual([]);
}

describe.skipIf(lacksCorpus())("venuec", () => {
  let fix44: Fix44;
  beforeAll(async () => void (fix44 = await compileFix(dictionary)));

  function talksTo(command: () => string[], { closesCrossedGaps }: { closesCrossedGaps: boolean }) {
    describe.each(["initiator", "acceptor"] as const)("as the %s", (end) => {
      const start = () => meet({ fix44, end, folder: scratch(), command: command() });

      it("exchanges orders and reports with nested groups, until the acceptor logs out", async () => {
        const meeting = await start();
        const { client, venue, until } = meeting;
        ORDERS.forEach(client.send);
        REPORTS.forEach(venue.send);
        await until(() => venue.received().length >= 3 && client.received().length >= 3);
        await logOut(meeting, venue);
        expect(venue.received()).toEqual(ORDERS);
        expect(client.received()).toEqual(REPORTS);
      });

      const losses: [string, string[], string[]][] = [
        ["orders", ORDERS, []],
        ["reports", [], REPORTS],
      ];
      if (closesCrossedGaps) losses.push(["orders and reports", ORDERS, REPORTS]);
      it.each(losses)(
        "recovers %s lost with a cut connection, until the initiator logs out",
        async (_, orders, reports) => {
          const meeting = await start();
          const { client, venue } = meeting;
          await trade(meeting, "BEFORE");
          await loseAndRecover(meeting, orders, reports);
          await trade(meeting, "AFTER");
          await logOut(meeting, client);
          expect(venue.received()).toEqual(["D BEFORE", ...resent(orders), "D AFTER"]);
          expect(client.received()).toEqual(["8 BEFORE", ...resent(reports), "8 AFTER"]);
          // The Logon was 1 and the first trade was 2, so a gap starts at 3.
          expect(firstAskedFor(venue)).toBe(orders.length > 0 ? "3" : undefined);
          expect(firstAskedFor(client)).toBe(reports.length > 0 ? "3" : undefined);
        },
      );
    });
  }

  describe.skipIf(lacksQuickFix())("with QuickFIX C++", () => {
    let program: string;
    beforeAll(async () => {
      program = await buildQuickFixPeer(scratch());
    });
    talksTo(() => [program, dictionary, scratch()], { closesCrossedGaps: true });
  });

  describe("with jspurefix", () => {
    // It drops the connection if an application message comes in the same read as a ResendRequest.
    talksTo(() => [process.execPath, join(drivers, "jspurefix.js")], { closesCrossedGaps: false });
  });
});
