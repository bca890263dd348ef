import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { StoreError } from "../store.js";
import { hasOwnerEnded, holdOwnerSocket, removeOwnerSocket } from "./owner-socket.js";

// All is in a lock's name, so it is never half written:
//
//   lock.<process id>.<token of the owner's socket>@<machine>.<random>.<host>
//   lock.<process id>.<its start time>.<random>.<host>       where there is no socket, as with format 1
const LOCK_NAME = /^lock\.(\d+)\.(?:([0-9a-f]+)@([\w-]*)|(\d*))\.[0-9a-f]+\.(.*)$/;

/** What Linux calls ext4, XFS, Btrfs, ZFS, F2FS, tmpfs and overlayfs. One machine at a time has any of them. */
const LOCAL_FILE_SYSTEMS = [0xef53, 0x58465342, 0x9123683e, 0x2fc12fc1, 0xf2f52010, 0x01021994, 0x794c7630];

export interface FolderLock {
  /** `false` once somebody has deleted it. */
  isHeld(): boolean;
  release(): void;
}

interface Claim {
  readonly path: string;
  readonly pid: number;
  readonly token: string | undefined;
  readonly machine: string | undefined;
  readonly startTime: string | undefined;
  readonly host: string;
}

const ownHost = (): string => encodeURIComponent(hostname());

/**
 * Claims a session's folder. Each claimant first leaves a file of its own and then looks for others, so two cannot both
 * win, and clearing away a dead one's file can never remove a live one's.
 */
export async function lockFolder(folder: string): Promise<FolderLock> {
  const root = dirname(folder);
  const socket = await holdOwnerSocket(root);
  const proof = socket === undefined ? (statusOf(process.pid)?.startTime ?? "") : `${socket.token}@${machineOf(root)}`;
  const path = join(folder, `lock.${process.pid}.${proof}.${randomBytes(6).toString("hex")}.${ownHost()}`);
  const release = (): void => {
    try {
      fs.rmSync(path, { force: true });
    } finally {
      socket?.release();
    }
  };
  try {
    fs.writeFileSync(path, "", { flag: "wx" });
    for (const claim of claimsOn(folder)) if (claim.path !== path) await clearAway(claim, folder);
  } catch (error) {
    release();
    throw error;
  }
  return { isHeld: () => fs.existsSync(path), release };
}

/** Who has the folder, as far as can be told. It changes nothing. */
export async function holderOf(folder: string): Promise<string | undefined> {
  for (const claim of claimsOn(folder)) if ((await fateOf(claim, folder)) !== "ended") return describe(claim);
  return undefined;
}

function claimsOn(folder: string): Claim[] {
  return fs.readdirSync(folder).flatMap((name) => {
    const [, pid, token, machine, startTime, host] = LOCK_NAME.exec(name) ?? [];
    return host === undefined ? [] : [{ path: join(folder, name), pid: Number(pid), token, machine, startTime, host }];
  });
}

function describe({ pid, host }: Claim): string {
  return `process ${pid}${host === ownHost() ? "" : ` on ${host}`}`;
}

async function clearAway(claim: Claim, folder: string): Promise<void> {
  const fate = await fateOf(claim, folder);
  if (fate !== "ended") {
    const advice = fate === "unknown" ? ` If that process has ended, delete ${claim.path}.` : "";
    throw new StoreError("locked", `${folder} is in use by ${describe(claim)}.${advice}`);
  }
  if (claim.token !== undefined) removeOwnerSocket(dirname(folder), claim.token);
  fs.rmSync(claim.path, { force: true });
}

/** On a network file system, a socket that does not answer may be another machine's. */
async function fateOf(claim: Claim, folder: string): Promise<"running" | "ended" | "unknown"> {
  const isSameHost = claim.host === ownHost();
  if (claim.token === undefined) return isSameHost && !isRunning(claim.pid, claim.startTime!) ? "ended" : "unknown";
  if (!(await hasOwnerEnded(dirname(folder), claim.token))) return "running";
  return isSameHost || (claim.machine !== "" && claim.machine === machineOf(dirname(folder))) ? "ended" : "unknown";
}

/** Equal only for processes that can reach each other's sockets in this folder. Empty where that is not known. */
function machineOf(root: string): string {
  if (process.platform !== "linux") return "";
  try {
    if (LOCAL_FILE_SYSTEMS.includes(fs.statfsSync(root).type >>> 0)) return "local";
    // Containers of one machine share this.
    return fs.readFileSync("/proc/sys/kernel/random/boot_id", "latin1").trim();
  } catch {
    return "";
  }
}

function isRunning(pid: number, startTime: string): boolean {
  const status = statusOf(pid);
  // Process ids are used again, in a container at every start.
  if (status !== undefined) return status.state !== "Z" && (startTime === "" || status.startTime === startTime);
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Known only on Linux. */
function statusOf(pid: number): { state: string | undefined; startTime: string | undefined } | undefined {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return { state: fields[0], startTime: fields[19] };
  } catch {
    return undefined;
  }
}
