import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL(".", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^venuec\/(runtime|session|operations|orders|testing)$/, replacement: `${root}src/$1.ts` },
      { find: /^venuec\/generator$/, replacement: `${root}generator/index.ts` },
      { find: /^venuec\/venues\/(.+)$/, replacement: `${root}generated/$1/index.ts` },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    // Only a guard against hangs: several tests run a compiler, and none measures time.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
