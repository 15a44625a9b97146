/** A codec without the generator, so that a program which never asks for `compile` need not load that. */

import { type Bytes, type OwnBytes, toBytes } from "../base/binary.ts";
import { CodecError, describe, foreign } from "../base/error.ts";
import { once } from "../base/objects.ts";
import type { Mode, Observer } from "./interpret/context.ts";
import { batchDecoder, type Decoder, readWhole, valueDecoder } from "./interpret/decoder.ts";
import { encodeChunks, encodeWhole, RecordEncoder } from "./interpret/encoder.ts";
import { type Program, prepare } from "./interpret/prepare.ts";
import { GREEDY, type Limits, SEES_END } from "./interpret/step.ts";
import { Reader } from "./io/reader.ts";
import {
  type Batching,
  batches,
  type Chunks,
  decodingStream,
  encodeRecords,
  encodingStream,
  pump,
  recordIterator,
  type Source,
} from "./io/streams.ts";
import { type Listener, type Span, Tracer } from "./io/trace.ts";
import { checkShape } from "./language/check.ts";
import type { Functions } from "./language/convert.ts";
import type { Infer, Schema, View } from "./language/infer.ts";
import { badSchema } from "./language/shape.ts";

export { type Chunks, iterate } from "./io/streams.ts";
export type { Listener, Span, Turn } from "./io/trace.ts";
export type { Decoder };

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
  spans: Span[];

  value?: T;
  error?: CodecError;
}

export interface Codec<T> {
  decode(bytes: Bytes): T;
  encode(value: T): OwnBytes;
  decodeStream(chunks: Chunks): Promise<T>;
  /** The synchronous form of `decodeStream`. */
  decoder(): Decoder<T>;
  /** Encodes only as far as the chunks are asked for. */
  encodeChunks(value: T, options?: ChunkOptions): Generator<OwnBytes, void>;
  /** Checks all that `decode` checks, but leaves lists of numbers and string tables in `bytes`. */
  view(bytes: Bytes): View<T>;
  trace(bytes: Bytes): Trace<T>;

  /** Decodes values that follow one another until the input ends. */
  decodeRecords(chunks: Chunks): AsyncIterableIterator<T>;
  /** The same records, those that each chunk completes together, so that there is one `await` for each chunk. */
  decodeBatches(chunks: Chunks): AsyncGenerator<T[], void>;
  /** The synchronous form of `decodeRecords`. */
  recordDecoder(onRecord: (record: T) => void): Decoder<void>;
  encodeRecords(records: Source<T>, options?: ChunkOptions): AsyncGenerator<OwnBytes, void>;
  decodeTransform(): TransformStream<Bytes, T>;
  encodeTransform(): TransformStream<T, Uint8Array>;
}

/** What `compile: true` adds. It watches the steps being made, and may put a quick way in front of each. */
export interface Quickener extends Observer {
  /** A way round even the reader, for a whole input. */
  decoder(otherwise: (bytes: Bytes) => unknown, lends: boolean): (bytes: Bytes) => unknown;
  /** `otherwise` takes a guess at the size of the value's bytes, or 0. */
  encoder(otherwise: (value: unknown, size: number) => OwnBytes): Codec<unknown>["encode"];
}

/** How many records wait for a callback. Few enough that they die young. */
const BATCH = 1024;

function amount(name: string, value: number | undefined, otherwise: number): number {
  if (value === undefined) return otherwise;
  if (value >= 1 && (Number.isInteger(value) || value === Number.POSITIVE_INFINITY)) {
    return Math.min(value, 2 ** 52);
  }
  throw new CodecError("bad-argument", `expected a whole number above 0, found ${describe(value)}`, { path: name });
}

function limitsOf(options: CodecOptions): Limits {
  return {
    maxBytes: amount("maxBytes", options.maxBytes, 64 << 20),
    maxItems: amount("maxItems", options.maxItems, 4 << 20),
    maxDepth: amount("maxDepth", options.maxDepth, 100),
    maxObjects: amount("maxObjects", options.maxObjects, 500_000),
  };
}

function open({ slots }: Program, limits: Limits, bytes: Bytes, lends = false): Reader {
  const reader = new Reader(toBytes(bytes), true, slots, limits);
  reader.lends = lends;
  return reader;
}

function traceOf(program: Program, limits: Limits, bytes: Bytes, listener?: Listener): Trace<unknown> {
  const reader = open(program, limits, bytes);
  reader.tracer = new Tracer(listener && { span: foreign(listener.span), turn: foreign(listener.turn) });
  const { spans } = reader.tracer;
  try {
    return { spans, value: readWhole(program.root, reader) };
  } catch (error) {
    if (error instanceof CodecError) return { spans, error };
    throw error;
  }
}

/** Goes through an input as `trace` does, but keeps no span. Returns the error, if there is one. */
export type Walk = (bytes: Bytes, listener: Listener) => CodecError | undefined;

export function walker(schema: Schema, options: CodecOptions = {}): Walk {
  const program = prepare(schema, { references: checkShape(schema), mode: "trace", functions: options.functions });
  return (bytes, listener) => traceOf(program, limitsOf(options), bytes, listener).error;
}

/** The size of a schema's values, if that never varies. */
export function constantSize(schema: Schema): number | undefined {
  return prepare(schema, { references: checkShape(schema), mode: "values" }).root.size;
}

/** A codec's `view` alone, which takes half as long to prepare. */
export function viewer<S extends Schema>(schema: S, references: readonly string[]): Codec<Infer<S>>["view"] {
  const limits = limitsOf({});
  const program = prepare(schema, { references, mode: "view" });
  return (bytes) => readWhole(program.root, open(program, limits, bytes)) as View<Infer<S>>;
}

/** `references` are from `checkShape`. A schema of our own that names only derived fields needs neither. */
export function interpreted<S extends Schema>(
  schema: S,
  references: readonly string[],
  options: CodecOptions = {},
  quicken?: (limits: Limits) => Quickener | undefined,
): Codec<Infer<S>> {
  type T = Infer<S>;
  const limits = limitsOf(options);

  const programFor = (mode: Mode, observer?: Observer): Program =>
    prepare(schema, { references, mode, functions: options.functions, observer });
  const quickener = quicken?.(limits);
  const values = programFor("values", quickener);
  const lends = options.copy === false;
  const decode = (bytes: Bytes): unknown => readWhole(values.root, open(values, limits, bytes, lends));
  const { root } = options.strictKeys ? programFor("strict") : values;
  const encode = (value: unknown, size: number): OwnBytes => encodeWhole(root, limits, value, size);
  const viewing = once(() => programFor("view"));
  const tracing = once(() => programFor("trace"));

  const chunkSize = (chunking?: ChunkOptions): number => amount("chunkSize", chunking?.chunkSize, 65536);
  const repeated = (): Program => {
    if (values.root.min > 0 && !(values.root.traits & (GREEDY | SEES_END))) return values;
    throw badSchema([], "a record must take at least one byte, and must not read to the end of the input");
  };
  const recordEncoder = (): RecordEncoder => repeated() && new RecordEncoder(root, limits);
  const decoder = (): Decoder<T> => valueDecoder(values, limits) as Decoder<T>;
  const batching: Batching<T> = (most, emit) =>
    batchDecoder(repeated(), limits, most, emit as (batch: unknown[]) => void);
  const records = (onRecord: (record: T) => void): Decoder<void> =>
    batching(BATCH, (batch) => {
      for (let i = 0; i < batch.length; i++) onRecord(batch[i]);
    });

  return {
    decode: (quickener?.decoder(decode, lends) ?? decode) as Codec<T>["decode"],
    encode: (options.strictKeys ? undefined : quickener)?.encoder(encode) ?? ((value) => encode(value, 0)),
    decodeStream: (chunks) => pump(chunks, decoder()),
    decoder,
    encodeChunks: (value, chunking) => encodeChunks(root, limits, value, chunkSize(chunking)),
    view: (bytes) => readWhole(viewing().root, open(viewing(), limits, bytes)) as View<T>,
    trace: (bytes) => traceOf(tracing(), limits, bytes) as Trace<T>,
    decodeRecords: (chunks) => recordIterator(batches(chunks, batching)),
    decodeBatches: (chunks) => batches(chunks, batching),
    recordDecoder: records,
    encodeRecords: (source, chunking) => encodeRecords(source, recordEncoder(), chunkSize(chunking)),
    decodeTransform: () => decodingStream(records),
    encodeTransform: () => encodingStream(recordEncoder()),
  };
}
