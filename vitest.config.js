import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const SOURCES = {
  termcodec: "index",
  "termcodec/node": "database/index",
  "termcodec/engine": "engine/index",
  "termcodec/fuzz": "fuzz/index",
  "termcodec/restructure": "interop/restructure",
  "termcodec/binary-parser": "interop/binary-parser",
};

export default defineConfig({
  resolve: {
    alias: Object.entries(SOURCES).map(([name, path]) => ({
      find: new RegExp(`^${name}$`),
      replacement: fileURLToPath(new URL(`src/${path}.ts`, import.meta.url)),
    })),
  },
  test: {
    include: ["test/**/*.test.js"],
    setupFiles: ["test/support/setup.js"],
    // The default reporter does not show why a test was skipped.
    reporters: ["default", "./test/support/skip-reporter.js"],
    testTimeout: Number(process.env.RUNS ?? 0) > 0 ? 0 : 300_000,
    hookTimeout: 300_000,
  },
});
