import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, run } from "../support/helpers.js";

test("schemas' types are inferred as inference.ts says", () => {
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  expect(run(process.execPath, [tsc, "-p", join(ROOT, "test/types")])).toMatchObject({ status: 0, stdout: "" });
});
