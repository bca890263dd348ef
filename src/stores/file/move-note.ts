import fs from "node:fs";
import { join } from "node:path";
import { StoreError } from "../store.js";
import { syncFolder, syncPath } from "./durable-files.js";

/** Beside a journal whose numbers are out of date, or may be, because it has been copied to another store. */
const MOVED = "moved";
const MOVING = "moving";

const NOTE = /^Moved to (.*)\. Delete this file only if the session has never run there\.\n(?:(\S+)\n)?$/;

export interface MoveNote {
  /** The other store may not have committed its copy yet. */
  readonly isUnderWay: boolean;
  readonly destination: string;
  /** The other store keeps this with its copy. */
  readonly moveId: string | undefined;
}

export function refuseIfMoved(home: string): void {
  const [moved, moving] = [join(home, MOVED), join(home, MOVING)];
  if (fs.existsSync(moved)) throw new StoreError("moved", `The session has been moved to another store; see ${moved}.`);
  if (!fs.existsSync(moving)) return;
  throw new StoreError("moved", `A move to another store was cut short; see ${moving}. Run venuec move-store again.`);
}

export function readMoveNote(home: string): MoveNote | undefined {
  const name = [MOVED, MOVING].find((each) => fs.existsSync(join(home, each)));
  if (name === undefined) return undefined;
  const [, destination = "another store", moveId] = NOTE.exec(fs.readFileSync(join(home, name), "utf8")) ?? [];
  return { isUnderWay: name === MOVING, destination, moveId };
}

/** Bars the session from being opened here. The caller holds its lock. */
export async function beginMove(home: string, destination: string, moveId: string): Promise<void> {
  const draft = join(home, `${MOVING}.new`);
  fs.writeFileSync(
    draft,
    `Moved to ${destination}. Delete this file only if the session has never run there.\n${moveId}\n`,
  );
  await syncPath(draft);
  fs.renameSync(draft, join(home, MOVING));
  await syncFolder(home);
}

export async function finishMove(home: string): Promise<void> {
  fs.renameSync(join(home, MOVING), join(home, MOVED));
  await syncFolder(home);
}
