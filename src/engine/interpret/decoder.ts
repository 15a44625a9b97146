import { type Bytes, toBytes } from "../../base/binary.ts";
import { CodecError, expected, guardCallback, publish, within } from "../../base/error.ts";
import type { Limits } from "../io/limits.ts";
import { MORE, Reader } from "../io/reader.ts";
import type { Decoder } from "../io/streams.ts";
import type { Program } from "./prepare/prepare.ts";
import type { Step } from "./prepare/step.ts";

function refuseTrailing(reader: Reader): void {
  if (reader.pos < reader.filled) throw expected("trailing", reader.offset, "the end of the input", AFTER_VALUE);
}

/** A reader of an input that is all here. */
export function wholeReader({ registers }: Program, limits: Limits, bytes: Bytes, lends = false): Reader {
  const reader = new Reader(toBytes(bytes), true, registers, limits);
  reader.lends = lends;
  return reader;
}

/** Decodes all that a reader holds, which must be one value. */
export function readWhole(root: Step, reader: Reader): unknown {
  try {
    const value = root.read(reader);
    refuseTrailing(reader);
    return value;
  } catch (error) {
    throw publish(error, reader.offset);
  }
}

export function readPrefix(root: Step, reader: Reader): { value: unknown; size: number } {
  try {
    return { value: root.read(reader), size: reader.offset };
  } catch (error) {
    throw publish(error, reader.offset);
  }
}

/** Calls `advance` whenever a suspended run can go on. After a failure, every call repeats it. */
function feed<T>(registers: number, limits: Limits, advance: (reader: Reader) => T): Decoder<T> {
  const reader = new Reader(new Uint8Array(0), false, registers, limits);
  let failure: { error: unknown } | undefined;
  const run = (): T => {
    try {
      return advance(reader);
    } catch (error) {
      failure = { error: publish(error, reader.offset) };
      throw failure.error;
    }
  };
  const checkOpen = (): void => {
    if (failure) throw failure.error;
    if (reader.final) throw new CodecError("bad-argument", "the decoder has ended, and takes no more input");
  };
  return {
    push(chunk) {
      checkOpen();
      reader.append(toBytes(chunk));
      if (reader.base + reader.filled >= reader.wanted) run();
    },
    end() {
      checkOpen();
      reader.final = true;
      return run();
    },
  };
}

export function valueDecoder({ root, registers }: Program, limits: Limits): Decoder<unknown> {
  let value: unknown = MORE;
  return feed(registers, limits, (reader) => {
    if (value === MORE) value = root.read(reader);
    if (value !== MORE) refuseTrailing(reader);
    return value;
  });
}

export function batchDecoder(
  { root, registers }: Program,
  limits: Limits,
  most: number,
  onBatch: (batch: unknown[]) => void,
): Decoder<void> {
  const emit = guardCallback(onBatch);
  let index = 0;
  let midRecord = false;

  function readMany(reader: Reader): unknown[] {
    const { fixed: quick, many } = root;
    const count =
      quick && quick.size <= limits.maxBytes
        ? Math.min(most, Math.floor((reader.filled - reader.pos) / quick.size))
        : 0;
    const batch = quick?.getMany(reader.view, reader.pos, count) ?? [];
    reader.pos += batch.length * root.min;
    many?.(reader, batch, most, "records");
    return batch;
  }

  /** Returns false when the input has run out. */
  function fill(reader: Reader, batch: unknown[]): boolean {
    while (batch.length < most) {
      if (!midRecord && reader.pos === reader.filled) return false;
      if (!midRecord) reader.beginRecord();
      const record = root.read(reader);
      const resumed = midRecord;
      midRecord = record === MORE;
      if (midRecord) return false;
      batch.push(record);
      // The rest may go the quick way.
      if (resumed) break;
    }
    return true;
  }

  return feed(registers, limits, (reader) => {
    for (let more = true; more; ) {
      const batch = midRecord ? [] : readMany(reader);
      try {
        more = fill(reader, batch);
      } catch (error) {
        throw within(error, index + batch.length);
      } finally {
        index += batch.length;
        if (batch.length > 0) emit(batch);
      }
    }
  });
}

export const AFTER_VALUE = "more bytes after a whole value";
