import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import { join } from "node:path";

// Whoever holds locks in a store listens on a local socket in its folder. The system closes that when the process or the
// thread ends, however it ends, and keeps it open while that is merely paused. Process ids and host names play no part.

export interface OwnerSocket {
  readonly token: string;
  release(): void;
}

interface Shared {
  readonly token: string;
  readonly server: Promise<net.Server | undefined>;
  users: number;
}

/** One for each store, however many sessions are open in it. */
const sockets = new Map<string, Shared>();

const nameOf = (token: string): string => `owner.${token}`;

/** `undefined` where the file system takes no sockets. */
export async function holdOwnerSocket(root: string): Promise<OwnerSocket | undefined> {
  const shared = await sharedSocket(root);
  const server = await shared.server;
  const release = (): void => {
    if (--shared.users > 0) return;
    if (sockets.get(root) === shared) sockets.delete(root);
    server?.close();
    removeOwnerSocket(root, shared.token);
  };
  if (server !== undefined) return { token: shared.token, release };
  release();
  return undefined;
}

/** Counts the caller as a user. A socket that somebody has deleted would prove nothing, so it is not used again. */
async function sharedSocket(root: string): Promise<Shared> {
  const known = sockets.get(root);
  const isDeleted = (token: string): boolean =>
    process.platform !== "win32" && !fs.existsSync(join(root, nameOf(token)));
  if (known === undefined || isDeleted(known.token)) {
    const token = randomBytes(8).toString("hex");
    sockets.set(root, { token, server: listen(root, token), users: 0 });
  }
  const shared = sockets.get(root)!;
  shared.users++;
  return shared;
}

async function listen(root: string, token: string): Promise<net.Server | undefined> {
  const server = net.createServer((socket) => socket.destroy()).unref();
  try {
    // Without `exclusive`, a cluster's primary would hold the socket for its worker.
    await withAddress(root, token, (path) =>
      once(server.listen({ path, exclusive: true, writableAll: true }), "listening"),
    );
    return server.on("error", () => {});
  } catch {
    return undefined;
  }
}

/** Only the system's word that nothing listens counts as an end. */
export async function hasOwnerEnded(root: string, token: string): Promise<boolean> {
  try {
    await withAddress(root, token, async (path) => {
      const socket = net.connect(path);
      await once(socket, "connect").finally(() => socket.on("error", () => {}).destroy());
    });
    return false;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return !fs.existsSync(join(root, nameOf(token)));
    return code === "ECONNREFUSED" || code === "ENOTSOCK";
  }
}

export function removeOwnerSocket(root: string, token: string): void {
  fs.rmSync(join(root, nameOf(token)), { force: true });
}

/** A socket's path has room for only about a hundred bytes, so the folder is reached by a short one. */
async function withAddress(root: string, token: string, use: (path: string) => Promise<unknown>): Promise<void> {
  if (process.platform === "win32") return void (await use(`\\\\.\\pipe\\venuec-${token}`));
  if (process.platform === "linux") {
    const descriptor = fs.openSync(root, "r");
    await use(`/proc/self/fd/${descriptor}/${nameOf(token)}`).finally(() => fs.closeSync(descriptor));
  } else {
    const link = `/tmp/venuec-${randomBytes(8).toString("hex")}`;
    fs.symlinkSync(root, link);
    await use(join(link, nameOf(token))).finally(() => fs.unlinkSync(link));
  }
}
