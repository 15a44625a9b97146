/** What stands in the slot of a derived field. */

import type { Writer } from "../io/writer.ts";
import { Box } from "../language/evaluate.ts";

/** While encoding: the field's bytes are reserved, and its value is NaN until something solves it. */
export class Cell extends Box {
  declare value: number | bigint;
  readonly writer: Writer;
  /** What the reserved bytes hold meanwhile. */
  private readonly fallback: number | bigint;
  private readonly store: (value: number | bigint) => void;
  /** For a field whose size depends on its value: puts it in, once nothing after it needs its position. */
  insert: (() => void) | undefined = undefined;

  constructor(writer: Writer, fallback: number | bigint, store: Cell["store"]) {
    super();
    this.writer = writer;
    this.fallback = fallback;
    this.store = store;
    writer.open++;
  }

  get isOpen(): boolean {
    return Number.isNaN(this.value);
  }

  settle(value: number | bigint): void {
    this.value = value;
    this.store(value);
    this.writer.open--;
  }

  /** Nothing has solved it, and its value is needed now. */
  freeze(): void {
    if (!this.isOpen) return;
    this.value = this.fallback;
    this.writer.open--;
  }

  reopen(): void {
    if (!this.isOpen) this.writer.open++;
    this.value = Number.NaN;
  }
}

/** While decoding exactly: the field's value is kept, until it is plain that the encoder will work it out. */
export class Note extends Box {
  private readonly keep: ((on: boolean) => void) | undefined;
  private pinned = false;

  constructor(value: unknown, keep: Note["keep"]) {
    super();
    this.value = value;
    this.keep = keep;
  }

  release(): void {
    if (!this.pinned) this.keep?.(false);
  }

  /** The encoder may need the value before it can work it out. */
  pin(): void {
    this.pinned = true;
    this.keep?.(true);
  }
}

/** Returns a function that takes the writer back to where it is now, for another try. */
export function checkpoint(writer: Writer): () => void {
  const { pos, open, items, depth, origin, bound, layout, checks, holder, pace } = writer;
  const [slots, path, checked] = [writer.slots.slice(), writer.path.slice(), checks?.length ?? 0];
  const cells = slots.flat().filter((held): held is Cell => held instanceof Cell && held.isOpen);
  return () => {
    for (const cell of cells) cell.reopen();
    checks?.splice(checked);
    Object.assign(writer, { pos, open, items, depth, origin, bound, layout, checks, holder, pace });
    Object.assign(writer, { slots: slots.slice(), path: path.slice() });
  };
}
