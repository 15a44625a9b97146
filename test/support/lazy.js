// Lazy parts: where to put them, the kinds of input, and reading every handle.

import { lazy } from "termcodec/engine";
import { inTurn } from "../../src/engine/interpret/lazy/hold.ts";
import { childrenOf } from "../../src/engine/language/descriptors.ts";
import { oneIn } from "../../src/fuzz/random.ts";
import { chunked } from "./helpers.js";

/** The schema with `lazy` on about one node in `rarity`. */
export function withLazyParts(random, node, rarity) {
  const children = childrenOf(node);
  const copied = (data) => {
    if (children.includes(data)) return withLazyParts(random, data, rarity);
    if (Array.isArray(data)) return data.map(copied);
    return data?.type && !data.kind ? { ...data, type: copied(data.type) } : data;
  };
  const copy = Object.fromEntries(Object.entries(node).map(([key, part]) => [key, copied(part)]));
  return oneIn(random, rarity) ? lazy(copy) : copy;
}

/** An input that can seek, and that gives at most `most` bytes at a time. `reads` lists what was asked for. */
export function seekable(bytes, most = Number.POSITIVE_INFINITY) {
  const reads = [];
  async function read(offset, length) {
    reads.push([offset, length]);
    return bytes.subarray(offset, offset + Math.min(length, most));
  }
  return { size: bytes.length, read, reads };
}

/** Chunks that note how many of them were asked for, and whether they were released. */
export function watchedChunks(chunks) {
  const state = { taken: 0, isReleased: false };
  async function* all() {
    try {
      for (const chunk of chunks) {
        state.taken++;
        yield chunk;
      }
    } finally {
      state.isReleased = true;
    }
  }
  return Object.assign(state, { [Symbol.asyncIterator]: all });
}

export const SOURCES = {
  bytes: (bytes) => bytes,
  "short reads": (bytes) => seekable(bytes, 3),
  Blob: (bytes) => new Blob([bytes]),
  "single bytes": (bytes) => watchedChunks(chunked(bytes, [1])),
  chunks: (bytes) => watchedChunks(chunked(bytes, [7, 2, 4000])),
};

export const isHandle = (value) => typeof value?.read === "function";

/** A value with every handle read, in order. `loops` says whether to loop over the next one that allows it. */
export async function resolved(value, loops = () => true) {
  if (isHandle(value)) {
    if (!value[Symbol.asyncIterator] || !loops()) return resolved(await value.read(), loops);
    const items = [];
    for await (const item of value) items.push(await resolved(item, loops));
    return "at" in value ? items : new Uint8Array(Buffer.concat(items));
  }
  return mapParts(value, (part) => resolved(part, loops));
}

/** A copy of a list or a struct, with each part changed in turn. */
export async function mapParts(value, change) {
  if (!Array.isArray(value) && value?.constructor !== Object && !Object.hasOwn(Object(value), "constructor"))
    return value;
  const changed = new Map();
  for (const [key, part] of Array.isArray(value) ? value.entries() : inTurn(value))
    changed.set(key, await change(part));
  if (Array.isArray(value)) return [...changed.values()];
  // A lazy part that turns out to be absent has had a handle all the same.
  const keys = Object.keys(value).filter((key) => changed.get(key) !== undefined);
  return Object.fromEntries(keys.map((key) => [key, changed.get(key)]));
}
