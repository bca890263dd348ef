import { once } from "node:events";
import { chmodSync, lstatSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import net from "node:net";
import { dirname, join } from "node:path";
import { socketAddress } from "./protocol.js";

const MAX_REQUEST_CHARACTERS = 64 * 1024;
const REQUEST_MILLISECONDS = 10_000;

export interface ControlSocket {
  close(): Promise<void>;
}

/** Answers one line on each connection, at a Unix socket that only this user can open. */
export async function serveControl(path: string, answer: (line: string) => Promise<string>): Promise<ControlSocket> {
  await refuseIfTaken(path);
  const clients = new Set<net.Socket>();
  const server = net.createServer({ allowHalfOpen: true }, (client) => {
    clients.add(client.once("close", () => clients.delete(client)));
    serve(client, answer);
  });
  await listenPrivately(server, path);
  server.on("error", (error) => process.emitWarning(error));
  const { ino } = lstatSync(path);
  return {
    async close() {
      if (lstatSync(path, { throwIfNoEntry: false })?.ino === ino) rmSync(path);
      for (const client of clients) client.destroy();
      await once(server.close(), "close");
    },
  };
}

/** A socket that nobody answers at is what a crash leaves behind. */
async function refuseIfTaken(path: string): Promise<void> {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (stats === undefined) return;
  if (!stats.isSocket()) throw new Error(`${path} is in the way of the control socket.`);
  const probe = net.connect({ path: socketAddress(path) });
  try {
    await once(probe, "connect");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ECONNREFUSED") return;
    throw error;
  } finally {
    probe.destroy();
  }
  throw new Error(`Another process answers at ${path}. Are these sessions running already?`);
}

/** The socket is made in a closed folder and then moved, so that whatever the umask, nobody else ever reaches it. */
async function listenPrivately(server: net.Server, path: string): Promise<void> {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const closed = mkdtempSync(join(dirname(path), ".c"));
  try {
    const draft = join(closed, "s");
    await once(server.listen({ path: socketAddress(draft), exclusive: true }), "listening");
    chmodSync(draft, 0o600);
    renameSync(draft, path);
  } catch (error) {
    server.close();
    throw error;
  } finally {
    rmSync(closed, { recursive: true, force: true });
  }
}

function serve(client: net.Socket, answer: (line: string) => Promise<string>): void {
  let request = "";
  const drop = (): void => void client.destroy();
  client.setEncoding("utf8").setTimeout(REQUEST_MILLISECONDS, drop).on("error", drop).on("end", drop);
  client.on("data", function gather(text: string) {
    request += text;
    if (request.length > MAX_REQUEST_CHARACTERS) return drop();
    if (!text.includes("\n")) return;
    client.setTimeout(0).off("data", gather).off("end", drop);
    void answer(request.slice(0, request.indexOf("\n"))).then((line) => client.end(`${line}\n`), drop);
  });
}
