import { describe, expect, it } from "vitest";
import { type Batch, type Store, memoryStore } from "venuec/session";
import { frame } from "../support/wire.js";
import { desk, order } from "./support/desk.js";
import { settle } from "./support/settle.js";
import { loggedOnClient } from "./support/rig.js";
import { timestamp } from "./support/scripted-peer.js";

const upTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1);

/** A client gets 100 reports in one read, and answers each with an order. `onCommit` may fail or delay a commit. */
async function answerHundredReports(onCommit: (batch: Batch) => void | Promise<void>) {
  const batchSizes: number[] = [];
  const store: Store = {
    async open(id) {
      const journal = await memoryStore().open(id);
      const commit = journal.commit.bind(journal);
      journal.commit = (batch) => {
        const pending = onCommit(batch);
        if (batch.messages[0]?.direction === "out") batchSizes.push(batch.messages.length);
        return pending === undefined ? commit(batch) : pending.then(() => commit(batch));
      };
      return journal;
    },
  };
  const { peer, session, clock } = await loggedOnClient({ store });
  const sends: Promise<number>[] = [];
  session.on(desk.ExecutionReport, () => void sends.push(session.send(order(`A${sends.length + 1}`)).catch(() => 0)));
  await peer.say();
  const header = `35=8|49=VENUE|56=ME|52=${timestamp(clock.now())}`;
  peer.connection.write(Buffer.concat(upTo(100).map((n) => frame(`${header}|34=${n + 1}|11=R${n}`, "FIX.4.4"))));
  await settle();
  const outcomes = await Promise.all(sends);
  await settle();
  return { batchSizes, sent: peer.take(), refused: outcomes.filter((seqNum) => seqNum === 0).length };
}

describe("the replies to a long read", () => {
  const everyOrder = upTo(100).map((n) => `35=D|34=${n + 1}|11=A${n}`);

  it("go out in parts where the store commits at once", async () => {
    expect(await answerHundredReports(() => {})).toEqual({ batchSizes: [32, 32, 32, 4], sent: everyOrder, refused: 0 });
  });

  it("share one commit where the store makes them wait", async () => {
    expect(await answerHundredReports(async () => {})).toEqual({ batchSizes: [100], sent: everyOrder, refused: 0 });
  });

  it("leave no hole in the numbers where one part cannot be stored", async () => {
    let parts = 0;
    const { sent, refused } = await answerHundredReports(({ messages }) => {
      if (messages[0]?.direction === "out" && ++parts === 2) throw new Error("ENOSPC");
    });
    const stored = upTo(100).filter((n) => n <= 32 || n > 64);
    expect(sent).toEqual(stored.map((n, index) => `35=D|34=${index + 2}|11=A${n}`));
    expect(refused).toBe(32);
  });
});
