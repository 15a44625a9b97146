/** Checks the options of a codec, and fills in their defaults. */

import { CodecError, describe } from "../base/error.ts";
import { checkedOptions } from "../base/options.ts";
import type { ChunkOptions, CodecOptions } from "./api.ts";
import type { Limits } from "./io/limits.ts";

function amount(name: string, value: number | undefined, otherwise: number): number {
  if (value === undefined) return otherwise;
  if (value >= 1 && (Number.isInteger(value) || value === Number.POSITIVE_INFINITY)) {
    return Math.min(value, 2 ** 52);
  }
  throw new CodecError("bad-argument", `expected a whole number above 0, found ${describe(value)}`, { path: name });
}

export function limitsOf(options: CodecOptions): Limits {
  return {
    maxBytes: amount("maxBytes", options.maxBytes, 64 << 20),
    maxItems: amount("maxItems", options.maxItems, 4 << 20),
    maxDepth: amount("maxDepth", options.maxDepth, 100),
    maxObjects: amount("maxObjects", options.maxObjects, 500_000),
  };
}

export function codecOptions<T extends CodecOptions>(
  options: T | undefined,
  ...others: (keyof T & string)[]
): Partial<T> {
  const limits = ["maxBytes", "maxItems", "maxDepth", "maxObjects"] as const;
  return checkedOptions(options, [...limits, "compile", "copy", "strictKeys", "functions", ...others]);
}

export function chunkSizeOf(options: ChunkOptions | undefined): number {
  return amount("chunkSize", checkedOptions(options, ["chunkSize"]).chunkSize, 65536);
}
