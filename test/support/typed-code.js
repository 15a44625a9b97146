import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { folder, ROOT, run } from "./helpers.js";

const PRELUDE = `import { deepStrictEqual } from "node:assert";
const same = (actual: unknown, expected: unknown): void => { deepStrictEqual(actual, expected); console.log("ok"); };`;

/** Compiles TypeScript as a user of the package would, and runs it. Each line that ends in `// => value` is checked. */
export function expectToRun(source) {
  const code = source.replace(/^(.+); \/\/ => (.+)$/gm, "same($1, $2);");
  const cwd = folder({ "page.mts": `${PRELUDE}\n${code}` });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/termcodec"));
  for (const name of ["fast-check", "@types"])
    symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name));

  const tsc = [
    join(ROOT, "node_modules/typescript/bin/tsc"),
    ..."--strict --module nodenext --types node page.mts".split(" "),
  ];
  expect(run(process.execPath, tsc, { cwd })).toMatchObject({ status: 0, stdout: "" });
  expect(run(process.execPath, ["page.mjs"], { cwd })).toEqual({
    status: 0,
    stdout: "ok\n".repeat(code.match(/^same\(/gm).length),
    stderr: "",
  });
}
