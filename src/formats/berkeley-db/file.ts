/** What the two containers share. */

import { CodecError, type ErrorCode } from "../../base/error.ts";
import type { EagerCodec } from "../../engine/api.ts";

/** A file that is read in parts. `read` returns less than was asked only at the end. */
export interface RandomAccess {
  size: number;
  read(offset: number, length: number): Uint8Array;
}

/** Keys are strings with one character for each byte. */
export interface HashFile {
  readonly version: "1.85" | "9";
  get(key: string): Uint8Array | undefined;
  /** Every record. A damaged bucket goes to `onDamage`, and the others are still read. */
  all(onDamage: (error: CodecError) => void): Map<string, Uint8Array>;
}

interface Buckets {
  maxBucket: number;
  highMask: number;
  lowMask: number;
}

function bucketOf(hash: number, { maxBucket, highMask, lowMask }: Buckets): number {
  const bucket = (hash & highMask) >>> 0;
  return bucket > maxBucket ? (bucket & lowMask) >>> 0 : bucket;
}

/** Buckets come in generations: 0, 1, 2-3, 4-7 and so on. */
export function generationOf(bucket: number): number {
  return 32 - Math.clz32(bucket);
}

/** Both containers store the hash of this, so that a different hash function shows. */
export const HASH_PROBE = "%$sniglet^&\0";

export function unsupported(what: string): CodecError {
  return new CodecError("unsupported", `a Berkeley DB file with ${what} is not supported`);
}

/** One pass over some of a file's pages. No page is on two chains, so meeting one again is a loop. */
export class Walk {
  private readonly file: RandomAccess;
  private readonly pageSize: number;
  private readonly seen = new Set<number>();

  constructor(file: RandomAccess, pageSize: number) {
    this.file = file;
    this.pageSize = pageSize;
  }

  damage(code: ErrorCode, page: number, reason: string): CodecError {
    return new CodecError(code, reason, { offset: page * this.pageSize, path: `pages[${page}]` });
  }

  read<T>(pages: EagerCodec<T>, page: number): T {
    const start = page * this.pageSize;
    if (!(start < this.file.size)) {
      throw this.damage("bad-offset", page, `expected a page, found that the file ends at byte ${this.file.size}`);
    }
    if (this.seen.has(page)) throw this.damage("loop", page, "a chain of pages loops back to this page");
    this.seen.add(page);
    try {
      return pages.decode(this.file.read(start, this.pageSize));
    } catch (error) {
      if (!(error instanceof CodecError)) throw error;
      const path = [`pages[${page}]`, error.path].filter(Boolean).join(".");
      throw new CodecError(error.code, error.reason, { offset: start + error.offset, path });
    }
  }
}

/** A record whose value is fetched only if it is wanted. */
export type Found = [key: string, value: () => Uint8Array];

interface Container extends Buckets {
  pageSize: number;
  hash(key: string): number;
  records(walk: Walk, bucket: number): Iterable<Found>;
}

export function hashFile(version: HashFile["version"], file: RandomAccess, container: Container): HashFile {
  const { pageSize, hash, records, maxBucket } = container;
  return {
    version,
    get(key) {
      for (const [found, value] of records(new Walk(file, pageSize), bucketOf(hash(key), container))) {
        if (found === key) return value();
      }
      return undefined;
    },
    all(onDamage) {
      const all = new Map<string, Uint8Array>();
      const walk = new Walk(file, pageSize);
      // Each bucket has a page, so the file's size bounds a count that the header could make huge.
      const last = Math.min(maxBucket, Math.ceil(file.size / pageSize));
      for (let bucket = 0; bucket <= last; bucket++) {
        try {
          for (const [key, value] of records(walk, bucket)) all.set(key, value());
        } catch (error) {
          if (!(error instanceof CodecError)) throw error;
          onDamage(error);
        }
      }
      return all;
    },
  };
}

/** Keeps the codecs of the page sizes and byte orders met so far, of which there are few. */
export function perLayout<T, E extends string>(
  make: (size: number, endian: E) => T,
): (size: number, endian: E) => T {
  const made = new Map<string, T>();
  return (size, endian) => {
    if (size & (size - 1))
      throw new CodecError("bad-value", `expected a power of two, found ${size}`, { path: "pageSize" });
    const key = `${size} ${endian}`;
    if (!made.has(key)) made.set(key, make(size, endian));
    return made.get(key) as T;
  };
}
