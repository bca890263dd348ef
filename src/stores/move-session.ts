import { randomUUID } from "node:crypto";
import type { FileJournal } from "./file/file-journal.js";
import { type MoveNote, beginMove, finishMove, readMoveNote } from "./file/move-note.js";
import { openJournal, sessionFolder } from "./file/session-folders.js";
import type { PostgresSessions } from "./postgres/postgres-sessions.js";
import type { Grant, Position, SessionRow, Tables } from "./postgres/tables.js";
import {
  type Batch,
  NEW_SESSION,
  type SequenceState,
  type SessionId,
  StoreError,
  type StoredMessage,
} from "./store.js";
import { packedSize } from "./stored-messages.js";

const BATCH_BYTES = 1024 * 1024;

export interface Move {
  /** In the database. */
  readonly state: SequenceState;
  /** None where an earlier run had moved them. */
  readonly messages: number;
}

/**
 * Moves a stopped session from files to PostgreSQL. The files are barred before the database commits, so wherever this is
 * cut short the session opens from one store at most, and another run finishes the move.
 */
export async function moveSession(folder: string, id: SessionId, database: PostgresSessions): Promise<Move> {
  const home = sessionFolder(folder, id);
  const source = await openJournal(home, id, true);
  try {
    const note = readMoveNote(home);
    const move = await database.transaction(async (tables) => {
      const [found] = await tables.list(id);
      if (note !== undefined && found !== undefined && isOutcomeOf(note, found, database.address)) {
        return { state: found.position.state, messages: 0 };
      }
      if (note !== undefined && (!note.isUnderWay || note.destination !== database.address)) {
        throw new StoreError("moved", `The session has been moved to ${note.destination}. Nothing was changed.`);
      }
      const moveId = note?.moveId ?? randomUUID();
      const messages = await adopt(tables, id, source, moveId);
      await beginMove(home, database.address, moveId);
      return { state: source.state, messages };
    });
    if (note?.isUnderWay !== false) await finishMove(home);
    return move;
  } finally {
    await source.close();
  }
}

/** A note of format 1 has no id. */
function isOutcomeOf({ moveId, destination }: MoveNote, found: SessionRow, address: string): boolean {
  return moveId === undefined ? destination === address && found.position.lastCommit > 0 : moveId === found.moveId;
}

/** Gives the number of messages copied. */
async function adopt(tables: Tables, id: SessionId, source: FileJournal, moveId: string): Promise<number> {
  await tables.register(id);
  const won = await tables.claim(id, randomUUID());
  if (won === undefined) throw await tables.inUse(id);
  const { grant, position } = won;
  const keys = Object.keys(NEW_SESSION) as (keyof SequenceState)[];
  if (position.lastCommit > 0 && keys.some((key) => position.state[key] !== source.state[key])) {
    const numbers = `next outbound ${position.state.nextOutbound}, next inbound ${position.state.nextInbound}`;
    throw new StoreError("locked", `The database already has this session, with ${numbers}. Nothing was changed.`);
  }
  const count = position.lastCommit > 0 ? 0 : await copy(source, tables, grant, position);
  await tables.noteMove(grant, moveId);
  await tables.release(grant);
  return count;
}

async function copy(source: FileJournal, tables: Tables, grant: Grant, start: Position): Promise<number> {
  let [position, count] = [start, 0];
  for await (const batch of batchesOf(source)) {
    position = (await tables.commit(grant, position, position.lastAttempt + 1, batch))!;
    count += batch.messages.length;
  }
  return count;
}

/** The journal's commits, joined where that changes nothing. Messages that a reset carried over keep a series of their own. */
async function* batchesOf(source: FileJournal): AsyncGenerator<Batch> {
  let open = { archive: false, messages: [] as StoredMessage[], state: NEW_SESSION };
  let [size, wasCarried, wasSetBack] = [0, false, false];
  for await (const { messages, state, isCarried = false } of source.entries()) {
    const archive = wasCarried && !isCarried;
    if (archive || wasSetBack || size >= BATCH_BYTES) {
      yield open;
      [open, size] = [{ archive, messages: [], state: open.state }, 0];
    }
    for (const message of messages) open.messages.push(message);
    size += packedSize(messages);
    [wasCarried, wasSetBack, open.state] = [isCarried, state.nextOutbound < open.state.nextOutbound, state];
  }
  yield open;
}
