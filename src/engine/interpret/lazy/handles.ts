/** What the user gets in place of a lazy part. */

import type { OwnBytes } from "../../../base/binary.ts";
import { describe } from "../../../base/error.ts";
import type { Handle, ListHandle } from "../../handles.ts";
import { Box } from "../../language/evaluate.ts";
import { position } from "../nodes/sequences/array.ts";
import type { List } from "./list.ts";
import type { Measure } from "./measure.ts";
import type { Part } from "./part.ts";
import type { Piece } from "./piece.ts";
import type { Task } from "./session.ts";

/** Runs a piece until it has output, and takes that. */
export function* outputOf(piece: Piece): Task<unknown[]> {
  while (piece.output.length === 0 && !piece.isDone) yield* piece.turn();
  const { output } = piece;
  piece.output = [];
  return output;
}

/** As a `Box`, it shows expressions the value of a part that is held. */
export class ValueHandle extends Box implements Handle<unknown> {
  readonly #part: Part;

  constructor(part: Part) {
    super();
    this.#part = part;
  }

  static partOf(handle: ValueHandle): Part {
    return handle.#part;
  }

  read(): Promise<unknown> {
    return this.#part.piece.session.run(whole(this.#part));
  }
}

function* whole(part: Part): Task<unknown> {
  yield* part.arrive();
  if (part.isHeld) return part.handle.value;
  const { shape, piece } = part;
  // In chunks, the parts in one item would have passed by the time that the next has been read.
  const own = part.fork(shape.step, shape.list && piece.size === undefined ? "hold" : "read");
  const [value] = yield* outputOf(own);
  // A value that was handed out early is settled when its last part has been read.
  if (own.isDone) yield* part.settle();
  return value;
}

/**
 * A loop over the items or the chunks of a part. It is written out, since an async generator takes several turns of
 * the event loop's queue for each item.
 */
class Loop<T> implements AsyncIterableIterator<T> {
  private readonly part: Part;
  private piece: Piece | undefined;
  private batch: unknown[] = [];
  private index = 0;
  private state: "new" | "running" | "over" = "new";

  constructor(part: Part) {
    this.part = part;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T>> {
    const { session } = this.part.piece;
    return this.index < this.batch.length && session.isIdle
      ? Promise.resolve({ done: false, value: this.batch[this.index++] as T })
      : session.run(this.refill());
  }

  return(): Promise<IteratorResult<T>> {
    return this.part.piece.session.run(this.leave());
  }

  private end(): void {
    if (this.state === "running" && this.part.shape.list) this.part.piece.session.loops--;
    this.batch = [];
    this.state = "over";
  }

  /** The next things of the part, and none at its end. */
  private *more(): Task<unknown[]> {
    const { part } = this;
    const { list, step } = part.shape;
    if (this.state === "new") {
      yield* part.arrive();
      const all = part.isHeld ? (part.handle.value as Uint8Array) : list ? undefined : part.onlyChunk();
      if (!all) this.piece = part.fork(list?.streaming ?? step, "read");
      this.state = "running";
      if (list) part.piece.session.loops++;
      if (all) return list ? Array.from(all) : all.length > 0 ? [all] : [];
    }
    part.checkNotPassed();
    if (!this.piece) return [];
    if (list) return yield* outputOf(this.piece);
    const chunk = yield* part.chunk(this.piece);
    return chunk ? [chunk] : [];
  }

  private *refill(): Task<IteratorResult<T>> {
    const { part } = this;
    const { session } = part.piece;
    try {
      if (this.index >= this.batch.length && this.state !== "over") {
        this.batch = yield* this.more();
        this.index = 0;
      }
      if (this.index < this.batch.length) return { done: false, value: this.batch[this.index++] as T };
      if (this.state !== "over") yield* part.settle();
      this.end();
      return { done: true, value: undefined };
    } catch (error) {
      this.end();
      if (session.loops === 0 && !part.isPassed) yield session.input.release();
      throw error;
    }
  }

  private *leave(): Task<IteratorResult<T>> {
    const [wasOver, { session }] = [this.state === "over", this.part.piece];
    this.end();
    // A loop further out goes on, and skips the rest of this part.
    if (!wasOver && session.loops === 0) yield session.input.release();
    return { done: true, value: undefined };
  }
}

class BytesPart extends ValueHandle {
  get size(): number | undefined {
    const part = ValueHandle.partOf(this);
    const size = knownSize(part);
    if (size !== undefined || !part.shape.isSized) return size;
    throw part.refusal("the size of this part is not known until the parts before it have been read");
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<OwnBytes> {
    return new Loop(ValueHandle.partOf(this));
  }
}

function knownSize({ isHeld, handle, measure }: Part): number | undefined {
  if (isHeld) return (handle.value as Uint8Array).length;
  return measure?.end === undefined ? undefined : measure.end - measure.start;
}

class ListPart extends ValueHandle implements ListHandle<unknown, unknown> {
  get length(): number | undefined {
    const { isHeld, measure } = ValueHandle.partOf(this);
    return isHeld ? (this.value as unknown[]).length : measure?.count;
  }

  at(index: number): Promise<unknown> {
    const part = ValueHandle.partOf(this);
    return part.piece.session.run(itemAt(part, index));
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<unknown> {
    return new Loop(ValueHandle.partOf(this));
  }
}

function* itemAt(part: Part, index: number): Task<unknown> {
  const { item, isIndexed } = part.shape.list as List;
  if (!Number.isInteger(index))
    throw part.refusal(`expected a whole number as the index, found ${describe(index)}`);
  if (part.piece.size === undefined && !part.isHeld)
    throw part.refusal("at() needs an input that can seek", "unsupported");
  yield* part.arrive();
  if (part.isHeld) return (part.handle.value as unknown[]).at(index);
  if (!isIndexed)
    throw part.refusal("at() needs items of one size that do not depend on each other; use a loop", "unsupported");
  const { start, end = 0, count = Math.ceil((end - start) / item.min) } = part.measure as Measure;
  const i = position(index, count);
  return i < 0 ? undefined : (yield* outputOf(part.forkItem(item, i)))[0];
}

export function handleOf(part: Part): ValueHandle {
  const { kind } = part.shape;
  return kind === "bytes" ? new BytesPart(part) : kind === "list" ? new ListPart(part) : new ValueHandle(part);
}
