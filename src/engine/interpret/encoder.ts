import type { OwnBytes } from "../../base/binary.ts";
import { viewOf } from "../../base/binary.ts";
import { publish, within } from "../../base/error.ts";
import { once } from "../../base/objects.ts";
import type { Limits } from "../io/limits.ts";
import type { RecordSink } from "../io/streams.ts";
import { Writer } from "../io/writer.ts";
import type { Step } from "./step.ts";

/** Writes one value, or as much as fits before a pause. */
function advance(root: Step, writer: Writer, value: unknown, index?: number): boolean {
  try {
    return root.write(writer, value);
  } catch (error) {
    throw publish(index === undefined ? error : within(error, index), writer.offset);
  }
}

/**
 * Memory to write in, since a new buffer costs more than most values do to encode. It has one size and holds only
 * zeros between encodes, so it carries nothing from one to the next.
 */
const scratch = once(() => {
  const bytes = new Uint8Array(1 << 20);
  return { bytes, view: viewOf(bytes), isBusy: false };
});

/** From this size, it pays to write straight into a buffer of the size that is expected. */
const WORTH_OWN_BUFFER = 16 << 10;

function finished(root: Step, writer: Writer, value: unknown, mayKeepBuffer: boolean): OwnBytes {
  advance(root, writer, value);
  return mayKeepBuffer && writer.pos === writer.bytes.length ? (writer.bytes as OwnBytes) : writer.take();
}

export function encodeWhole(root: Step, limits: Limits, value: unknown, expectedSize = 0): OwnBytes {
  if (expectedSize >= WORTH_OWN_BUFFER && expectedSize <= limits.maxBytes)
    return finished(root, new Writer(limits, new Uint8Array(expectedSize)), value, true);
  const shared = scratch();
  // A conversion may encode something of its own.
  if (shared.isBusy) return finished(root, new Writer(limits), value, true);
  const writer = new Writer(limits, shared.bytes, shared.view);
  shared.isBusy = true;
  try {
    return finished(root, writer, value, false);
  } finally {
    shared.bytes.fill(0, 0, writer.capacity);
    shared.isBusy = false;
  }
}

export function* encodeChunks(root: Step, limits: Limits, value: unknown, size: number): Generator<OwnBytes, void> {
  const writer = new Writer(limits);
  writer.pauseAt = size;
  for (let paused = true; paused; ) {
    paused = advance(root, writer, value);
    const ready = writer.take();
    for (let at = 0; at < ready.length; at += size) yield ready.length > size ? ready.slice(at, at + size) : ready;
  }
}

/** Encodes records one after another into one buffer, from which the caller takes chunks. */
export class RecordEncoder implements RecordSink {
  private readonly root: Step;
  private writer: Writer;
  private index = 0;

  constructor(root: Step, limits: Limits) {
    this.root = root;
    this.writer = new Writer(limits);
  }

  get waiting(): number {
    return this.writer.pos;
  }

  /** A record that fails leaves no bytes behind. */
  add(record: unknown): void {
    const { writer } = this;
    const { pos } = writer;
    writer.isRecord = true;
    writer.slots = [];
    writer.beginRecord();
    try {
      advance(this.root, writer, record, this.index++);
    } catch (error) {
      // A run that fails leaves its state wherever it was.
      this.writer = new Writer(writer.limits);
      this.writer.base = writer.base;
      this.writer.setCeiling(writer.base + pos);
      this.writer.put(writer.bytes.subarray(0, pos));
      throw error;
    }
  }

  take(): OwnBytes {
    return this.writer.take();
  }
}
