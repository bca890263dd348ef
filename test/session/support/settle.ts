import { setImmediate as nextTurn } from "node:timers/promises";

/** Lets every promise that can settle do so. */
export const settle = (): Promise<void> => nextTurn();
