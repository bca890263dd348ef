import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL(".", import.meta.url));

/** Tests that use a subprocess, `tsc`, the corpus, a browser, PostgreSQL or real waiting. */
const SLOW = "test/**/*.slow.test.ts";

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^venuec\/(runtime|session|operations|orders|testing)$/, replacement: `${root}src/$1.ts` },
      { find: /^venuec\/generator$/, replacement: `${root}generator/index.ts` },
      { find: /^venuec\/venues\/(.+)$/, replacement: `${root}generated/$1/index.ts` },
    ],
  },
  test: {
    projects: [
      // Loading the venues is most of a quick test's time, so these files share their modules.
      { extends: true, test: { name: "fast", include: ["test/**/*.test.ts"], exclude: [SLOW], isolate: false } },
      // A project does not inherit the mode, by which `npm run soak` asks for the long form.
      { extends: true, test: { name: "slow", include: [SLOW], env: { MODE: mode } } },
    ],
    // By default vitest keeps a core for itself, which on a small machine is half of them.
    maxWorkers: availableParallelism(),
    // Only a guard against hangs: several tests run a compiler, and none measures time.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
}));
