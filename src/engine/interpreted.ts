/** A codec without the generator, so that a program which never asks for `compile` need not load that. */

import type { Bytes, OwnBytes } from "../base/binary.ts";
import { once } from "../base/objects.ts";
import type { Codec, CodecOptions, EagerCodec, Trace } from "./api.ts";
import { batchDecoder, readPrefix, readWhole, valueDecoder, wholeReader } from "./interpret/decoder.ts";
import { encodeChunks, encodeWhole } from "./interpret/encode/encoder.ts";
import { RecordEncoder } from "./interpret/encode/records.ts";
import type { Mode, Observer, Settings } from "./interpret/prepare/context.ts";
import { type Program, prepare } from "./interpret/prepare/prepare.ts";
import { GREEDY, SEES_END } from "./interpret/prepare/traits.ts";
import { traceOf } from "./interpret/tracing.ts";
import type { Limits } from "./io/limits.ts";
import type { Decoder } from "./io/streams.ts";
import {
  type Batching,
  batches,
  decodingStream,
  encodeRecords,
  encodingStream,
  pump,
  recordIterator,
} from "./io/streams.ts";
import type { Infer, Schema, View } from "./language/infer.ts";
import { badSchema } from "./language/shape.ts";
import { chunkSizeOf, limitsOf } from "./options.ts";

export { iterate } from "./io/streams.ts";

/** What `compile: true` adds. It watches the steps being made, and may put a quick way in front of each. */
export interface Accelerator extends Observer {
  /** A way round even the reader, for a whole input. */
  decoder(otherwise: (bytes: Bytes) => unknown, lends: boolean): (bytes: Bytes) => unknown;
  /** `otherwise` takes a guess at the size of the value's bytes, or 0. */
  encoder(otherwise: (value: unknown, size: number) => OwnBytes): Codec<unknown>["encode"];
}

/** The steps of a schema's nodes, and the names in its expressions. Names of derived fields may be left out. */
export type Preparation = Pick<Settings, "steps" | "references" | "wrap">;

/** How many records wait for a callback. Few enough that they die young. */
const BATCH = 1024;

// The next four give one method of a codec each, so that a program loads and prepares only what it calls.

/** A codec's `decode`. */
export function decoding<S extends Schema>(schema: S, preparation: Preparation): Codec<Infer<S>>["decode"] {
  const [program, limits] = [prepare(schema, { ...preparation, mode: "values" }), limitsOf({})];
  return (bytes) => readWhole(program.root, wholeReader(program, limits, bytes)) as Infer<S>;
}

/** A codec's `view`. */
export function viewing<S extends Schema>(schema: S, preparation: Preparation): Codec<Infer<S>>["view"] {
  const [program, limits] = [prepare(schema, { ...preparation, mode: "view" }), limitsOf({})];
  return (bytes) => readWhole(program.root, wholeReader(program, limits, bytes)) as View<Infer<S>>;
}

/** A codec's `decoder`. */
export function streaming<S extends Schema>(schema: S, preparation: Preparation): Codec<Infer<S>>["decoder"] {
  const program = prepare(schema, { ...preparation, mode: "values" });
  return () => valueDecoder(program, limitsOf({})) as Decoder<Infer<S>>;
}

/** A codec's `trace`. */
export function tracing<S extends Schema>(schema: S, preparation: Preparation): Codec<Infer<S>>["trace"] {
  const program = prepare(schema, { ...preparation, mode: "trace" });
  return (bytes) => traceOf(program, limitsOf({}), bytes) as Trace<Infer<S>>;
}

/** The schema's shape is not checked here. */
export function interpreted<S extends Schema>(
  schema: S,
  preparation: Preparation,
  options: CodecOptions = {},
  accelerate?: (limits: Limits) => Accelerator | undefined,
): EagerCodec<Infer<S>> {
  type T = Infer<S>;
  const limits = limitsOf(options);

  const programFor = (mode: Mode, observer?: Observer): Program =>
    prepare(schema, { ...preparation, mode, functions: options.functions, observer });
  const accelerator = accelerate?.(limits);
  const values = programFor("values", accelerator);
  const lends = options.copy === false;
  const decode = (bytes: Bytes): unknown => readWhole(values.root, wholeReader(values, limits, bytes, lends));
  const { extras } = preparation.steps;
  const isDoubtful = extras?.isDoubtful?.(schema) ?? false;
  const writing = once((): Program => {
    const [mode, observer] = options.strictKeys
      ? ["strict" as const]
      : ["values" as const, isDoubtful ? accelerate?.(limits) : undefined];
    const checked =
      isDoubtful &&
      extras?.prepareReadBack?.(schema, { ...preparation, mode, functions: options.functions, observer });
    return checked || (options.strictKeys ? programFor(mode) : values);
  });
  const encode = (value: unknown, size: number): OwnBytes => encodeWhole(writing(), limits, value, size);
  const views = once(() => programFor("view"));
  const traces = once(() => programFor("trace"));

  const repeated = (): Program => {
    if (values.root.min > 0 && !(values.root.traits & (GREEDY | SEES_END))) return values;
    throw badSchema([], "a record must take at least one byte, and must not read to the end of the input");
  };
  const recordEncoder = (): RecordEncoder => repeated() && new RecordEncoder(writing(), limits);
  const decoder = (): Decoder<T> => valueDecoder(values, limits) as Decoder<T>;
  const batching: Batching<T> = (most, emit) =>
    batchDecoder(repeated(), limits, most, emit as (batch: unknown[]) => void);
  const records = (onRecord: (record: T) => void): Decoder<void> =>
    batching(BATCH, (batch) => {
      for (let i = 0; i < batch.length; i++) onRecord(batch[i]);
    });

  return {
    decode: (accelerator?.decoder(decode, lends) ?? decode) as Codec<T>["decode"],
    encode:
      (options.strictKeys || isDoubtful ? undefined : accelerator)?.encoder(encode) ??
      ((value) => encode(value, 0)),
    decodePrefix: (bytes) =>
      readPrefix(values.root, wholeReader(values, limits, bytes, lends)) as { value: T; size: number },
    decodeStream: (chunks) => pump(chunks, decoder()),
    decoder,
    encodeChunks: (value, chunking) => encodeChunks(writing(), limits, value, chunkSizeOf(chunking)),
    view: (bytes) => readWhole(views().root, wholeReader(views(), limits, bytes)) as View<T>,
    trace: (bytes) => traceOf(traces(), limits, bytes) as Trace<T>,
    decodeRecords: (chunks) => recordIterator(batches(chunks, batching)),
    decodeBatches: (chunks) => batches(chunks, batching),
    recordDecoder: records,
    encodeRecords: (source, chunking) => encodeRecords(source, recordEncoder(), chunkSizeOf(chunking)),
    decodeTransform: () => decodingStream(records),
    encodeTransform: () => encodingStream(recordEncoder()),
  };
}
