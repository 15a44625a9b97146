import { deepStrictEqual, strictEqual } from "node:assert";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { decode, encode, view } from "termcodec";
import { pin, report, scratch, skip, time } from "./measure.js";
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

const children = [];

/** A task that gives a C peer's µs for all entries; none if the peer cannot be built. */
function inC(name, flags, sum) {
  const program = join(scratch, name);
  const source = fileURLToPath(new URL("peers/lookups.c", import.meta.url));
  if (spawnSync("cc", ["-O2", "-o", program, source, ...flags]).status !== 0) {
    skip(name, "it needs a C compiler and the library's development package");
    return {};
  }
  // One process for all rounds: each fork would make our next task pay for faulting its heap back in.
  const child = spawn(program, paths);
  children.push(child);
  const task = async () => {
    child.stdin.write("\n");
    const [line] = await once(child.stdout, "data");
    const [nanoseconds, theirSum] = String(line).split(" ").map(Number);
    strictEqual(theirSum, sum);
    return (nanoseconds * paths.length) / 1000;
  };
  return { [name]: task };
}

export async function run() {
  if (paths.length === 0) return skip("terminfo", "there is no system database");
  const unpin = pin();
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
  const sum = files.reduce((total, bytes) => total + lookUp(bytes), 0);
  const selfTimed = {
    ...inC("libtinfo", ["-ltinfo"], sum),
    ...inC("unibilium", ["-DUNIBILIUM", "-lunibilium"], sum),
  };
  const tasks = {
    decode: over(files, decode),
    binaryParser: over(files, binaryParser.decode),
    restructure: over(files, restructure.decode),
    encode: over(entries, encode),
    restructureEncode: over(entries, restructure.encode),
    view: over(files, lookUp),
  };
  const times = await time(tasks, { selfTimed, milliseconds: 60 });
  for (const child of children) child.stdin.end();
  unpin();
  const each = (name) => times[name] / files.length;
  console.log(`terminfo: ${files.length} entries, time for each`);
  report("decode", each("decode"), "binary-parser", each("binaryParser"), 1);
  report("decode", each("decode"), "restructure", each("restructure"), 1);
  report("encode", each("encode"), "restructure", each("restructureEncode"), 0.25);
  if (times.libtinfo) report("view and three lookups", each("view"), "libtinfo", each("libtinfo"), 1.5);
  if (times.unibilium) report("view and three lookups", each("view"), "unibilium", each("unibilium"));
}
