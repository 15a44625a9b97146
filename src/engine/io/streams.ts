/** Adapts the push decoders and the record encoder to async iterables and web streams. */

import type { Bytes, OwnBytes } from "../../base/binary.ts";
import { CodecError, describe } from "../../base/error.ts";

declare global {
  /** Lets our types load without the DOM's or Node's, which fill it in. */

  interface TransformStream<I, O> {}
}

/** Decodes input as it arrives. Both methods throw as soon as the input so far is known to be wrong. */
export interface Decoder<T> {
  /** The chunk is copied, so its buffer may be used again. */
  push(chunk: Bytes): void;
  /** Says that the input has ended, and returns the result. */
  end(): T;
}

/** Gathers the bytes of records until the caller takes them. */
export interface RecordSink {
  /** How many bytes have not been taken. */
  readonly waiting: number;
  add(record: unknown): void;
  /** Says that no record follows. */
  end(): void;
  take(): OwnBytes;
}

/** A Node stream is an async iterable. */
export type Sequence<T> = AsyncIterable<T> | Iterable<T> | WebStream<T>;
/** Input in pieces: an iterable, an async iterable, a Node stream or a ReadableStream. */
export type Chunks = Sequence<Bytes>;

/** The part of ReadableStream that is used, so that the DOM's type and Node's both fit. */
interface WebStream<T> {
  getReader(): {
    read(): Promise<{ done: boolean; value?: T }>;
    cancel(): Promise<unknown>;
    releaseLock(): void;
  };
}

/** Not every browser's ReadableStream is async iterable, and the iterator of those that are awaits `cancel`. */
async function* drain<T>(stream: WebStream<T>): AsyncGenerator<T> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value as T;
  } finally {
    // Not awaited: cancelling one branch of a tee settles only with the other. On a failed stream it rejects.
    reader.cancel().catch(() => {});
    reader.releaseLock();
  }
}

export function iterate<T>(source: Sequence<T>): AsyncIterable<T> | Iterable<T> {
  if (typeof source === "object" && source !== null && !ArrayBuffer.isView(source)) {
    if ("getReader" in source) return drain(source);
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return source;
  }
  throw new CodecError("bad-argument", `expected an iterable or a stream, found ${describe(source)}`);
}

export async function pump<T>(chunks: Chunks, decoder: Decoder<T>): Promise<T> {
  for await (const chunk of iterate(chunks)) decoder.push(chunk);
  return decoder.end();
}

type Start<T> = (emit: (record: T) => void) => Decoder<void>;

/** Makes a decoder that hands over up to `most` records at a time. */
export type Batching<T> = (most: number, emit: (batch: T[]) => void) => Decoder<void>;

/** The records of each chunk together. Those before a failure come out before it is thrown. */
export async function* batches<T>(chunks: Chunks, start: Batching<T>): AsyncGenerator<T[], void> {
  let batch: T[] = [];
  const decoder = start(2 ** 30, (records) => {
    batch = batch.length === 0 ? records : batch.concat(records);
  });
  try {
    for await (const chunk of iterate(chunks)) {
      decoder.push(chunk);
      const full = batch;
      batch = [];
      if (full.length > 0) yield full;
    }
    decoder.end();
  } finally {
    if (batch.length > 0) yield batch;
  }
}

/** Written out, since an async generator takes several turns of the event loop's queue for each record. */
export function recordIterator<T>(source: AsyncGenerator<T[], void>): AsyncIterableIterator<T> {
  let batch: T[] = [];
  let index = 0;
  let refilling: Promise<IteratorResult<T>> | undefined;

  async function refill(): Promise<IteratorResult<T>> {
    try {
      const next = await source.next();
      if (next.done) return { done: true, value: undefined };
      [batch, index] = [next.value, 1];
      return { done: false, value: batch[0] };
    } finally {
      refilling = undefined;
    }
  }

  const iterator: AsyncIterableIterator<T> = {
    [Symbol.asyncIterator]: () => iterator,
    next() {
      if (refilling) return refilling.then(iterator.next, iterator.next);
      if (index < batch.length) return Promise.resolve({ done: false, value: batch[index++] });
      refilling = refill();
      return refilling;
    },
    async return() {
      batch = [];
      await source.return(undefined);
      return { done: true, value: undefined };
    },
  };
  return iterator;
}

export function decodingStream<T>(start: Start<T>): TransformStream<Bytes, T> {
  let output: TransformStreamDefaultController<T>;
  const decoder = start((record) => output.enqueue(record));
  return new TransformStream({
    start(controller) {
      output = controller;
    },
    transform: (chunk) => decoder.push(chunk),
    flush: () => decoder.end(),
  });
}

export async function* encodeRecords<T>(
  records: Sequence<T>,
  encoder: RecordSink,
  chunkSize: number,
): AsyncGenerator<OwnBytes, void> {
  try {
    for await (const record of iterate(records)) {
      encoder.add(record);
      if (encoder.waiting >= chunkSize) yield encoder.take();
    }
    encoder.end();
  } finally {
    if (encoder.waiting > 0) yield encoder.take();
  }
}

export function encodingStream<T>(encoder: RecordSink): TransformStream<T, Uint8Array> {
  return new TransformStream({
    transform(record, controller) {
      encoder.add(record);
      controller.enqueue(encoder.take());
    },
    flush: () => encoder.end(),
  });
}
