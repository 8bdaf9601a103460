import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [
    {
      name: "lua-as-text",
      transform: (source, id) =>
        id.endsWith(".lua") ? `export default ${JSON.stringify(source)};` : undefined,
    },
  ],
  test: {
    include: ["{shared,gateway,admin,cli,test}/**/*.test.ts"],
    globalSetup: ["test/harness/global-setup.ts"],
    // Suites start real servers, and share the cores with them.
    maxWorkers: Math.max(2, Math.floor(availableParallelism() / 2)),
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 20_000, interval: 50 } },
  },
});
