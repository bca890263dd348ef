import { readFileSync } from "node:fs";

const MAX_PENDING_LOGONS = 2048;

/** Connections that have yet to say who they are. Past the cap the oldest is dropped, so a real client gets its turn. */
export class PendingLogons<Caller> {
  readonly cap: number;
  readonly #callers = new Set<Caller>();
  readonly #drop: (caller: Caller) => void;

  constructor(drop: (caller: Caller) => void, cap = defaultCap()) {
    this.cap = cap;
    this.#drop = drop;
  }

  add(caller: Caller): void {
    if (this.#callers.add(caller).size <= this.cap) return;
    const [oldest] = this.#callers;
    this.#callers.delete(oldest!);
    this.#drop(oldest!);
  }

  /** It has logged on, or gone. */
  delete(caller: Caller): void {
    this.#callers.delete(caller);
  }
}

/** Strangers get at most a quarter of the process's descriptors, where the system says how many there are. */
function defaultCap(): number {
  try {
    const [, descriptors] = /^Max open files +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))!;
    return Math.min(MAX_PENDING_LOGONS, Math.floor(Number(descriptors) / 4));
  } catch {
    return MAX_PENDING_LOGONS;
  }
}
