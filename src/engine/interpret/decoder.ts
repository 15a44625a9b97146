import { type Bytes, toBytes } from "../../base/binary.ts";
import { CodecError, expected, foreign, publish, within } from "../../base/error.ts";
import { MORE, Reader } from "../io/reader.ts";
import type { Program } from "./prepare.ts";
import type { Limits, Step } from "./step.ts";

/** Decodes input as it arrives. Both methods throw as soon as the input so far is known to be wrong. */
export interface Decoder<T> {
  /** The chunk is copied, so its buffer may be used again. */
  push(chunk: Bytes): void;
  end(): T;
}

function refuseTrailing(reader: Reader): void {
  if (reader.pos < reader.filled) throw expected("trailing", reader.offset, "the end of the input", "more bytes");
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

/** Calls `advance` whenever a suspended run can go on. After a failure, every call repeats it. */
function feed<T>(slots: number, limits: Limits, advance: (reader: Reader) => T): Decoder<T> {
  const reader = new Reader(new Uint8Array(0), false, slots, limits);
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
    if (reader.final) throw new CodecError("bad-argument", "the decoder has ended");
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

export function valueDecoder({ root, slots }: Program, limits: Limits): Decoder<unknown> {
  let value: unknown = MORE;
  return feed(slots, limits, (reader) => {
    if (value === MORE) value = root.read(reader);
    if (value !== MORE) refuseTrailing(reader);
    return value;
  });
}

/** Few enough that they die young. */
const BATCH = 1024;

export function recordDecoder(
  { root, slots }: Program,
  limits: Limits,
  onRecord: (record: unknown) => void,
): Decoder<void> {
  const emit = foreign(onRecord);
  let index = 0;
  let midRecord = false;
  let quick = root.fixed && root.fixed.size <= limits.maxBytes ? root.fixed : undefined;

  function readBulk(reader: Reader): void {
    while (quick) {
      const count = Math.min(BATCH, Math.floor((reader.filled - reader.pos) / quick.size));
      if (count === 0) return;
      const batch = quick.getMany(reader.view, reader.pos, count);
      if (!batch) break;
      reader.pos += count * quick.size;
      index += count;
      for (let i = 0; i < count; i++) emit(batch[i]);
    }
    quick = undefined;
  }

  return feed(slots, limits, (reader) => {
    for (; ; index++) {
      if (!midRecord) {
        readBulk(reader);
        if (reader.pos === reader.filled) return;
        reader.beginRecord();
      }
      let record: unknown;
      try {
        record = root.read(reader);
      } catch (error) {
        throw within(error, index);
      }
      midRecord = record === MORE;
      if (midRecord) return;
      emit(record);
    }
  });
}
