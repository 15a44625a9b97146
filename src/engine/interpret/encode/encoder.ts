import type { OwnBytes } from "../../../base/binary.ts";
import { matches, viewOf } from "../../../base/binary.ts";
import { Fault, publish } from "../../../base/error.ts";
import { once } from "../../../base/objects.ts";
import type { Limits } from "../../io/limits.ts";
import { Search } from "../../io/search.ts";
import { Writer } from "../../io/writer.ts";
import type { OutputCheck, Program } from "../prepare/prepare.ts";
import type { Step } from "../prepare/step.ts";
import { retry } from "./retry.ts";

/** Writes one value, or as much as fits before a pause, and shows those bytes to the check. */
function advance({ root }: Program, writer: Writer, value: unknown, check: OutputCheck | undefined): boolean {
  const paused = root.write(writer, value);
  if (!paused) writer.marks?.cut(0, writer.ceiling, true);
  check?.see(writer.bytes.subarray(0, writer.pos), !paused);
  return paused;
}

/**
 * Follows a first run that threw `error`. Returns a writer for which `attempt` has succeeded, if a search finds other
 * choices for which it does. Otherwise it throws the error to report. `writer` is as it was before the value.
 */
export function afterFailure(
  { maySearch }: Program,
  error: unknown,
  writer: Writer,
  attempt: (writer: Writer) => void,
): Writer {
  if (!maySearch || !(error instanceof Fault)) throw error;
  writer.search = new Search(retry);
  writer.pace = "slow";
  retry(writer, () => attempt(writer));
  return Object.assign(writer, { search: undefined, pace: "free" });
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
    const attempt = (writer: Writer): void => void advance(program, writer, value, program.readBack?.(writer));
    return afterFailure(program, error, new Writer(limits), attempt).take();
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
    advance(program, writer, value, program.readBack?.(writer));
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
  const check = program.readBack?.(writer);
  for (let paused = true, sent = 0; paused; ) {
    let ready: OwnBytes;
    try {
      paused = advance(program, writer, value, check);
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
