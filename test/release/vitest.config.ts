import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/release/install.check.ts"],
    globalSetup: "test/release/isolate.ts",
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
