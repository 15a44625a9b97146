import { Fault } from "../../../base/error.ts";
import type { Choice, ChoicePoint } from "../../io/search.ts";
import type { Writer } from "../../io/writer.ts";
import { Box } from "../../language/evaluate.ts";

export interface DerivedPoint extends ChoicePoint {
  /** The values that the field can store. */
  readonly range: readonly [number, number];
}

/**
 * Stands in the register of a derived field while encoding. Its bytes are reserved, and it is NaN until it has a
 * value.
 */
export class Cell extends Box {
  declare value: number | bigint;
  /** For a field whose size depends on its value: puts it in, once nothing after it needs its position. */
  insert: (() => void) | undefined = undefined;
  /** Set inside `exact` if nothing was kept: its value may be in a target, and only a search looks there. */
  awaitsTarget = false;
  /** Set during a search. It is active while the value is one that nothing has required. */
  readonly choice: Choice | undefined;
  /** What the reserved bytes hold meanwhile. */
  readonly fallback: number | bigint;
  readonly range: DerivedPoint["range"];
  private readonly writer: Writer;
  private readonly store: (value: number | bigint) => void;
  /** Where the writer stood when the field was reserved, and when that was. */
  private readonly base: number;
  private readonly end: number;
  private readonly time: number;
  private readonly epoch: number;

  constructor(writer: Writer, point: DerivedPoint, fallback: number | bigint, store: Cell["store"]) {
    super();
    this.writer = writer;
    this.range = point.range;
    this.choice = writer.search?.at(point);
    this.fallback = this.choice?.override ?? fallback;
    this.store = store;
    this.base = writer.base;
    this.end = writer.pos;
    this.epoch = writer.epoch;
    this.time = this.choice?.time ?? 0;
    if (this.choice) this.choice.isActive = true;
    writer.open++;
    store(this.fallback);
  }

  get isOpen(): boolean {
    return Number.isNaN(this.value);
  }

  private close(value: number | bigint): void {
    const { writer } = this;
    const { base } = writer;
    this.value = value;
    writer.open--;
    // A return to a checkpoint from before the field drops the field, so only a later one must undo this.
    if (writer.epoch > this.epoch) writer.changes?.push(this);
    // A target may be what solves it, and an error must give the field's own offset.
    writer.base = this.base;
    this.store(value);
    writer.base = base;
  }

  /** Gives it the one value that will do. */
  settle(value: number | bigint): void {
    if (this.choice) this.choice.isActive = false;
    if (this.writer.search?.isRehearsing) this.guess(value);
    else this.close(value);
  }

  /** Gives it a value that later bytes may yet disagree with. */
  guess(value: number | bigint): void {
    if (this.choice) this.writer.search?.use(this.choice);
    this.close(this.choice?.override ?? value);
  }

  /** Lets the targets that the decoder reads before this point, and that are written later, solve it first. */
  rehearse(): void {
    const rehearsals = this.writer.search?.rehearsals ?? [];
    while (this.isOpen && (rehearsals.at(-1)?.time ?? 0) > this.time) {
      const from = rehearsals.findLastIndex(({ time }) => time < this.time) + 1;
      for (const { run } of rehearsals.splice(from)) run();
    }
  }

  /** Its value is needed now, whether or not anything has solved it. */
  freeze(): void {
    if (this.isOpen && this.awaitsTarget && !this.writer.search)
      throw new Fault(
        "bad-value",
        this.writer.offset,
        "a derived field's value is needed before the pointer's target that gives it has been written",
      );
    if (this.isOpen) this.rehearse();
    if (this.isOpen) this.guess(this.fallback);
    else if (this.choice?.isActive) this.writer.search?.use(this.choice);
  }

  undo(): void {
    this.value = Number.NaN;
    if (this.end <= this.writer.pos) this.store(this.fallback);
  }
}
