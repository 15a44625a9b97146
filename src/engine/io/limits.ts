import { expected, Fault, plural } from "../../base/error.ts";

/** Bounds on one value or record, which make hostile input safe to decode. */
export interface Limits {
  /** The size of one value or record, and of all that its pointers lead to. Default: 64 MiB. */
  maxBytes: number;
  /** The number of array items in one value or record. Default: 4,194,304. */
  maxItems: number;
  /** How deep `recurse` may go. Default: 100. */
  maxDepth: number;
  /** How many objects and strings one value may hold, beyond four for each byte of its input. Default: 500,000. */
  maxObjects: number;
}

export function tooManyItems(offset: number, limits: Limits): Fault {
  return new Fault("limit", offset, `expected at most ${limits.maxItems} array items (maxItems), found more`);
}

export function tooLarge(offset: number, limit: number, size: number): Fault {
  return expected("limit", offset, `at most ${plural(limit, "byte")} in all`, size);
}

/** A typed array takes some 200 bytes of the heap however short it is, so these have a limit of their own. */
export function mostBuffers({ maxObjects, maxBytes }: Limits): number {
  return maxObjects + Math.floor(maxBytes / 64);
}
