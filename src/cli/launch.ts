#!/usr/bin/env node
/**
 * Starts the bundle of main.ts. Compiling it takes longer than running `get`, so the build leaves V8's
 * bytecode beside it. Any other Node finds none of its own, and compiles as usual.
 */

import { existsSync, readFileSync } from "node:fs";
import { Script } from "node:vm";

export const bytecodePath = `${__dirname}/main.${process.version}-${process.platform}-${process.arch}.bin`;

const filename = `${__dirname}/main.cjs`;
const cachedData = existsSync(bytecodePath) ? readFileSync(bytecodePath) : undefined;
export const script = new Script(`(require) => {${readFileSync(filename, "utf8")}\n}`, { filename, cachedData });

script.runInThisContext()(require);
