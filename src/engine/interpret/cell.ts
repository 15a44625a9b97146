import type { Writer } from "../io/writer.ts";
import { Box } from "../language/evaluate.ts";

/** Stands in the slot of a derived field while encoding. The field's bytes are reserved, and its value is NaN until something solves it. */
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
    this.close();
    this.store(value);
  }

  /** Nothing has solved it, and its value is needed now. */
  freeze(): void {
    if (!this.isOpen) return;
    this.value = this.fallback;
    this.close();
  }

  private close(): void {
    this.writer.open--;
    this.writer.changes?.push(this);
  }

  undo(): void {
    this.value = Number.NaN;
  }
}
