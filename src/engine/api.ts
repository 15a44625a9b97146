/** The types that a user of a codec sees. */

import type { Bytes, OwnBytes } from "../base/binary.ts";
import type { CodecError } from "../base/error.ts";
import type { Limits } from "./io/limits.ts";
import type { Source } from "./io/sources.ts";
import type { Chunks, Decoder, Sequence } from "./io/streams.ts";
import type { Span } from "./io/trace.ts";
import type { Functions } from "./language/convert.ts";
import type { View } from "./language/infer.ts";

export type { Chunks, Decoder } from "./io/streams.ts";
export type { Listener, Span, Turn } from "./io/trace.ts";

/** The options of `codec`. */
export interface CodecOptions extends Partial<Limits> {
  /** Generate code for the schema. Where that is banned, the interpreter does the work. */
  compile?: boolean;
  /** With false, `bytes` values are views of a whole input. Those from a stream are always copies. */
  copy?: boolean;
  /** Makes the encoder refuse a key that the schema does not store. */
  strictKeys?: boolean;
  /** The checksums and conversions that the schema names. */
  functions?: Functions;
}

export interface ChunkOptions {
  /** Default: 65,536. */
  chunkSize?: number;
}

/** The spans that could be read, and then the value or the error. */
export interface Trace<T> {
  /** The bytes of each field that was read. */
  spans: Span[];

  /** The value, if the input was accepted. */
  value?: T;
  /** The error, if the input was refused. */
  error?: CodecError;
}

/**
 * The decoder and the encoder of one schema. On bad input or a bad value, its methods throw a CodecError. `O` is what
 * `open` gives, and `I` is what `encodeStream` takes besides a plain value.
 */
export interface Codec<T, O = unknown, I = never> {
  /** Decodes one value, which must take the whole input. */
  decode(bytes: Bytes): T;
  /** Decodes one value from the start of the input, and ignores what follows. `size` is how many bytes it took. */
  decodePrefix(bytes: Bytes): { value: T; size: number };
  /** Gives bytes that decode to the value, or throws. */
  encode(value: T): OwnBytes;
  /** Decodes one value from chunks. It stops reading as soon as the input is known to be wrong. */
  decodeStream(chunks: Chunks): Promise<T>;
  /** The synchronous form of `decodeStream`. */
  decoder(): Decoder<T>;
  /** Encodes only as far as the chunks are asked for. */
  encodeChunks(value: T, options?: ChunkOptions): Generator<OwnBytes, void>;
  /** Checks all that `decode` checks, but leaves lists of numbers and string tables in `bytes`. */
  view(bytes: Bytes): View<T>;
  /** Decodes as far as it can, and lists the bytes of each field. It returns an error instead of throwing it. */
  trace(bytes: Bytes): Trace<T>;

  /** Reads a value as far as it must, with a handle in place of each lazy part. */
  open(source: Source): Promise<O>;
  /** Encodes a value whose lazy parts may be handles or iterables, only as far as the chunks are asked for. */
  encodeStream(value: T | I, options?: ChunkOptions): AsyncGenerator<OwnBytes, void>;

  /** Decodes values that follow one another until the input ends. */
  decodeRecords(chunks: Chunks): AsyncIterableIterator<T>;
  /** The same records, those that each chunk completes together, so that there is one `await` for each chunk. */
  decodeBatches(chunks: Chunks): AsyncGenerator<T[], void>;
  /** The synchronous form of `decodeRecords`. */
  recordDecoder(onRecord: (record: T) => void): Decoder<void>;
  /** Encodes values one after another, as chunks. */
  encodeRecords(records: Sequence<T>, options?: ChunkOptions): AsyncGenerator<OwnBytes, void>;
  /** `decodeRecords` as a web stream. */
  decodeTransform(): TransformStream<Bytes, T>;
  /** `encodeRecords` as a web stream. */
  encodeTransform(): TransformStream<T, Uint8Array>;
}

/** A codec that takes no notice of lazy parts. */
export type EagerCodec<T> = Omit<Codec<T>, "open" | "encodeStream">;
