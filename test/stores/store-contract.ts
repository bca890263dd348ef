import { expect, it } from "vitest";
import type { Batch, Journal, SessionId, Store, StoredMessage } from "venuec/session";

export const ID: SessionId = { beginString: "FIX.4.4", senderCompId: "ME", targetCompId: "VENUE", qualifier: "" };

export const START = 1_772_442_000_000;
const UNUSED = { site: "", confirmed: 0, knownInbound: 0, arrived: 0, handled: 0 };

/** A batch of outbound messages whose bytes are `<label> <number>`. */
export function batch(seqNums: number[], state: Partial<Batch["state"]> = {}, label = "message"): Batch {
  return {
    archive: false,
    messages: seqNums.map((seqNum) => ({
      direction: "out",
      seqNum,
      time: START,
      bytes: Buffer.from(`${label} ${seqNum}`),
    })),
    state: { nextOutbound: (seqNums.at(-1) ?? 0) + 1, nextInbound: 1, startedAt: START, ...UNUSED, ...state },
  };
}

/** Commits messages written like `"in 4, out 2"`, whose bytes are those words, and keeps the counts as a session would. */
export async function exchange(
  journal: Journal,
  traffic: string,
  {
    archive = false,
    time = START,
    padding = 0,
    ...changes
  }: Partial<Batch["state"]> & { archive?: boolean; time?: number; padding?: number } = {},
) {
  const state = { ...journal.state, ...(archive && { nextOutbound: 1, nextInbound: 1 }) };
  if (archive || state.startedAt === 0) state.startedAt = time;
  const messages = traffic
    .split(", ")
    .filter(Boolean)
    .map((text) => {
      const [direction, seqNum] = [text.split(" ")[0] as "in" | "out", Number(text.split(" ")[1])];
      Object.assign(
        state,
        direction === "in" ? { nextInbound: seqNum + 1, arrived: state.arrived + 1 } : { nextOutbound: seqNum + 1 },
      );
      return { direction, seqNum, time, bytes: Buffer.from(text.padEnd(padding)) };
    });
  await journal.commit({ archive, messages, state: { ...state, ...changes } });
}

export async function collected<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** In the notation of `exchange`. */
export async function trafficOf(messages: AsyncIterable<StoredMessage>): Promise<string> {
  const all = await collected(messages);
  const traffic = all.map(({ direction, seqNum }) => `${direction} ${seqNum}`).join(", ");
  expect(all.map(({ bytes }) => String(bytes).trim()).join(", ")).toBe(traffic);
  return traffic;
}

/** Every page, as `<number>:<bytes>`. */
export async function readAll(journal: Journal, from = 1, to = Number.MAX_SAFE_INTEGER): Promise<string[]> {
  const found: string[] = [];
  for (
    let page = await journal.read(from, to);
    page.length > 0;
    page = await journal.read(page.at(-1)!.seqNum + 1, to)
  ) {
    for (const { seqNum, bytes } of page) found.push(`${seqNum}:${Buffer.from(bytes).toString("latin1")}`);
  }
  return found;
}

/** The tests that every store must pass. `newStore` gives an empty one each time. */
export function itKeepsTheStoreContract(newStore: () => Store | Promise<Store>, { keepsOldSeries = true } = {}): void {
  /** Commits the batches, closes the journal, and looks at it as the next owner would. */
  async function afterRestart(...batches: Batch[]) {
    const store = await newStore();
    const first = await store.open(ID);
    for (const each of batches) await first.commit(each);
    const before = { state: first.state, messages: await readAll(first) };
    await first.close();
    const second = await store.open(ID);
    const after = { state: second.state, messages: await readAll(second) };
    await second.close();
    expect(after).toEqual(before);
    return after;
  }

  it("starts a new session at 1 and 1", async () => {
    expect(await afterRestart()).toEqual({
      state: { nextOutbound: 1, nextInbound: 1, startedAt: 0, ...UNUSED },
      messages: [],
    });
  });

  it("keeps the state and the messages, with holes where numbers were not stored", async () => {
    const state = {
      nextOutbound: 9,
      nextInbound: 2 ** 40,
      startedAt: 1_772_442_000_123,
      site: "Zürich",
      confirmed: 3,
      knownInbound: 2 ** 41,
      arrived: 2 ** 33,
      handled: 2 ** 33,
    };
    expect(await afterRestart(batch([2, 3]), batch([], { nextOutbound: 6 }), batch([6], state))).toEqual({
      state,
      messages: ["2:message 2", "3:message 3", "6:message 6"],
    });
  });

  it("keeps every byte value", async () => {
    const text = String.fromCharCode(...Array.from({ length: 256 }, (_, byte) => byte));
    const { messages } = await afterRestart({
      ...batch([1]),
      messages: [{ ...batch([1]).messages[0]!, bytes: Buffer.from(text, "latin1") }],
    });
    expect(messages).toEqual([`1:${text}`]);
  });

  it("reads any range of a long journal, in pages", async () => {
    const journal = await (await newStore()).open(ID);
    const label = "x".repeat(200);
    for (let first = 1; first < 20_000; first += 200) {
      await journal.commit(
        batch(
          Array.from({ length: 100 }, (_, index) => first + 2 * index),
          {},
          label,
        ),
      );
    }
    expect((await journal.read(1, 20_000)).length).toBeLessThan(10_000);
    expect(await readAll(journal)).toHaveLength(10_000);
    expect(await readAll(journal, 12_398, 12_403)).toEqual([12_399, 12_401, 12_403].map((n) => `${n}:${label} ${n}`));
    expect(await readAll(journal, 12_400, 12_400)).toEqual([]);
    expect(await readAll(journal, 30_000)).toEqual([]);
    await journal.close();
  });

  it("keeps a message of 16 MB among small ones", async () => {
    const large = { ...batch([2]).messages[0]!, bytes: Buffer.alloc(16 * 1024 * 1024, "0123456") };
    const journal = await (await newStore()).open(ID);
    await journal.commit({ ...batch([3]), messages: [...batch([1]).messages, large, ...batch([3]).messages] });
    const messages = await readAll(journal);
    expect(messages.map(({ length }) => length)).toEqual([11, 2 + large.bytes.length, 11]);
    expect(messages[1] === `2:${large.bytes}`).toBe(true);
    await journal.close();
  });

  it("reads across a long stretch of numbers that were not stored", async () => {
    const { messages } = await afterRestart(batch([1]), batch([2 ** 40]));
    expect(messages).toEqual(["1:message 1", "1099511627776:message 1099511627776"]);
  });

  it("lets sessions commit at the same time", async () => {
    const store = await newStore();
    const names = Array.from({ length: 20 }, (_, index) => `peer${index}`);
    const stored = await Promise.all(
      names.map(async (name) => {
        const journal = await store.open({ ...ID, targetCompId: name });
        for (const seqNum of [1, 2]) await journal.commit(batch([seqNum], {}, name));
        return readAll(journal).finally(() => journal.close());
      }),
    );
    expect(stored).toEqual(names.map((name) => [`1:${name} 1`, `2:${name} 2`]));
  });

  it("never gives a message from before a reset", async () => {
    const { state, messages } = await afterRestart(batch([1, 2, 3]), {
      ...batch([2], { nextOutbound: 4 }, "new"),
      archive: true,
    });
    expect(messages).toEqual(["2:new 2"]);
    expect(state.nextOutbound).toBe(4);
  });

  it("forgets the messages above a number that is set back", async () => {
    const { messages } = await afterRestart(batch([1, 2, 3, 4]), batch([], { nextOutbound: 3 }), batch([4], {}, "new"));
    expect(messages).toEqual(["1:message 1", "2:message 2", "4:new 4"]);
  });

  it("keeps sessions apart, whatever their CompIDs hold", async () => {
    const store = await newStore();
    const names = [
      ["A", "B"],
      ["a", "B"],
      ["A-B", ""],
      ["A", "-B"],
      ["../../x", "/"],
      ["'; drop table x; --", "\\"],
      ["é".repeat(300), "\n"],
      ["\0", "$1"],
    ];
    const ids = [
      ...names.map(([senderCompId, targetCompId]) => ({ ...ID, senderCompId, targetCompId })),
      ID,
      { ...ID, qualifier: "2" },
    ];
    for (const [index, id] of ids.entries()) {
      const journal = await store.open(id as SessionId);
      await journal.commit(batch([index + 1]));
      await journal.close();
    }
    for (const [index, id] of ids.entries()) {
      const journal = await store.open(id as SessionId);
      expect(await readAll(journal)).toEqual([`${index + 1}:message ${index + 1}`]);
      await journal.close();
    }
  });

  it("gives a session to one owner at a time", async () => {
    const store = await newStore();
    const owner = await store.open(ID);
    // A store either refuses, or stands by until the signal aborts.
    await expect(store.open(ID, AbortSignal.timeout(200))).rejects.toThrow(/already open|in use by|due to timeout/);
    await owner.commit(batch([1]));
    await owner.close();
    await expect(async () => owner.commit(batch([2]))).rejects.toMatchObject({ code: "closed" });
  });

  it("keeps both directions in order, though inbound numbers repeat, and resends only its own", async () => {
    const store = await newStore();
    const first = await store.open(ID);
    await exchange(first, "out 2, in 2, in 3, out 3");
    await exchange(first, "in 2, out 5", { time: START - 3000 });
    await first.close();
    const journal = await store.open(ID);
    expect(await trafficOf(journal.history())).toBe("out 2, in 2, in 3, out 3, in 2, out 5");
    expect((await collected(journal.history())).map(({ arrival, time }) => [arrival, time - START])).toEqual([
      [0, 0],
      [1, 0],
      [2, 0],
      [0, 0],
      [3, -3000],
      [0, -3000],
    ]);
    expect(await readAll(journal)).toEqual(["2:out 2", "3:out 3", "5:out 5"]);
    await journal.close();
  });

  it("gives what is unhandled after any resets and restarts, and not as the new series' history", async () => {
    const store = await newStore();
    let journal = await store.open(ID);
    const afterReopening = async () => {
      await journal.close();
      journal = await store.open(ID);
      return trafficOf(journal.unhandled());
    };
    await exchange(journal, "in 7, out 2, in 8, in 9", { handled: 1 });
    expect(await afterReopening()).toBe("in 8, in 9");
    await exchange(journal, "out 1, in 2", { archive: true });
    await exchange(journal, "", { archive: true });
    expect(await afterReopening()).toBe("in 8, in 9, in 2");
    await exchange(journal, "in 3", { archive: true, handled: 2 });
    expect([await afterReopening(), await trafficOf(journal.history())]).toEqual(["in 9, in 2, in 3", "in 3"]);
    await exchange(journal, "", { handled: 5 });
    expect(await afterReopening()).toBe("");
    await journal.close();
  });

  it("finds the unhandled end of a long journal", async () => {
    const store = await newStore();
    const first = await store.open(ID);
    const arrivals = (from: number, count: number) =>
      Array.from({ length: count }, (_, at) => `in ${from + at}`).join(", ");
    for (let from = 1; from <= 5000; from += 100)
      await exchange(first, arrivals(from, 100), { padding: 300, handled: Math.min(from, 1234) });
    await first.close();
    const journal = await store.open(ID);
    expect(await trafficOf(journal.unhandled())).toBe(arrivals(1235, 3766));
    await journal.close();
  });

  it("gives the history as it was at the call, while commits and resets go on", async () => {
    const journal = await (await newStore()).open(ID);
    const ofNothing = journal.history();
    await exchange(journal, "", { archive: true });
    await exchange(journal, "out 1, in 1");
    const history = journal.history();
    await exchange(journal, "out 2, in 2");
    await exchange(journal, "out 7", { archive: true, time: START + 1 });
    expect([await trafficOf(ofNothing), await trafficOf(history)]).toEqual(["", "out 1, in 1"]);
    await journal.close();
  });

  it.runIf(keepsOldSeries)("gives every series from a time on, each message once", async () => {
    const journal = await (await newStore()).open(ID);
    const day = (count: number) => START + count * 86_400_000;
    await exchange(journal, "out 1, in 1");
    for (const count of [3, 6, 9])
      await exchange(journal, `in ${count}, out ${count}`, { archive: true, time: day(count) });
    expect(await trafficOf(journal.history(0))).toBe("out 1, in 1, in 3, out 3, in 6, out 6, in 9, out 9");
    expect(await trafficOf(journal.history(day(6)))).toBe("in 6, out 6, in 9, out 9");
    expect(await trafficOf(journal.history(day(10)))).toBe("");
    await journal.close();
  });

  it("copies the bytes that it is given", async () => {
    const journal = await (await newStore()).open(ID);
    const given = batch([1]);
    await journal.commit(given);
    given.messages[0]!.bytes.fill(0);
    expect(await readAll(journal)).toEqual(["1:message 1"]);
    await journal.close();
  });
}
