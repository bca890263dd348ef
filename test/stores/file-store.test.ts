import fs from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { fileStore } from "venuec/session";
import { beginMove } from "../../src/stores/file/move-note.js";
import { scratchFolders } from "../support/environment.js";
import { ID, batch, exchange, itKeepsTheStoreContract, readAll, trafficOf } from "./store-contract.js";

const newFolder = scratchFolders();
afterEach(() => vi.restoreAllMocks());

/** A closed journal of two entries. */
async function twoEntries() {
  const folder = newFolder();
  const store = fileStore(folder, { fsync: "never" });
  const journal = await store.open(ID);
  const home = join(folder, fs.readdirSync(folder)[0]!);
  const path = join(home, "journal");
  await journal.commit(batch([1]));
  const lastStart = fs.statSync(path).size;
  await journal.commit(batch([2, 3]));
  await journal.close();
  return { folder, store, home, path, lastStart, bytes: fs.readFileSync(path) };
}

/** The inodes that are synced from now on. */
function watchSyncs(): number[] {
  const synced: number[] = [];
  vi.spyOn(fs, "fsync").mockImplementation((descriptor, done) => {
    synced.push(fs.fstatSync(descriptor).ino);
    done(null);
  });
  return synced;
}

const failing = (code: string) => (): never => {
  throw Object.assign(new Error(code), { code });
};

describe.each(["always", "never"] as const)("fileStore with fsync %s", (fsync) => {
  itKeepsTheStoreContract(() => fileStore(newFolder(), { fsync }));

  it("syncs a commit as the policy says", async () => {
    const journal = await fileStore(newFolder(), { fsync }).open(ID);
    const sync = vi.spyOn(fs, "fdatasync");
    await journal.commit(batch([1, 2, 3]));
    expect(sync).toHaveBeenCalledTimes(fsync === "always" ? 1 : 0);
    await journal.close();
  });
});

describe("a damaged journal", () => {
  it.each([
    ["cut", (bytes: Buffer, at: number) => bytes.subarray(0, at)],
    ["zeroed", (bytes: Buffer, at: number) => Buffer.from(bytes).fill(0, at)],
  ])("loses only its last entry when that is %s from any byte on", async (_, tear) => {
    const { store, path, lastStart, bytes } = await twoEntries();
    for (let at = lastStart; at < bytes.length; at++) {
      fs.writeFileSync(path, tear(bytes, at));
      const recovered = await store.open(ID);
      expect(recovered.state.nextOutbound).toBe(2);
      await recovered.commit(batch([2], {}, "new"));
      await recovered.close();
      const reopened = await store.open(ID);
      expect(await readAll(reopened)).toEqual(["1:message 1", "2:new 2"]);
      await reopened.close();
    }
  });

  describe("with a page that was never written", () => {
    const PAGE = 4096;

    /** A small entry, and then one that spans several pages. */
    async function longEntry(...later: number[]) {
      const { store, path, bytes } = await twoEntries();
      const journal = await store.open(ID);
      await journal.commit(batch([4], {}, "x".repeat(4 * PAGE)));
      for (const seqNum of later) await journal.commit(batch([seqNum]));
      await journal.close();
      const blank = (page: number) =>
        fs.writeFileSync(path, fs.readFileSync(path).fill(0, Math.max(bytes.length, page * PAGE), (page + 1) * PAGE));
      return { store, blank };
    }

    it.each([0, 1, 3])("loses only its last entry when that is page %i", async (page) => {
      const { store, blank } = await longEntry();
      blank(page);
      const journal = await store.open(ID);
      expect(await readAll(journal)).toEqual(["1:message 1", "2:message 2", "3:message 3"]);
      await journal.close();
    });

    it.each([0, 1])("is reported when page %i has a whole entry after it", async (page) => {
      const { store, blank } = await longEntry(5);
      blank(page);
      await expect(store.open(ID)).rejects.toMatchObject({ code: "damaged" });
    });
  });

  it("is reported, and left as it is, when any one bit is wrong", async () => {
    const { store, path, bytes } = await twoEntries();
    for (let at = 0; at < bytes.length; at++) {
      const damaged = Buffer.from(bytes);
      damaged[at]! ^= 1 << (at % 8);
      fs.writeFileSync(path, damaged);
      await expect(store.open(ID), `byte ${at}`).rejects.toMatchObject({
        name: "StoreError",
        message: expect.stringContaining(path),
      });
      expect(fs.readFileSync(path).equals(damaged)).toBe(true);
    }
  });

  it("is reported when the damage comes after opening", async () => {
    const { store, path, bytes, lastStart } = await twoEntries();
    const journal = await store.open(ID);
    fs.writeFileSync(path, Buffer.from(bytes).fill(0, lastStart + 20));
    await expect(readAll(journal)).rejects.toThrow(`damaged in the entry at byte ${lastStart}`);
    await journal.close();
  });

  it("is told from one of a later format", async () => {
    const { store, path, bytes } = await twoEntries();
    fs.writeFileSync(path, bytes.toString("latin1").replace("journal 2", "journal 3"), "latin1");
    await expect(store.open(ID)).rejects.toMatchObject({
      code: "unsupported-format",
      message: expect.stringMatching(/format 3/),
    });
  });
});

describe("a file store", () => {
  it("takes back a write that the disk had room for only in part", async () => {
    const { store, path, bytes } = await twoEntries();
    const journal = await store.open(ID);
    const write = fs.writeSync;
    vi.spyOn(fs, "writeSync")
      .mockImplementationOnce((descriptor, entry) => write(descriptor, entry as never as Buffer, 0, 30, bytes.length))
      .mockImplementationOnce(() => {
        throw new Error("ENOSPC");
      });
    await expect(async () => journal.commit(batch([4]))).rejects.toThrow("ENOSPC");
    expect(fs.readFileSync(path).equals(bytes)).toBe(true);
    await journal.commit(batch([4], {}, "new"));
    expect(await readAll(journal, 3)).toEqual(["3:message 3", "4:new 4"]);
    await journal.close();
  });

  it("gives the journal up after a failed sync", async () => {
    const journal = await fileStore(newFolder()).open(ID);
    vi.spyOn(fs, "fdatasync").mockImplementationOnce((_, done) => done(new Error("EIO")));
    await expect(journal.commit(batch([1]))).rejects.toThrow("EIO");
    expect(journal.lost?.aborted).toBe(true);
    await journal.close();
  });

  it("says that a commit is in doubt when it can be neither synced nor taken back", async () => {
    const journal = await fileStore(newFolder()).open(ID);
    vi.spyOn(fs, "fdatasync").mockImplementation((_, done) => done(new Error("EIO")));
    vi.spyOn(fs, "ftruncateSync").mockImplementation(() => {
      throw new Error("EROFS");
    });
    await expect(journal.commit(batch([1]))).rejects.toMatchObject({ code: "in-doubt" });
    await journal.close();
  });

  it.skipIf(process.platform === "win32")("syncs each folder that leads to a journal, new or found", async () => {
    const outer = newFolder();
    const store = fileStore(join(outer, "a", "b"));
    const synced = watchSyncs();
    const inode = (...names: string[]) => fs.statSync(join(outer, ...names)).ino;
    await (await store.open(ID)).close();
    const home = inode("a", "b", fs.readdirSync(join(outer, "a", "b"))[0]!);
    expect(synced.splice(0)).toEqual(expect.arrayContaining([inode(), inode("a"), inode("a", "b"), home]));
    // The process before may have ended between naming the file and syncing that.
    await (await store.open(ID)).close();
    expect(synced).toContain(home);
  });

  it("keeps the old file at a reset, if it holds any message", async () => {
    const { store, home, bytes } = await twoEntries();
    const journal = await store.open(ID);
    for (const seqNums of [[1], [], []]) await journal.commit({ ...batch(seqNums), archive: true });
    await journal.close();
    expect(fs.readdirSync(home)).toEqual(["archive-20260302T090000000Z", "archive-20260302T090000000Z-2", "journal"]);
    expect(fs.readFileSync(join(home, "archive-20260302T090000000Z")).equals(bytes)).toBe(true);
  });

  it("keeps the old file, synced, where the file system has no hard links", async () => {
    const { folder, home, bytes } = await twoEntries();
    const journal = await fileStore(folder).open(ID);
    const synced = watchSyncs();
    vi.spyOn(fs.promises, "link").mockImplementation(failing("EPERM"));
    await journal.commit({ ...batch([1], {}, "new"), archive: true });
    const archive = join(home, "archive-20260302T090000000Z");
    expect([fs.readFileSync(archive).equals(bytes), await readAll(journal)]).toEqual([true, ["1:new 1"]]);
    expect(synced).toContain(fs.statSync(archive).ino);
    await journal.close();
  });

  it("resets where a file that is open cannot be replaced, as on Windows", async () => {
    const { store, path } = await twoEntries();
    const [open, close, rename] = [vi.spyOn(fs, "openSync"), vi.spyOn(fs, "closeSync"), fs.renameSync];
    const journal = await store.open(ID);
    const descriptor = open.mock.results[open.mock.calls.findIndex(([opened]) => opened === path)]!.value;
    close.mockClear();
    vi.spyOn(fs, "renameSync").mockImplementation((from, to) =>
      close.mock.calls.some(([closed]) => closed === descriptor) ? rename(from, to) : failing("EPERM")(),
    );
    await journal.commit({ ...batch([1], {}, "new"), archive: true });
    expect(await readAll(journal)).toEqual(["1:new 1"]);
    await journal.close();
  });

  it("goes on with the old file after a reset that failed", async () => {
    const { store } = await twoEntries();
    const journal = await store.open(ID);
    vi.spyOn(fs, "renameSync").mockImplementationOnce(failing("EBUSY"));
    await expect(async () => journal.commit({ ...batch([1]), archive: true })).rejects.toThrow("EBUSY");
    await journal.commit(batch([4]));
    expect(await readAll(journal, 3)).toEqual(["3:message 3", "4:message 4"]);
    await journal.close();
  });

  it.skipIf(process.platform === "win32")(
    "opens where folders cannot be synced, but not on a failing disk",
    async () => {
      const sync = vi.spyOn(fs, "fsync").mockImplementation(failing("EINVAL"));
      await (await fileStore(newFolder()).open(ID)).close();
      sync.mockImplementation(failing("EIO"));
      await expect(fileStore(newFolder()).open(ID)).rejects.toThrow("EIO");
    },
  );

  it("syncs the note that says where a session has moved", async () => {
    const { home } = await twoEntries();
    const synced = watchSyncs();
    await beginMove(home, "the database", "1");
    expect(synced).toContain(fs.statSync(join(home, "moving")).ino);
  });

  it("writes nothing outside its folder for a CompID that is a path", async () => {
    const outer = newFolder();
    await (
      await fileStore(join(outer, "store")).open({ ...ID, senderCompId: "../x", targetCompId: "/../../y" })
    ).close();
    expect(fs.readdirSync(outer)).toEqual(["store"]);
    expect(fs.readdirSync(join(outer, "store"))).toEqual([expect.stringMatching(/^___x-_______y-[0-9a-f]{24}$/)]);
  });

  it("commits nothing more once its lock has been cleared away and another has the session", async () => {
    const { folder, home, path, bytes } = await twoEntries();
    const former = await fileStore(folder).open(ID);
    for (const name of fs.readdirSync(home)) if (name.startsWith("lock.")) fs.rmSync(join(home, name));
    const successor = await fileStore(folder).open(ID);
    await expect(async () => former.commit(batch([4]))).rejects.toMatchObject({ code: "locked" });
    expect(former.lost?.aborted).toBe(true);
    expect(fs.readFileSync(path).equals(bytes)).toBe(true);
    await Promise.all([former.close(), successor.close()]);
  });

  it("needs no archive for what was unhandled at a reset", async () => {
    const { store, home } = await twoEntries();
    const first = await store.open(ID);
    await exchange(first, "in 5, in 6", { handled: 1 });
    await exchange(first, "", { archive: true });
    await first.close();
    fs.rmSync(join(home, "archive-20260302T090000000Z"));
    const journal = await store.open(ID);
    expect(await trafficOf(journal.unhandled())).toBe("in 6");
    await journal.close();
  });

  it("gives each message once after a reset that a kill cut short", async () => {
    const folder = newFolder();
    const journal = await fileStore(folder).open(ID);
    await exchange(journal, "out 1");
    const home = join(folder, fs.readdirSync(folder)[0]!);
    fs.linkSync(join(home, "journal"), join(home, "archive-20260302T090000000Z"));
    expect(await trafficOf(journal.history(0))).toBe("out 1");
    await exchange(journal, "out 5", { archive: true });
    expect(await trafficOf(journal.history(0))).toBe("out 1, out 5");
    await journal.close();
  });

  it("never waits for the disk on the event loop, while a crowd logs on and resets", async () => {
    const blocking = [vi.spyOn(fs, "fsyncSync"), vi.spyOn(fs, "fdatasyncSync")];
    const [folder, synced] = [newFolder(), watchSyncs()];
    const logOn = async (_: unknown, index: number) => {
      const journal = await fileStore(folder).open({ ...ID, qualifier: String(index) });
      await exchange(journal, "out 1");
      await exchange(journal, "out 1", { archive: true });
      await journal.close();
    };
    await Promise.all(Array.from({ length: 40 }, logOn));
    for (const sync of blocking) expect(sync).not.toHaveBeenCalled();
    expect(synced.length).toBeGreaterThanOrEqual(80);
  });

  it.each([
    [[""], "needs the path of a folder"],
    [["postgres://me:s3cret@127.0.0.1/db"], "Give a connection string to postgresStore"],
    [["state", { fsynk: "never" }], 'There is no option "fsynk". Did you mean "fsync"?'],
    [["state", { fsync: false }], 'fsync must be "always" or "never", not false'],
  ])("refuses %j", (args, error) => {
    expect(() => fileStore(...(args as [string]))).toThrow(error);
  });
});
