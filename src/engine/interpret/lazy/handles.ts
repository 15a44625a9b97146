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
  const [value] = yield* outputOf(part.fork(shape.step, shape.list && piece.size === undefined ? "hold" : "read"));
  yield* part.settle();
  return value;
}

/** Gives the next things of a part, and none at its end. */
type Batches = () => Task<unknown[]>;

/** Written out, since an async generator takes several turns of the event loop's queue for each item. */
function iteratorOf<T>(part: Part, begin: () => Batches): AsyncIterableIterator<T> {
  const { session } = part.piece;
  const counts = part.shape.kind === "list" ? 1 : 0;
  let [batch, index, isOver]: [unknown[], number, boolean] = [[], 0, false];
  let more: Batches | undefined;

  function end(): void {
    if (more && !isOver) session.loops -= counts;
    [batch, isOver] = [[], true];
  }

  function* refill(): Task<IteratorResult<T>> {
    try {
      if (index >= batch.length && !isOver) {
        if (!more) {
          yield* part.arrive();
          more = part.isHeld ? heldBatches(part) : begin();
          session.loops += counts;
        }
        part.checkNotPassed();
        [batch, index] = [yield* more(), 0];
      }
      if (index < batch.length) return { done: false, value: batch[index++] as T };
      if (!isOver) yield* part.settle();
      end();
      return { done: true, value: undefined };
    } catch (error) {
      end();
      if (session.loops === 0 && !part.isPassed) yield session.input.release();
      throw error;
    }
  }

  function* leave(): Task<IteratorResult<T>> {
    const wasOver = isOver;
    end();
    // A loop further out goes on, and skips the rest of this part.
    if (!wasOver && session.loops === 0) yield session.input.release();
    return { done: true, value: undefined };
  }

  const iterator: AsyncIterableIterator<T> = {
    [Symbol.asyncIterator]: () => iterator,
    next: () =>
      index < batch.length && session.isIdle
        ? Promise.resolve({ done: false, value: batch[index++] as T })
        : session.run(refill()),
    return: () => session.run(leave()),
  };
  return iterator;
}

function heldBatches({ shape, handle: { value } }: Part): Batches {
  const all = value as Uint8Array;
  const batches = [shape.kind === "list" ? Array.from(all) : all.length > 0 ? [all] : []];
  // biome-ignore lint/correctness/useYield: nothing has to be waited for
  return function* () {
    return batches.pop() ?? [];
  };
}

export class BytesPart extends ValueHandle {
  get size(): number | undefined {
    const part = ValueHandle.partOf(this);
    const size = knownSize(part);
    if (size !== undefined || !part.shape.isSized) return size;
    throw part.refusal("the size of this part is not known until the parts before it have been read");
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<OwnBytes> {
    const part = ValueHandle.partOf(this);
    return iteratorOf(part, () => {
      const piece = part.fork(part.shape.step, "read");
      return function* () {
        const chunk = yield* part.chunk(piece);
        return chunk ? [chunk] : [];
      };
    });
  }
}

export function knownSize({ isHeld, handle, measure }: Part): number | undefined {
  if (isHeld) return (handle.value as Uint8Array).length;
  return measure?.end === undefined ? undefined : measure.end - measure.start;
}

export class ListPart extends ValueHandle implements ListHandle<unknown, unknown> {
  get length(): number | undefined {
    const { isHeld, measure } = ValueHandle.partOf(this);
    return isHeld ? (this.value as unknown[]).length : measure?.count;
  }

  at(index: number): Promise<unknown> {
    const part = ValueHandle.partOf(this);
    return part.piece.session.run(itemAt(part, index));
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<unknown> {
    const part = ValueHandle.partOf(this);
    return iteratorOf(part, () => {
      const piece = part.fork((part.shape.list as List).streaming, "read");
      return () => outputOf(piece);
    });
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
