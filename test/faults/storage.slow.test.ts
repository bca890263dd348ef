import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { connect, fileStore, listen } from "venuec/session";
import { desk, order } from "../session/support/desk.js";
import { lacksProgram, scratchFolders } from "../support/environment.js";
import { until } from "../support/until.js";
import { frame } from "../support/wire.js";
import { HANG_GUARD } from "./support/form.js";
import { Market } from "./support/market.js";
import { timestamp } from "./support/plain-peer.js";
import { bundle } from "./support/programs.js";

const newFolder = scratchFolders();
const journalIn = (folder: string) => join(folder, readdirSync(folder)[0]!, "journal");

describe.skipIf(lacksProgram("prlimit"))("a full disk", HANG_GUARD, () => {
  it("fails the sends that do not fit, sends none of them, and goes on when there is room", async () => {
    const stores = { client: { folder: newFolder() }, venue: { folder: newFolder() } };
    const market = await Market.open(await bundle("trader", newFolder()), stores);
    const [client, venue] = [market.start("client"), market.start("venue")];
    // A limit on the size of files needs no privilege, and like a full disk it cuts one write short and fails the next.
    const limitFiles = (bytes: number | string) =>
      execFileSync("prlimit", [`--pid=${client.process.pid}`, `--fsize=${bytes}:`]);
    for (let round = 0; round < 3; round++) {
      await market.flows([client, venue]);
      const failures = client.count("unsent");
      limitFiles(statSync(journalIn(stores.client.folder)).size + 5000);
      expect(await client.says("unsent", failures + 50)).toMatchObject({ code: "EFBIG" });
      limitFiles("unlimited");
    }
    await market.flows([client, venue]);
    // The next process reads the whole file, and would find any half-written entry in it.
    await client.kill();
    await market.flows([market.start("client"), venue]);
    await market.closeAndAudit();
  });
});

describe("a store that is cut in its last entry", HANG_GUARD, () => {
  const folders = { client: newFolder(), venue: newFolder() };
  const storeOf = (role: keyof typeof folders) => fileStore(folders[role], { fsync: "never" });

  /** Runs both ends on their stores for one order, and gives what the venue was handed. */
  async function trade(clOrdId: string) {
    const got: string[] = [];
    const listener = await listen(desk.venue, {
      port: 0,
      senderCompId: "VENUE",
      peers: { ME: {} },
      store: storeOf("venue"),
      onSession: (session) =>
        session.onMessage((message) => got.push(`${message.header.msgSeqNum}:${message.clOrdId}`)),
    });
    const address = { host: "127.0.0.1", port: listener.port, senderCompId: "ME", targetCompId: "VENUE" };
    const session = await connect(desk.venue, { ...address, store: storeOf("client") });
    await session.send(order(clOrdId));
    await until("the order has arrived", () => got.at(-1)?.endsWith(clOrdId));
    await session.logout();
    await listener.close();
    return { got, id: session.id };
  }

  it("goes on from the entry before, wherever the cut is", async () => {
    // The Logon is 1, the order 2 and the Logout 3. Then a crash comes while 4 is being stored, before it can be sent.
    const { id } = await trade("first");
    const [clientPath, venuePath] = [journalIn(folders.client), journalIn(folders.venue)];
    const entryStart = statSync(clientPath).size;
    const journal = await storeOf("client").open(id);
    const messages = [
      {
        direction: "out" as const,
        seqNum: 4,
        time: Date.now(),
        bytes: frame(`35=D|49=ME|56=VENUE|34=4|52=${timestamp()}|11=torn`),
      },
    ];
    await journal.commit({ archive: false, messages, state: { ...journal.state, nextOutbound: 5 } });
    await journal.close();
    const [whole, venueBytes] = [readFileSync(clientPath), readFileSync(venuePath)];

    async function restartWith(length: number) {
      writeFileSync(clientPath, whole.subarray(0, length));
      writeFileSync(venuePath, venueBytes);
      return (await trade("next")).got;
    }
    for (let length = entryStart; length < whole.length; length++) {
      expect(await restartWith(length), `cut at byte ${length}`).toEqual(["5:next"]);
    }
    expect(await restartWith(whole.length)).toEqual(["4:torn", "6:next"]);
  });
});
