import { deepStrictEqual, strictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { decode, encode, view } from "termcodec";
import { report, scratch, skip, time } from "./measure.js";
import * as binaryParser from "./peers/binary-parser.js";
import * as restructure from "./peers/restructure.js";

export const paths = ["/lib/terminfo", "/usr/share/terminfo"]
  .filter((root) => existsSync(root))
  .flatMap((root) => readdirSync(root, { recursive: true, withFileTypes: true }))
  .filter((file) => file.isFile() && file.name !== "README")
  .map((file) => join(file.parentPath ?? file.path, file.name));

function lookUp(bytes) {
  const entry = view(bytes);
  return Number(entry.flag("am")) + (entry.number("colors") ?? 0) + (entry.string("cup")?.length ?? 0);
}

/** A C peer's µs an entry; undefined if it cannot be built. */
function timeInC(name, flags, sum) {
  const program = join(scratch, name);
  const source = fileURLToPath(new URL("peers/lookups.c", import.meta.url));
  if (spawnSync("cc", ["-O2", "-o", program, source, ...flags]).status !== 0) {
    return skip(name, "it needs a C compiler and the library's development package");
  }
  const [nanoseconds, theirSum] = spawnSync(program, paths, { encoding: "utf8" }).stdout.split(" ").map(Number);
  strictEqual(theirSum, sum);
  return nanoseconds / 1000;
}

export async function run() {
  if (paths.length === 0) return skip("terminfo", "there is no system database");
  const files = paths.map((path) => readFileSync(path));
  const entries = files.map((bytes) => decode(bytes));
  for (const [i, bytes] of files.entries()) {
    const { layout: _layout, ...plain } = entries[i];
    deepStrictEqual(binaryParser.decode(bytes), plain);
    deepStrictEqual(restructure.decode(bytes), plain);
    deepStrictEqual(Buffer.from(encode(entries[i])), bytes);
    deepStrictEqual(Buffer.from(restructure.encode(entries[i])), bytes);
  }

  const over = (inputs, work) => () => {
    let last;
    for (const input of inputs) last = work(input);
    return last;
  };
  const times = await time({
    decode: over(files, decode),
    binaryParser: over(files, binaryParser.decode),
    restructure: over(files, restructure.decode),
    encode: over(entries, encode),
    restructureEncode: over(entries, restructure.encode),
    view: over(files, lookUp),
  });
  const each = (name) => times[name] / files.length;
  console.log(`terminfo: ${files.length} entries, time for each`);
  report("decode", each("decode"), "binary-parser", each("binaryParser"), 1);
  report("decode", each("decode"), "restructure", each("restructure"), 1);
  report("encode", each("encode"), "restructure", each("restructureEncode"), 0.25);

  const sum = files.reduce((total, bytes) => total + lookUp(bytes), 0);
  const libtinfo = timeInC("libtinfo", ["-ltinfo"], sum);
  if (libtinfo) report("view and three lookups", each("view"), "libtinfo", libtinfo, 1.5);
  const unibilium = timeInC("unibilium", ["-DUNIBILIUM", "-lunibilium"], sum);
  if (unibilium) report("view and three lookups", each("view"), "unibilium", unibilium);
}
