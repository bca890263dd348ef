import { type Batch, type Journal, type Store, memoryStore } from "venuec/session";

/** A journal that does as another does, but for the given members. */
export function journalLike(journal: Journal, own: Partial<Journal>): Journal {
  return {
    get state() {
      return journal.state;
    },
    commit: (batch) => journal.commit(batch),
    read: (from, to) => journal.read(from, to),
    unhandled: () => journal.unhandled(),
    history: (since) => journal.history(since),
    close: () => journal.close(),
    ...own,
  };
}

/** A memory store whose commits and closing a test can fail or delay, and whose lease it can end. */
export function controlledStore() {
  const inner = memoryStore();
  const control = {
    batches: [] as Batch[],
    loss: new AbortController(),
    isHeld: true,
    beforeCommit: (): unknown => undefined,
    beforeClose: (): unknown => undefined,
    /** Holds the step up until the result is called. */
    hold(step: "beforeCommit" | "beforeClose"): () => void {
      let release!: () => void;
      const gate = new Promise<void>((resolve) => (release = resolve));
      control[step] = () => gate;
      return release;
    },
  };
  const store: Store = {
    async open(id) {
      const journal = await inner.open(id);
      return journalLike(journal, {
        lost: control.loss.signal,
        isHeld: () => control.isHeld,
        async commit(batch) {
          await control.beforeCommit();
          control.batches.push(batch);
          await journal.commit(batch);
        },
        close: async () => (await control.beforeClose(), journal.close()),
      });
    },
  };
  return { store, control };
}

/** All that a stopped session's store has, as text. */
export async function storedText(store: Store, id: Parameters<Store["open"]>[0]): Promise<string> {
  const journal = await store.open(id);
  let text = "";
  for await (const { bytes } of journal.history(0))
    text += Buffer.from(bytes).toString("latin1").replaceAll("\x01", "|");
  await journal.close();
  return text;
}
