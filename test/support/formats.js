import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { codec, fromJson } from "termcodec/engine";
import { expect } from "vitest";
import { pick, seeded } from "../../src/fuzz/random.ts";
import { chunked, exactly, folder, outcome, pushAll, run } from "./helpers.js";
import { filesUnder, need, tool } from "./outside.js";

export const codecFor = (example) => codec(example.default, { ...example.options, strictKeys: true });

/** Decodes a file, having checked that it re-encodes exactly and streams to the same value. */
export function decodeExactly(format, file) {
  const bytes = typeof file === "string" ? readFileSync(file) : file;
  const name = typeof file === "string" ? file : "the bytes";
  const value = format.decode(bytes);
  expect(Buffer.compare(format.encode(value), bytes), name).toBe(0);
  expect(exactly(pushAll(format.decoder(), chunked(bytes, [1, 509, 4096]))) === exactly(value), name).toBe(true);
  return value;
}

export function installed(context, root, pattern, debianPackage) {
  const paths = filesUnder(root).filter((path) => pattern.test(path));
  need(context, paths.length > 0, debianPackage);
  return paths;
}

/** Those that there are: the samples are not part of the project. */
export function samples(pattern) {
  if (!process.env.TERMCODEC_SAMPLES) return [];
  const root = join(process.env.TERMCODEC_SAMPLES, "formats");
  return readdirSync(root)
    .filter((name) => pattern.test(name))
    .map((name) => join(root, name));
}

export const saved = (name, bytes) => join(folder({ [name]: bytes }), name);

/** What a format's own tool prints. It must succeed, and warn of nothing unless `noisy`. */
export function judge(context, name, args, { noisy = false, ...options } = {}) {
  const { status, stdout, stderr } = run(tool(context, name), args, options);
  expect([status, noisy ? "" : stderr]).toEqual([0, ""]);
  return stdout;
}

/** The samples of files that other programs write every day, if there are any. */
export function ordinary(pattern) {
  const root = join(process.env.TERMCODEC_SAMPLES ?? "", "ordinary");
  return process.env.TERMCODEC_SAMPLES ? filesUnder(root).filter((path) => pattern.test(path)) : [];
}

/**
 * Makes each edit to each file, with seeded choices, through JSON as the command would. An edit returns false if it
 * does not apply. `accepts` must find the edit in the result, unless that is refused. Returns what became of each edit.
 */
export function tryEdits(format, files, edits, accepts, rounds = 2) {
  const random = seeded(Number(process.env.SEED ?? 1));
  const outcomes = Object.fromEntries(Object.keys(edits).map((name) => [name, new Set()]));
  for (const file of files) {
    const json = exactly(decodeExactly(format, file));
    for (const [name, edit] of Array(rounds).fill(Object.entries(edits)).flat()) {
      const value = fromJson(JSON.parse(json));
      if (edit(value, (list) => pick(random, list)) === false) continue;
      const { value: bytes, error } = outcome(() => format.encode(value));
      outcomes[name].add(error ? `refused at ${error.path.replace(/\[\d+]/g, "[]")}` : "sound");
      try {
        if (bytes) accepts(bytes, value);
      } catch (failure) {
        throw new Error(`${name}, in ${typeof file === "string" ? file : "a made file"}`, { cause: failure });
      }
    }
  }
  return Object.fromEntries(Object.entries(outcomes).map(([name, each]) => [name, [...each].sort().join(", or ")]));
}

/** Takes an item out of a list, unless it is the only one. */
export const remove = (list, item) => list.length > 1 && list.splice(list.indexOf(item), 1).length > 0;
