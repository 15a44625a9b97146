import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { codec } from "termcodec/engine";
import { expect } from "vitest";
import { chunked, exactly, folder, pushAll, run } from "./helpers.js";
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
