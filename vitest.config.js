import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const SOURCES = {
  termcodec: "index",
  "#deflate": "formats/zip/zlib",
  "termcodec/node": "database/index",
  "termcodec/terminal": "formats/terminfo/terminal/index",
  "termcodec/engine": "engine/index",
  "termcodec/fuzz": "fuzz/index",
  "termcodec/restructure": "interop/restructure",
  "termcodec/binary-parser": "interop/binary-parser",
};

/** These replace a module, so they need modules of their own. */
const MOCKING = ["test/database/write.test.js"];

const configuration = (isEveryday) => ({
  resolve: {
    alias: Object.entries(SOURCES).map(([name, path]) => ({
      find: new RegExp(`^${name}$`),
      replacement: fileURLToPath(new URL(`src/${path}.ts`, import.meta.url)),
    })),
  },
  test: {
    env: { RUNS: process.env.RUNS ?? (isEveryday ? "30" : "200") },
    projects: [
      // Loading the sources again for each file would take longer than most files' tests.
      {
        extends: true,
        test: {
          name: "shared",
          include: ["test/**/*.test.js"],
          exclude: [...(isEveryday ? ["test/**/*.slow.test.js"] : []), ...MOCKING],
          isolate: false,
        },
      },
      { extends: true, test: { name: "mocking", include: MOCKING } },
    ],
    maxWorkers: "100%",
    setupFiles: ["test/support/setup.js"],
    // The default reporter does not show why a test was skipped.
    reporters: ["default", "./test/support/skip-reporter.js"],
    testTimeout: Number(process.env.RUNS ?? 0) > 0 ? 0 : 300_000,
    hookTimeout: 300_000,
  },
});

export default defineConfig(({ mode }) => configuration(mode === "everyday"));
