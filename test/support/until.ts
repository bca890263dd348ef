import { setTimeout as sleep } from "node:timers/promises";

/** Only a guard against hangs. */
const TIMEOUT_MS = 240_000;

export async function until(what: string, condition: () => unknown): Promise<void> {
  for (const giveUpAt = performance.now() + TIMEOUT_MS; !(await condition()); await sleep(5)) {
    if (performance.now() > giveUpAt) throw new Error(`Waited in vain until ${what}.`);
  }
}
