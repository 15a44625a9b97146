// Decodes and re-encodes Node's own binary, in a process of its own so that the peak memory is this work's alone.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { codec } from "termcodec/engine";
import elf, { options } from "termcodec/formats/elf";
import { median, report, skip } from "./measure.js";

const SELF = fileURLToPath(import.meta.url);

function measure() {
  const [file, format] = [readFileSync(process.execPath), codec(elf, options)];
  const start = performance.now();
  const value = format.decode(file);
  const decoded = performance.now();
  const encoded = format.encode(value);
  const encode = performance.now() - decoded;
  if (!file.equals(encoded)) throw new Error("the file has changed");
  return { size: file.length, decode: decoded - start, encode, memory: 1024 * process.resourceUsage().maxRSS };
}

export function run() {
  if (process.platform !== "linux") return skip("a large ELF file", "it needs Linux");
  const runs = Array.from({ length: 5 }, () => JSON.parse(execFileSync(process.execPath, [SELF])));
  const [size, decode, encode, memory] = Object.keys(runs[0]).map((key) => median(runs.map((each) => each[key])));
  console.log(`ELF, Node's binary, ${size} bytes, once in each of ${runs.length} processes`);
  report("encode", 1000 * encode, "decode", 1000 * decode, 2);
  console.log(`peak memory of both: ${Math.round(memory / 1e6)} MB, ${(memory / size).toFixed(2)} times the file`);
}

if (process.argv[1] === SELF) console.log(JSON.stringify(measure()));
