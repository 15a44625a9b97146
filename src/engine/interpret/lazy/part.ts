/** One lazy part of an opened value: where it is, and the ways to read it. */

import type { OwnBytes } from "../../../base/binary.ts";
import { copy } from "../../../base/binary.ts";
import type { ErrorCode } from "../../../base/error.ts";
import { CodecError, expected, formatPath, plural, within } from "../../../base/error.ts";
import type { Reader, ReaderState } from "../../io/reader.ts";
import { NONE } from "../../io/reader.ts";
import { readItem } from "../nodes/sequences/items.ts";
import type { Step } from "../prepare/step.ts";
import { around } from "../prepare/step.ts";
import { JUMPS, JUMPS_OUT } from "../prepare/traits.ts";
import { SeekingArea } from "./area.ts";
import type { ValueHandle } from "./handles.ts";
import type { List } from "./list.ts";
import type { Measure, Measurer } from "./measure.ts";
import type { Piece, Purpose } from "./piece.ts";
import type { Task } from "./session.ts";

/** What the schema says of a lazy part. */
export interface PartShape {
  readonly kind: "value" | "list" | "bytes";
  /** Reads the whole of it. */
  readonly step: Step;
  readonly list: List | undefined;
  readonly measure: Measurer;
  /** Whether it is always read at once. */
  readonly isHeld: boolean;
  /** Whether it is bytes whose size the input states. */
  readonly isSized: boolean;
  /** Whether it is a typed array, and whether it is an array that is counted in bytes. */
  readonly isTyped: boolean;
  readonly isRegion: boolean;
}

/** The most bytes in a chunk that is handed out. */
const CHUNK_SIZE = 1 << 16;

export class Part {
  readonly piece: Piece;
  readonly shape: PartShape;
  readonly handle: ValueHandle;
  /** Rises in the order of the input, among the parts of one value. */
  readonly serial: number;
  /** Set once the piece has reached it, unless it is held. */
  measure: Measure | undefined;
  isHeld = false;
  /** Where it ends. Set once some piece has got there. */
  end: number | undefined;
  private start: ReaderState | undefined;
  /** The regions whose ends depend on its pointers, until it has been read. */
  private areas: SeekingArea[] | undefined;
  /** In chunks: the one piece that reads it, and whether the input has gone on without the user. */
  private cursor: Piece | undefined;
  private wasSkipped = false;
  private wasTaken = false;

  constructor(piece: Piece, shape: PartShape) {
    this.piece = piece;
    this.shape = shape;
    this.serial = piece.session.parts++;
    this.handle = piece.session.handleOf(this);
  }

  hold(value: unknown): ValueHandle {
    this.isHeld = true;
    this.handle.value = value;
    return this.handle;
  }

  reach(reader: Reader, measure: Measure, mayBeRead: boolean): void {
    const { traits } = this.shape.step;
    this.start = reader.save();
    this.measure = measure;
    if (!(traits & (JUMPS | JUMPS_OUT))) return;
    const areas = [traits & JUMPS && reader.area, traits & JUMPS_OUT && reader.outermostArea];
    this.areas = areas.filter((area) => area instanceof SeekingArea);
    // A run that only skips never reads the part, so a region outside that run must not wait for it.
    if (!mayBeRead) this.areas = this.areas.filter(({ piece }) => piece === this.piece);
    for (const area of this.areas) area.unread++;
  }

  get isPassed(): boolean {
    return this.wasSkipped || (this.piece.owner?.isPassed ?? false);
  }

  refusal(reason: string, code: ErrorCode = "bad-argument"): CodecError {
    return new CodecError(code, reason, { path: formatPath(this.start?.path ?? []), offset: this.start?.offset });
  }

  checkNotPassed(): void {
    if (this.isPassed && this.piece.size === undefined)
      throw this.refusal("this part has passed; an input that cannot seek gives its parts only in order");
  }

  /** Runs the piece up to this part, past any that are before it. */
  *arrive(): Task<void> {
    while (!this.measure && !this.isHeld) {
      this.checkNotPassed();
      yield* this.piece.turn();
    }
    if (this.isHeld) yield* this.settle();
  }

  private take(): void {
    this.checkNotPassed();
    if (this.wasTaken && this.piece.size === undefined)
      throw this.refusal("this part has been read already; an input that cannot seek gives each part once");
    this.wasTaken = true;
  }

  /** A piece that reads the part from its start. */
  fork(step: Step, purpose: Purpose): Piece {
    if (purpose !== "skip") this.take();
    const piece = this.piece.another(step, purpose, this.start, this);
    if (this.piece.size === undefined) this.cursor = piece;
    return piece;
  }

  /** Takes lazy bytes that make one chunk and are at hand, which needs no piece. Undefined for any others. */
  onlyChunk(): OwnBytes | undefined {
    const [{ reader }, { start, end = Number.POSITIVE_INFINITY }] = [this.piece, this.measure as Measure];
    this.piece.session.input.attach(reader);
    const { bytes, base, filled } = reader;
    if (end - start > CHUNK_SIZE || start < base || end > base + filled) return undefined;
    this.take();
    this.end = end;
    return copy(bytes, start - base, end - base);
  }

  /** A piece that reads one item of an array. */
  forkItem(item: Step, index: number): Piece {
    const [start, measure] = [this.start as ReaderState, this.measure as Measure];
    const region = this.shape.isRegion && { origin: measure.start, bound: measure.end as number };
    const state = { ...start, offset: measure.start + index * item.min, fields: { ...start.fields, ...region } };
    return this.piece.another(around(item, { read: (reader) => readItem(item, reader, index) }), "read", state);
  }

  /** The next chunk of lazy bytes, or undefined at their end. `piece` only keeps the place. */
  *chunk({ reader, session }: Piece, keeps = true): Task<OwnBytes | undefined> {
    const { start, end } = this.measure as Measure;
    for (session.input.attach(reader); ; yield session.input.fill(reader)) {
      if (reader.offset < start && !reader.skipTo(start, start)) continue;
      const left = (end ?? (reader.bound === NONE ? Number.POSITIVE_INFINITY : reader.bound)) - reader.offset;
      const size = Math.min(left, reader.filled - reader.pos, keeps ? CHUNK_SIZE : left);
      reader.pos += size;
      if (size > 0 && keeps) return copy(reader.bytes, reader.pos - size, reader.pos);
      if (size === left || (reader.final && end === undefined)) break;
      if (reader.final) throw this.truncated(reader.offset);
      reader.wanted = reader.offset + (session.input.size === undefined ? 1 : Math.min(left, CHUNK_SIZE));
    }
    this.end = reader.offset;
    return undefined;
  }

  private truncated(size: number): unknown {
    const { start, end = 0 } = this.measure as Measure;
    const fault = expected(
      "truncated",
      start,
      plural(end - start, "byte"),
      `${size - start} before the end of the input`,
    );
    return within(fault, ...(this.start as ReaderState).path);
  }

  /** Finds its end, and in chunks drops the bytes up to there. */
  *skip(): Task<void> {
    if (this.end !== undefined) return;
    this.wasSkipped = true;
    const [{ isRaw }, { reader, size }, { end }] = [this, this.piece, this.measure as Measure];
    if (isRaw && size !== undefined && (end as number) > size) throw this.truncated(size);
    if (isRaw && size !== undefined) this.end = end;
    else if (this.cursor?.failure) throw this.cursor.failure.error;
    else if (isRaw || (size === undefined && end !== undefined && (reader.bound === NONE || end <= reader.bound)))
      yield* this.drop();
    else yield* (this.cursor ?? this.fork(this.scanner, "skip")).exhaust();
  }

  /** Whether any bytes will do for its content. */
  private get isRaw(): boolean {
    return this.shape.kind === "bytes" || (this.shape.isTyped && this.measure?.count !== undefined);
  }

  /** The step that reads it with the least memory, and with the errors of `decode`. */
  private get scanner(): Step {
    const { list, step, isTyped } = this.shape;
    return list && !isTyped ? list.streaming : step;
  }

  private *drop(): Task<void> {
    const { piece } = this;
    const { reader, session } = piece;
    const { offset } = reader;
    // The piece's own reader will do, since it is waiting. Some of the bytes may be gone already.
    session.input.attach(reader);
    reader.pos = Math.max(reader.pos, 0);
    yield* this.chunk(piece, false);
    reader.pos = offset - reader.base;
  }

  /** Reads all of it, with the parts inside, only to meet its faults. */
  *drain(): Task<void> {
    if (this.isRaw) yield* this.skip();
    else yield* this.fork(this.scanner, "drain").exhaust();
    yield* this.noteRead();
  }

  private *noteRead(): Task<void> {
    const { areas = [] } = this;
    this.areas = undefined;
    for (const area of areas.filter((each) => --each.unread === 0)) {
      const { checkEnd, parts } = area;
      area.checkEnd = undefined;
      try {
        checkEnd?.();
      } catch (error) {
        for (const part of parts) yield* part.drain();
        area.checkEnd = checkEnd;
        throw error;
      }
    }
  }

  /** After the user has read it: runs the pieces around it on to their next part, so that a fault there is not missed. */
  *settle(): Task<void> {
    for (let part: Part | undefined = this; part; part = part.piece.isDone ? part.piece.owner : undefined) {
      if (part.end === undefined && !part.isHeld) return;
      if (part.areas) yield* part.noteRead();
      if (part.piece.waiting === part) yield* part.piece.turn();
    }
  }
}
