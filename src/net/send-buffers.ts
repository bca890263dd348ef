import { readFileSync } from "node:fs";
import type { Socket } from "node:net";

/** The table lists every socket of the host, so one reading serves all who ask for this long. */
const FRESH_MILLISECONDS = 1000;
const ROW = /^ *\d+: \w+:(\w{4}) \w+:(\w{4}) 01 (\w{8}):/gm;

let table = { readAt: -Infinity, bytes: new Map<string, number>() };

/**
 * What the system holds for a socket and the peer has not taken; 0 where it does not say, as anywhere but on Linux. It
 * wakes a writer only when a third of its megabytes have gone, so without this a slow reader would look like none.
 */
export function bytesInSendBuffer({ localPort, remotePort }: Socket): number {
  if (performance.now() - table.readAt > FRESH_MILLISECONDS) {
    const rows = ["tcp", "tcp6"].flatMap((name) => [...textOf(`/proc/self/net/${name}`).matchAll(ROW)]);
    const bytes = new Map(rows.map(([, local, remote, queued]) => [`${hex(local)}:${hex(remote)}`, hex(queued)]));
    table = { readAt: performance.now(), bytes };
  }
  return table.bytes.get(`${localPort}:${remotePort}`) ?? 0;
}

function hex(digits: string | undefined): number {
  return Number.parseInt(digits!, 16);
}

function textOf(path: string): string {
  try {
    return readFileSync(path, "latin1");
  } catch {
    return "";
  }
}
