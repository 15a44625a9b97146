import type { OwnBytes } from "../../base/binary.ts";
import { publish, within } from "../../base/error.ts";
import { Writer } from "../io/writer.ts";
import type { Limits, Step } from "./step.ts";

/** Writes one value, or as much as fits before a pause. */
function advance(root: Step, writer: Writer, value: unknown, index?: number): boolean {
  try {
    return root.write(writer, value);
  } catch (error) {
    throw publish(index === undefined ? error : within(error, index), writer.offset);
  }
}

/** A writer whose last run ended well. Its buffer costs more to make than most values do to encode. */
let spare: Writer | undefined;
const LARGEST_SPARE = 1 << 20;

/** From this size, it pays to write straight into a buffer of the size that is expected. */
const WORTH_OWN_BUFFER = 16 << 10;

export function encodeWhole(root: Step, limits: Limits, value: unknown, expectedSize = 0): OwnBytes {
  if (expectedSize >= WORTH_OWN_BUFFER && expectedSize <= limits.maxBytes) {
    const own = new Writer(limits, expectedSize);
    advance(root, own, value);
    return own.pos === own.bytes.length ? (own.bytes as OwnBytes) : own.take();
  }
  const writer = spare ?? new Writer(limits);
  spare = undefined;
  writer.limits = limits;
  writer.base = 0;
  writer.beginRecord();
  advance(root, writer, value);
  const bytes = writer.take();
  if (writer.bytes.length <= LARGEST_SPARE) spare = writer;
  return bytes;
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
export class RecordEncoder {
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
    writer.beginRecord();
    try {
      advance(this.root, writer, record, this.index++);
    } catch (error) {
      // A run that fails leaves its state wherever it was.
      const { bytes, view, base, limits } = writer;
      this.writer = Object.assign(new Writer(limits, 0), { bytes, view, base, pos });
      throw error;
    }
  }

  take(): OwnBytes {
    return this.writer.take();
  }
}
