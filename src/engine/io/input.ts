/** Supplies the readers of one `open` with bytes. */

import type { Bytes } from "../../base/binary.ts";
import { toBytes, viewOf } from "../../base/binary.ts";
import { CodecError } from "../../base/error.ts";
import type { Limits } from "./limits.ts";
import { NONE, Reader } from "./reader.ts";
import type { Seekable } from "./sources.ts";
import { readFully } from "./sources.ts";
import type { Chunks } from "./streams.ts";
import { iterate } from "./streams.ts";

export interface Input {
  /** Undefined if it cannot seek. */
  readonly size: number | undefined;
  /** Shows a reader the bytes that are at hand, before it runs. */
  attach(reader: Reader): void;
  /** Moves a reader to an offset, if the input can seek. */
  seek(reader: Reader, offset: number): void;
  /** Shows a suspended reader the bytes that it wants, or the end of the input. */
  fill(reader: Reader): Promise<void>;
  /** Nothing more will be read. */
  release(): Promise<void>;
}

const NOTHING = new Uint8Array(0);

const firstNeeded = ({ hold, offset }: Reader): number => (hold === NONE ? offset : hold);

/** Some bytes of the input. They never change, so a reader may keep them. */
interface Window {
  readonly base: number;
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

/** A read after a seek is short, and each that follows on from another is twice as long. */
const [LEAST_READ, MOST_READ] = [1 << 12, 1 << 18];
const CACHED_WINDOWS = 4;

export class SeekingInput implements Input {
  readonly size: number;
  private readonly source: Seekable;
  /** The latest first. */
  private readonly windows: Window[] = [];
  private readonly empty = { bytes: NOTHING, view: viewOf(NOTHING) };

  constructor(source: Seekable) {
    this.source = source;
    this.size = source.size;
    if (source.whole) this.windows.push({ base: 0, bytes: source.whole, view: viewOf(source.whole) });
  }

  private show(reader: Reader, { bytes, base, view }: Window): void {
    reader.final = base + bytes.length >= this.size;
    reader.show(bytes, base, view);
  }

  attach(): void {}

  seek(reader: Reader, offset: number): void {
    const holds = ({ base, bytes }: Window): boolean =>
      offset >= base && (offset < base + bytes.length || base + bytes.length === this.size);
    reader.pos = offset - reader.base;
    this.show(reader, this.windows.find(holds) ?? { ...this.empty, base: offset });
  }

  async fill(reader: Reader): Promise<void> {
    const [from, filled] = [firstNeeded(reader), reader.base + reader.filled];
    const known = reader.bytes.subarray(from - reader.base, reader.filled);
    const before = this.windows.find(({ base, bytes }) => from >= base && from <= base + bytes.length + LEAST_READ);
    const ahead = before ? Math.min(2 * before.bytes.length, MOST_READ) : LEAST_READ;
    // What must be held grows by doubling, so that it is copied only a few times.
    const end = Math.min(this.size, Math.max(reader.wanted, filled + Math.max(ahead, known.length)));
    const bytes = await readFully(this.source, from, end - from, known);
    const window = { base: from, bytes, view: viewOf(bytes) };
    if (bytes.length <= 2 * MOST_READ) {
      this.windows.splice(before ? this.windows.indexOf(before) : CACHED_WINDOWS - 1, 1);
      this.windows.unshift(window);
    }
    this.show(reader, window);
  }

  async release(): Promise<void> {}
}

export class ChunkedInput implements Input {
  readonly size = undefined;
  private readonly chunks: AsyncIterator<Bytes> | Iterator<Bytes>;
  /** Only holds the bytes. Each reader in its turn is shown them. */
  private readonly buffer: Reader;
  private failure: { error: unknown } | undefined;

  constructor(chunks: Chunks, limits: Limits) {
    const iterable = iterate(chunks);
    this.chunks = Symbol.asyncIterator in iterable ? iterable[Symbol.asyncIterator]() : iterable[Symbol.iterator]();
    this.buffer = new Reader(NOTHING, false, 0, limits);
  }

  attach(reader: Reader): void {
    const { bytes, base, view, filled, final } = this.buffer;
    reader.final = final;
    reader.show(bytes, base, view, filled);
  }

  seek(): void {}

  async fill(reader: Reader): Promise<void> {
    const { buffer } = this;
    if (this.failure) throw this.failure.error;
    try {
      do {
        const next = await this.chunks.next();
        buffer.pos = firstNeeded(reader) - buffer.base;
        if (next.done) buffer.final = true;
        else buffer.append(toBytes(next.value));
      } while (!buffer.final && buffer.base + buffer.filled < reader.wanted);
    } catch (error) {
      this.failure = { error };
      throw error;
    }
    this.attach(reader);
  }

  async release(): Promise<void> {
    if (this.buffer.final) return;
    this.failure ??= {
      error: new CodecError("bad-argument", "the stream has been released, so nothing more can be read from it"),
    };
    await this.chunks.return?.();
  }
}
