/** Sends the bytes of each piece, and between them the streams that fill its holes. */

import type { OwnBytes } from "../../../base/binary.ts";
import { briefHex, isBinary, matches, sameBytes, toBytes } from "../../../base/binary.ts";
import type { Fault, Key } from "../../../base/error.ts";
import { describe, expected, publish, within } from "../../../base/error.ts";
import { isBytes } from "../../../base/typed-arrays.ts";
import type { Limits } from "../../io/limits.ts";
import type { Sequence } from "../../io/streams.ts";
import { iterate } from "../../io/streams.ts";
import type { Surroundings } from "../../io/writer.ts";
import { Writer } from "../../io/writer.ts";
import { OpenChecks } from "../encode/open-checks.ts";
import type { OutputCheck, Program } from "../prepare/prepare.ts";
import type { Step } from "../prepare/step.ts";
import type { Draft, Spot } from "./draft.ts";
import { writeDraft } from "./draft.ts";
import type { ValueHandle } from "./handles.ts";
import { held, undelivered } from "./hold.ts";
import type { Hole, ItemWriting } from "./holes.ts";
import { MUST_HOLD } from "./holes.ts";

type Chunks = AsyncGenerator<OwnBytes, void>;

const refusal = (fault: Fault, path: readonly Key[]): unknown => publish(within(fault, ...path));

/** Refuses output that starts with `pattern`, or with no pattern, any further output. */
function forbidding(pattern: Uint8Array, refuse: () => unknown): OutputCheck {
  let rest = pattern;
  return {
    see(bytes) {
      const size = Math.min(bytes.length, rest.length);
      if (!matches(bytes, 0, rest, size)) return true;
      rest = rest.subarray(size);
      if (rest.length === 0 && bytes.length > 0) throw refuse();
      return false;
    },
  };
}

class Sender {
  readonly checks = new OpenChecks();
  /** The bytes that do not yet fill a chunk. */
  readonly buffer: Writer;
  private readonly program: Program;
  private readonly limits: Limits;
  private readonly chunkSize: number;

  constructor(program: Program, limits: Limits, chunkSize: number) {
    this.program = program;
    this.limits = limits;
    this.chunkSize = chunkSize;
    this.buffer = new Writer({ ...limits, maxBytes: Number.MAX_SAFE_INTEGER });
  }

  /** Returns the chunks that are now full. */
  private put(bytes: Uint8Array): Iterable<OwnBytes> {
    this.checks.see(bytes);
    if (this.buffer.pos + bytes.length >= this.chunkSize) return this.split(bytes);
    this.buffer.put(bytes);
    return [];
  }

  private *split(bytes: Uint8Array): Generator<OwnBytes> {
    const { buffer, chunkSize } = this;
    for (let at = 0; at < bytes.length; ) {
      const part = bytes.subarray(at, at + chunkSize - buffer.pos);
      at += part.length;
      buffer.put(part);
      if (buffer.pos === chunkSize) yield buffer.take();
    }
  }

  /** Returns undefined if the value has streams that must be held. */
  private draft(step: Step, value: unknown, spot: Spot, sizes?: Map<unknown, number>): Draft | undefined {
    try {
      return writeDraft(this.program, this.limits, step, value, spot, sizes);
    } catch (error) {
      if (error === MUST_HOLD) return undefined;
      throw error;
    }
  }

  private finish({ segments, check }: Draft, { path }: Spot): Iterable<OwnBytes> {
    const chunks = this.put(segments[segments.length - 1]);
    const see: OutputCheck["see"] = (bytes, isLast) => {
      try {
        return (check as OutputCheck).see(bytes, isLast);
      } catch (error) {
        throw publish(within(error, ...path));
      }
    };
    if (check) this.checks.add({ see }, this.buffer.offset);
    return chunks;
  }

  /** Returns the writer as it is after the piece. */
  async *piece(
    step: Step,
    value: unknown,
    spot: Spot,
    sizes = new Map<unknown, number>(),
    first = this.draft(step, value, spot, sizes),
  ): AsyncGenerator<OwnBytes, Writer> {
    let draft = first ?? (this.draft(step, await held(value, this.limits, spot.path, spot.offset), spot) as Draft);
    for (let i = 0; i < draft.holes.length; i++) {
      const { segments, holes } = draft;
      yield* this.put(segments[i]);
      const [hole, start] = [holes[i], this.buffer.offset];
      yield* hole.kind === "bytes" ? this.bytes(hole) : hole.list ? this.items(hole, hole.list) : this.value(hole);
      const size = this.buffer.offset - start;
      if (hole.size !== undefined && size !== hole.size)
        throw undelivered("byte", hole.size, size, hole.surroundings.path, start);
      if (size === hole.assumed) continue;
      const again = this.draft(step, value, spot, sizes.set(hole.source, size));
      if (
        again?.holes.length !== holes.length ||
        segments.some((sent, j) => j <= i && !sameBytes(sent, again.segments[j]))
      )
        throw refusal(
          expected(
            "bad-value",
            start,
            "an iterable with a size, since earlier bytes depend on that",
            "one without",
          ),
          hole.surroundings.path,
        );
      draft = again;
    }
    yield* this.finish(draft, spot);
    return draft.writer;
  }

  private spotIn({ surroundings, position }: Hole): Spot & { surroundings: Surroundings } {
    const { offset } = this.buffer;
    return { offset, surroundings: { ...surroundings, origin: offset - position }, path: surroundings.path };
  }

  private async *value(hole: Hole): Chunks {
    yield* this.piece(hole.step, await (hole.source as ValueHandle).read(), this.spotIn(hole));
  }

  private async *bytes({ source, size = Number.POSITIVE_INFINITY, surroundings: { path } }: Hole): Chunks {
    const start = this.buffer.offset;
    for await (const chunk of isBytes(source) ? [source] : iterate(source as Sequence<unknown>)) {
      const { offset } = this.buffer;
      if (!isBinary(chunk)) throw refusal(expected("bad-value", offset, "a chunk of bytes", describe(chunk)), path);
      if (offset - start + chunk.byteLength > size) throw undelivered("byte", size, "more", path, start);
      yield* this.put(toBytes(chunk));
    }
  }

  private async *items(hole: Hole, { item, until, terminator, orEnd }: ItemWriting): Chunks {
    const { source, count, size = Number.POSITIVE_INFINITY } = hole;
    const { offset: start, surroundings, path } = this.spotIn(hole);
    let [index, isLast] = [0, false];
    for await (const value of iterate(source as Sequence<unknown>)) {
      const spot = { offset: this.buffer.offset, surroundings, path: [...path, index] };
      if (index === count) throw undelivered("item", count, "more", path, start);
      if (isLast)
        throw refusal(
          expected("bad-value", spot.offset, "no item after the one that ends the array", "one"),
          spot.path,
        );
      if (terminator.length > 0) {
        const fault = (): Fault =>
          expected(
            "bad-value",
            spot.offset,
            `an item that does not begin with the terminator (${briefHex(terminator)})`,
            "one that does",
          );
        this.checks.add(
          forbidding(terminator, () => refusal(fault(), spot.path)),
          spot.offset,
        );
      }
      surroundings.index = index++;
      const sizes = new Map<unknown, number>();
      const draft = this.draft(item, value, spot, sizes);
      // Most items have no hole, and need no generator.
      if (draft?.holes.length === 0) for (const chunk of this.finish(draft, spot)) yield chunk;
      const writer = draft?.holes.length === 0 ? draft.writer : yield* this.piece(item, value, spot, sizes, draft);
      surroundings.registers = writer.registers;
      isLast = until !== undefined && until.known(writer) !== 0;
      if (this.buffer.offset - start > size) throw undelivered("byte", size, "more", path, start);
    }
    if (count !== undefined && index < count) throw undelivered("item", count, index, path, start);
    if (!until || isLast) return;
    const unended = (): unknown =>
      refusal(
        expected(
          "bad-value",
          this.buffer.offset,
          `${JSON.stringify(until.expression)} to hold for the last item`,
          "that it does not",
        ),
        path,
      );
    if (!orEnd) throw unended();
    this.checks.add(forbidding(new Uint8Array(0), unended), start);
  }
}

export async function* encodeStream(program: Program, limits: Limits, value: unknown, chunkSize: number): Chunks {
  const sender = new Sender(program, limits, chunkSize);
  let failure: { error: unknown } | undefined;
  try {
    yield* sender.piece(program.root, value, { offset: 0, surroundings: undefined, path: [] });
    sender.checks.see(new Uint8Array(0), true);
  } catch (error) {
    failure = { error: publish(error) };
  }
  // The items before a failure still come out.
  if (sender.buffer.pos > 0) yield sender.buffer.take();
  if (failure) throw failure.error;
}
