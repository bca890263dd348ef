import { unwatchFile, watchFile } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { matchesOf } from "./config.js";
import { isExpected, showFailure } from "../failure.js";

const POLL_MILLISECONDS = 100;

/** Names files that a run depends on. They need not exist, and a `*` in a name stands for any text. */
export type Follow = (paths: readonly string[]) => void;

/**
 * Runs `job`, and again whenever a file that it followed changes, until the process is ended. Polling sees what file
 * events miss: a save by rename, a folder that is replaced, a link's target, a network drive.
 */
export async function watch(job: (follow: Follow) => Promise<void>): Promise<never> {
  const watched = new Set<string>();
  const followed = new Set<string>();
  let changes = 0;
  let wake = (): void => {};
  const follow = (file: string): void => {
    followed.add(file);
    if (watched.has(file)) return;
    watched.add(file);
    watchFile(file, { interval: POLL_MILLISECONDS }, (now, before) => {
      // A file that was never there is reported once.
      if (now.ctimeMs === 0 && before.ctimeMs === 0) return;
      changes++;
      wake();
    });
  };
  for (;;) {
    let seen = changes;
    followed.clear();
    try {
      await job((paths) => paths.flatMap(filesBehind).forEach(follow));
    } catch (error) {
      if (isExpected(error) && followed.size > 0) showFailure(error);
      else {
        for (const file of watched) unwatchFile(file);
        throw error;
      }
    }
    for (const file of watched) if (!followed.has(file) && watched.delete(file)) unwatchFile(file);
    console.error("Watching for changes. Press Ctrl-C to stop.");
    if (changes === seen) await new Promise<void>((resolve) => (wake = resolve));
    // An editor or a checkout may be halfway through its writing.
    while (changes !== seen) {
      seen = changes;
      await sleep(1.5 * POLL_MILLISECONDS);
    }
  }
}

/** A new match of a pattern shows as a change of its folder. */
function filesBehind(path: string): string[] {
  return path.includes("*") ? [dirname(path), ...matchesOf(path)] : [path];
}
