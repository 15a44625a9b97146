/** Tells the kinds of input that `open` takes apart, and gives each one of two forms. */

import { type Bytes, isBinary, type OwnBytes, toBytes } from "../../base/binary.ts";
import { CodecError, describe, plural } from "../../base/error.ts";
import type { Chunks } from "./streams.ts";

/** An input of your own that can seek. */
interface RandomAccess {
  /** The number of bytes in all. */
  readonly size: number;
  /** Gives the bytes from `offset` on. It may give fewer than `length`, but not none. */
  read(offset: number, length: number): Promise<Bytes> | Bytes;
}

/** The part of Blob that is used. */
interface BlobLike {
  /** The number of bytes in all. */
  readonly size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

/** The part of Node's FileHandle that is used. */
interface FileHandleLike {
  stat(): Promise<{ size: number; isFile(): boolean }>;
  read(buffer: Uint8Array, offset: number, length: number, position: number | null): Promise<{ bytesRead: number }>;
}

/** What `open` reads. Bytes, a Blob, a FileHandle and `{ size, read }` can seek. Chunks cannot. */
export type Source = Bytes | BlobLike | FileHandleLike | RandomAccess | Chunks;

export interface Seekable {
  readonly size: number;
  /** Set if all of the input is in memory. */
  readonly whole?: Uint8Array;
  /** Puts some of the bytes from `offset` on into `target`, and says how many. */
  readInto(target: Uint8Array, offset: number): Promise<number>;
}

function copying(size: number, read: RandomAccess["read"]): Seekable {
  if (!Number.isSafeInteger(size) || size < 0)
    throw new CodecError("bad-argument", `expected a whole number, 0 or more, found ${describe(size)}`, {
      path: "size",
    });
  return {
    size,
    async readInto(target, offset) {
      const bytes = toBytes(await read(offset, target.length)).subarray(0, target.length);
      target.set(bytes);
      return bytes.length;
    },
  };
}

/** A pipe or a device. */
async function* chunksOf(file: FileHandleLike): AsyncGenerator<Uint8Array> {
  for (const buffer = new Uint8Array(1 << 16); ; ) {
    const { bytesRead } = await file.read(buffer, 0, buffer.length, null);
    if (bytesRead === 0) return;
    yield buffer.subarray(0, bytesRead);
  }
}

/** It reads none of the input. */
export async function classified(source: Source): Promise<Seekable | { chunks: Chunks }> {
  if (isBinary(source)) {
    const whole = toBytes(source);
    return { ...copying(whole.length, (offset) => whole.subarray(offset)), whole };
  }
  if (typeof source === "object" && source !== null) {
    // A handle has a size and a `read` too.
    if ("getReader" in source || Symbol.asyncIterator in source || Symbol.iterator in source)
      return { chunks: source };
    if ("stat" in source) {
      const stats = await source.stat();
      if (!stats.isFile()) return { chunks: chunksOf(source) };
      return {
        size: stats.size,
        readInto: async (target, at) => (await source.read(target, 0, target.length, at)).bytesRead,
      };
    }
    if ("read" in source) return copying(source.size, (offset, length) => source.read(offset, length));
    if ("slice" in source)
      return copying(source.size, (offset, length) => source.slice(offset, offset + length).arrayBuffer());
  }
  throw new CodecError(
    "bad-argument",
    `expected bytes, a Blob, a FileHandle, { size, read } or chunks, found ${describe(source)}`,
  );
}

/** Reads `length` bytes, of which `known` are the first, in as many reads as that takes. */
export async function readFully(
  source: Seekable,
  offset: number,
  length: number,
  known?: Uint8Array,
): Promise<OwnBytes> {
  const bytes = new Uint8Array(length);
  if (known) bytes.set(known);
  for (let done = known?.length ?? 0; done < length; ) {
    const size = await source.readInto(bytes.subarray(done), offset + done);
    if (size === 0)
      throw new CodecError(
        "truncated",
        `expected an input of ${plural(source.size, "byte")}, but it gave no more`,
        { offset: offset + done },
      );
    done += size;
  }
  return bytes;
}
