import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { describe, expect, it, onTestFinished } from "vitest";
import { fileStore, readStore } from "venuec/session";
import { root, scratchFolders } from "../support/environment.js";
import { ID } from "./store-contract.js";

const newFolder = scratchFolders();
const isLinux = process.platform === "linux";

const ownerProgram = (folder: string, host: string) => `(async () => {
  require("node:os").hostname = () => ${JSON.stringify(host)};
  require("node:module").syncBuiltinESMExports();
  const { fileStore } = await import(${JSON.stringify(pathToFileURL(join(root, "dist/src/stores/file-store.js")))});
  await fileStore(${JSON.stringify(folder)}).open(${JSON.stringify(ID)});
  console.log("open");
  setInterval(() => {}, 1000);
})()`;

async function ownedByProcess(host = hostname(), folder = newFolder()) {
  const owner = spawn(process.execPath, ["-e", ownerProgram(folder, host)]);
  onTestFinished(() => void owner.kill("SIGKILL"));
  await once(owner.stdout, "data");
  const kill = () => (owner.kill("SIGKILL"), once(owner, "exit"));
  return { folder, owner, kill, home: join(folder, fs.readdirSync(folder)[0]!) };
}

function renameLock(home: string, from: RegExp, to: string) {
  const name = fs.readdirSync(home).find((each) => each.startsWith("lock."))!;
  fs.renameSync(join(home, name), join(home, name.replace(from, to)));
}

async function expectTakeover(folder: string) {
  expect((await readStore(folder).session(ID)).owner).toBeUndefined();
  await (await fileStore(folder).open(ID)).close();
  const left = fs.readdirSync(folder, { recursive: true });
  expect(left).toEqual([expect.stringMatching(/^ME-VENUE/), expect.stringMatching(/journal$/)]);
}

describe("a file store's lock", () => {
  it("holds while its process lives, however long the folder's path, and is free once that is killed", async () => {
    const { folder, owner, kill } = await ownedByProcess(hostname(), join(newFolder(), "long".repeat(40)));
    await expect(fileStore(folder).open(ID)).rejects.toThrow(`in use by process ${owner.pid}.`);
    await kill();
    await expectTakeover(folder);
  });

  it.runIf(isLinux)("holds for a paused container, and is free once that is replaced", async () => {
    const { folder, owner, kill } = await ownedByProcess("container-1");
    owner.kill("SIGSTOP");
    await expect(fileStore(folder).open(ID)).rejects.toThrow(`in use by process ${owner.pid} on container-1.`);
    await kill();
    await expectTakeover(folder);
  });

  it("does not go by process ids, which are used again and differ between containers", async () => {
    const { folder, home, kill } = await ownedByProcess();
    renameLock(home, /^lock\.\d+/, "lock.99999999");
    await expect(fileStore(folder).open(ID)).rejects.toMatchObject({ code: "locked" });
    await kill();
    renameLock(home, /^lock\.\d+/, `lock.${process.pid}`);
    await expectTakeover(folder);
  });

  it("holds while a worker thread lives, and is free once that has ended", async () => {
    const folder = newFolder();
    const worker = new Worker(ownerProgram(folder, hostname()), { eval: true, stdout: true, execArgv: [] });
    await once(worker.stdout, "data");
    await expect(fileStore(folder).open(ID)).rejects.toMatchObject({ code: "locked" });
    await worker.terminate();
    await expectTakeover(folder);
  });

  it("goes to one of many who ask at once", async () => {
    const { folder, kill } = await ownedByProcess();
    await kill();
    const outcomes = await Promise.allSettled([1, 2, 3].map(() => fileStore(folder).open(ID)));
    const owners = outcomes.flatMap((outcome) => (outcome.status === "fulfilled" ? [outcome.value] : []));
    expect(owners).toHaveLength(1);
    await owners[0]!.close();
  });

  it("is not guessed at where another machine shares the folder", async () => {
    const { folder, home, kill } = await ownedByProcess("other-host");
    await kill();
    renameLock(home, /@[\w-]*/, "@other-machine");
    await expect(fileStore(folder).open(ID)).rejects.toThrow(
      /on other-host\. If that process has ended, delete .*lock\./,
    );
  });

  it.runIf(isLinux)("that has no socket goes by its process and that one's start time", async () => {
    const folder = newFolder();
    await (await fileStore(folder).open(ID)).close();
    const home = join(folder, fs.readdirSync(folder)[0]!);
    fs.writeFileSync(join(home, `lock.${process.pid}..abcdef.${encodeURIComponent(hostname())}`), "");
    await expect(fileStore(folder).open(ID)).rejects.toThrow(`If that process has ended, delete ${home}`);
    renameLock(home, /\.\./, ".1.");
    await expectTakeover(folder);
  });
});
