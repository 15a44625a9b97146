// A production bundle of each entry point must still work, whatever the minifier has done to it.

import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import webpack from "webpack";
import { folder, ROOT, run } from "../support/helpers.js";

const FORMATS = readdirSync(join(ROOT, "src/formats")).filter(
  (name) => name !== "terminfo" && !/[.]|-db/.test(name),
);
const ENGINE = 'import { codec, struct, u8 } from "termcodec/engine";';

/** For each entry point: a program that prints "true". */
const PROGRAMS = {
  ".": 'import { basicTerminal, decode, encode } from "termcodec"; console.log(decode(encode(basicTerminal)).numbers.cols === 80);',
  "./node": `import { load } from "termcodec/node"; import { basicTerminal } from "termcodec";
    console.log(load("absent", { fallback: [basicTerminal] }).numbers.cols === 80);`,
  "./terminal": `import { Terminal } from "termcodec/terminal"; import { basicTerminal } from "termcodec";
    console.log(new Terminal(basicTerminal).keyReader().push(Uint8Array.of(27, 91, 65))[0].name === "up");`,
  "./engine": `${ENGINE} console.log([false, true].every((compile) => codec(struct({ a: u8 }), { compile }).decode(Uint8Array.of(7)).a === 7));`,
  "./fuzz": 'import { verdictOf } from "termcodec/fuzz"; console.log(verdictOf(Uint8Array.of(1)) === "damaged");',
  "./restructure": `${ENGINE} import { toRestructure } from "termcodec/restructure";
    console.log(toRestructure(struct({ a: u8 })).fromBuffer(Uint8Array.of(7)).a === 7);`,
  "./binary-parser": `${ENGINE} import { toBinaryParser } from "termcodec/binary-parser";
    console.log(toBinaryParser(struct({ a: u8 })).parse(Uint8Array.of(7)).a === 7);`,
  "./formats/*": `${ENGINE} ${FORMATS.map((name, i) => `import * as f${i} from "termcodec/formats/${name}";`).join("")}
    console.log([${FORMATS.map((_, i) => `f${i}`)}].every((each) => codec(each.default, each.options).trace(Uint8Array.of(0xc1)).error.code));`,
};

test("each entry point has a program", () => {
  const entryPoints = Object.keys(JSON.parse(readFileSync(join(ROOT, "package.json"))).exports);
  expect([Object.keys(PROGRAMS), FORMATS.length]).toEqual([
    entryPoints.filter((name) => !/json$|examples/.test(name)),
    12,
  ]);
});

test.each(Object.keys(PROGRAMS))("webpack's production bundle of %s runs", async (name) => {
  const cwd = folder({ "main.mjs": PROGRAMS[name] });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/termcodec"));
  const target = name === "./node" ? "node" : "web";
  const stats = await promisify(webpack)({
    mode: "production",
    context: cwd,
    entry: "./main.mjs",
    target,
    output: { path: cwd },
    performance: false,
  });
  expect(stats.toJson({ all: false, errors: true, warnings: true })).toMatchObject({ errors: [], warnings: [] });
  expect(run(process.execPath, ["main.js"], { cwd })).toMatchObject({ status: 0, stdout: "true\n" });
});
