import type { OwnBytes } from "../../../base/binary.ts";
import { matches, viewOf } from "../../../base/binary.ts";
import { Fault, publish, within } from "../../../base/error.ts";
import { once } from "../../../base/objects.ts";
import type { Limits } from "../../io/limits.ts";
import { Lookaheads, Misread } from "../../io/lookahead.ts";
import { Search } from "../../io/search.ts";
import type { RecordSink } from "../../io/streams.ts";
import { Writer } from "../../io/writer.ts";
import type { Program } from "../prepare/prepare.ts";
import type { Step } from "../prepare/step.ts";
import { retry } from "./retry.ts";

/** Writes one value, or as much as fits before a pause, and checks what the decoder would see ahead in those bytes. */
function advance(root: Step, writer: Writer, value: unknown): boolean {
  const paused = root.write(writer, value);
  if (!paused) writer.lookaheads?.cut(0, writer.ceiling, true);
  writer.lookaheads?.verify(writer.bytes.subarray(0, writer.pos), writer.base);
  return paused;
}

/**
 * Follows a first run that threw `error`. Returns a writer that holds the value if a search finds other choices for
 * which it is accepted, and else throws the error to report. `start` makes a writer as it was before the value.
 */
function afterFailure({ root, maySearch }: Program, value: unknown, error: unknown, start: () => Writer): Writer {
  let reported = error;
  if (maySearch && error instanceof Fault) {
    const writer = start();
    writer.search = new Search();
    writer.pace = "slow";
    try {
      retry(writer, writer.search, () => advance(root, writer, value));
      return Object.assign(writer, { search: undefined, pace: "free" });
    } catch (failure) {
      reported = failure instanceof Misread ? error : failure;
    }
  }
  if (reported instanceof Misread) {
    const writer = start();
    writer.lookaheads ??= new Lookaheads();
    writer.lookaheads.doomed = reported.serial;
    advance(root, writer, value);
  }
  throw reported;
}

/** The whole of a value whose first run threw `error`. */
function encodeAfterFailure(
  program: Program,
  limits: Limits,
  value: unknown,
  error: unknown,
  offset: number,
): OwnBytes {
  try {
    return afterFailure(program, value, error, () => new Writer(limits)).take();
  } catch (failure) {
    throw publish(failure, offset);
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

export function encodeWhole(program: Program, limits: Limits, value: unknown, expectedSize = 0): OwnBytes {
  const shared = scratch();
  const hasOwn = expectedSize >= WORTH_OWN_BUFFER && expectedSize <= limits.maxBytes;
  // The scratch is busy if a conversion encodes something of its own.
  const borrows = !hasOwn && !shared.isBusy;
  const writer = borrows
    ? new Writer(limits, shared.bytes, shared.view)
    : new Writer(limits, hasOwn ? new Uint8Array(expectedSize) : undefined);
  shared.isBusy ||= borrows;
  try {
    advance(program.root, writer, value);
    return writer.bytes !== shared.bytes && writer.pos === writer.bytes.length
      ? (writer.bytes as OwnBytes)
      : writer.take();
  } catch (error) {
    return encodeAfterFailure(program, limits, value, error, writer.offset);
  } finally {
    if (borrows) {
      shared.bytes.fill(0, 0, writer.capacity);
      shared.isBusy = false;
    }
  }
}

/** Whether `bytes` start with the `size` bytes that a first run over the value writes. */
function startsAsFirstRun(bytes: Uint8Array, size: number, root: Step, limits: Limits, value: unknown): boolean {
  const writer = new Writer(limits);
  try {
    root.write(writer, value);
  } catch {
    // It fails as it did before, but only after those bytes.
  }
  return matches(bytes, 0, writer.bytes, size);
}

export function* encodeChunks(
  program: Program,
  limits: Limits,
  value: unknown,
  size: number,
): Generator<OwnBytes, void> {
  const writer = new Writer(limits);
  writer.pauseAt = size;
  for (let paused = true, sent = 0; paused; ) {
    let ready: OwnBytes;
    try {
      paused = advance(program.root, writer, value);
      ready = writer.take();
    } catch (error) {
      const whole = encodeAfterFailure(program, limits, value, error, writer.offset);
      if (sent > 0 && !startsAsFirstRun(whole, sent, program.root, limits, value)) throw publish(error);
      [ready, paused] = [whole.slice(sent), false];
    }
    sent += ready.length;
    for (let at = 0; at < ready.length; at += size) yield ready.length > size ? ready.slice(at, at + size) : ready;
  }
}

/** Encodes records one after another into one buffer, from which the caller takes chunks. */
export class RecordEncoder implements RecordSink {
  private readonly program: Program;
  private writer: Writer;
  private index = 0;

  constructor(program: Program, limits: Limits) {
    this.program = program;
    this.writer = new Writer(limits);
  }

  get waiting(): number {
    return this.writer.pos;
  }

  /** A record that fails leaves no bytes behind. */
  add(record: unknown): void {
    const { writer } = this;
    const { pos, base } = writer;
    const earlier = writer.lookaheads?.list;
    try {
      advance(this.program.root, beginRecord(writer, earlier), record);
    } catch (error) {
      // A run that fails leaves its state wherever it was.
      const start = (): Writer =>
        beginRecord(Object.assign(new Writer(writer.limits, writer.bytes), { base, pos }), earlier);
      this.writer = start();
      try {
        this.writer = afterFailure(this.program, record, error, start);
      } catch (failure) {
        throw publish(within(failure, this.index), writer.offset);
      }
    } finally {
      this.index++;
    }
  }

  take(): OwnBytes {
    return this.writer.take();
  }
}

/** `earlier` is what the records before this one still look ahead for. */
function beginRecord(writer: Writer, earlier: Lookaheads["list"] | undefined): Writer {
  writer.isRecord = true;
  writer.registers = [];
  writer.lookaheads = earlier?.length ? new Lookaheads(earlier) : undefined;
  writer.beginRecord();
  return writer;
}
