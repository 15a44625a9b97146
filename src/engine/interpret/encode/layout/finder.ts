/** Finds many patterns in one text, in about the time that it takes to read them all. */

import { matches } from "../../../../base/binary.ts";

const MULTIPLIER = 0x01000193;
const FILTER_BITS = 20;

/** The index of the first of some sorted numbers that is at least `least`. */
export function firstFrom(sorted: readonly number[], least: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

function hashOf(bytes: Uint8Array, from: number, size: number): number {
  let hash = 0;
  for (let at = from; at < from + size; at++) hash = (Math.imul(hash, MULTIPLIER) + bytes[at]) | 0;
  return hash;
}

const slotOf = (hash: number): number => Math.imul(hash, 0x9e3779b1) >>> (32 - FILTER_BITS);

/** A pattern is known by a window at each end. They cover it, and their few sizes need few passes over the text. */
const windowOf = ({ length }: Uint8Array): number => 2 ** (31 - Math.clz32(length));
const endsOf = (pattern: Uint8Array): number[] => [0, pattern.length - windowOf(pattern)];

export class Finder {
  private readonly text: Uint8Array;
  private readonly patterns: readonly Uint8Array[];
  /** For each size of window: where the text has each hash that some pattern starts or ends with. */
  private readonly indexes = new Map<number, Map<number, number[]>>();
  /** Most patterns are found near the last one, so an index is made only once plain scanning has cost this much. */
  private budget: number;

  constructor(text: Uint8Array, patterns: readonly Uint8Array[]) {
    this.text = text;
    this.patterns = patterns;
    this.budget = text.length;
  }

  /** The first place from `from` to `last` that `suits` and that has the pattern, or -1. */
  find(pattern: Uint8Array, from: number, last: number, suits: (at: number) => boolean): number {
    const { text } = this;
    let at = from;
    for (; at <= last && (this.budget > 0 || pattern.length === 0); at++) {
      let same = 0;
      while (same < pattern.length && text[at + same] === pattern[same]) same++;
      if (same === pattern.length && suits(at)) return at;
      this.budget -= same + 1;
    }
    if (at > last) return -1;
    const size = windowOf(pattern);
    const [[skip, places]] = endsOf(pattern)
      .map((end) => [end, this.indexFor(size).get(hashOf(pattern, end, size)) as number[]] as const)
      .sort((a, b) => a[1].length - b[1].length);
    for (let i = firstFrom(places, at + skip); places[i] - skip <= last; i++)
      if (matches(text, places[i] - skip, pattern) && suits(places[i] - skip)) return places[i] - skip;
    return -1;
  }

  private indexFor(size: number): Map<number, number[]> {
    let index = this.indexes.get(size);
    if (index) return index;
    const patterns = this.patterns.filter((pattern) => windowOf(pattern) === size);
    index = new Map(patterns.flatMap((pattern) => endsOf(pattern).map((end) => [hashOf(pattern, end, size), []])));
    this.indexes.set(size, index);
    const filter = new Uint8Array(1 << FILTER_BITS);
    for (const hash of index.keys()) filter[slotOf(hash)] = 1;
    let power = 1;
    for (let i = 0; i < size; i++) power = Math.imul(power, MULTIPLIER);
    const { text } = this;
    for (let at = 0, hash = hashOf(text, 0, size); at + size <= text.length; at++) {
      if (filter[slotOf(hash)]) index.get(hash)?.push(at);
      if (at + size < text.length)
        hash = (Math.imul(hash, MULTIPLIER) - Math.imul(text[at], power) + text[at + size]) | 0;
    }
    return index;
  }
}
