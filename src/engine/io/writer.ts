import { copy, type OwnBytes, viewOf } from "../../base/binary.ts";
import type { Fault, Key } from "../../base/error.ts";
import type { Limits } from "./limits.ts";
import { tooLarge, tooManyItems } from "./limits.ts";
import type { Holder, Pace } from "./run.ts";

/** Something that can be judged only once the end of the region is known. */
export interface Check {
  path: readonly Key[];
  isPad?: boolean;
  verify(end: number): Fault | undefined;
}

/** Takes the targets of pointers, and writes them when their region ends. */
export interface TargetQueue {
  defer(writer: Writer, write: () => void): void;
}

/** The buffer starts this small, so that a short value has little to wipe afterwards. */
const FIRST_CAPACITY = 256;

/** The output and all the state of one run. `pos` indexes `bytes`; `base` bytes have been handed over. */
export class Writer {
  bytes: Uint8Array;
  view: DataView;
  base = 0;
  pos = 0;
  origin = 0;
  /** The offset that the size limit allows, and how far into `bytes` a write may go without a further check. */
  ceiling = 0;
  room = 0;
  /** Nothing has been written to `bytes` from here on. */
  capacity: number;
  /** As in `Reader`. */
  pace: Pace = "free";
  /** Where the enclosing region ends, if its size is known beforehand. */
  bound: number | undefined = undefined;
  /** How many things written so far may still change. Nothing is handed over until there are none. */
  open = 0;
  /** The run pauses between array items once this many bytes wait; 0 for never. */
  pauseAt = 0;
  /** A paused run, as in `Reader.frames`. */
  readonly frames: unknown[] = [];
  /** Takes pointers' targets, which are written when their region ends. */
  layout: TargetQueue | undefined = undefined;
  /** Undefined in a record outside any region, whose end is not the end of the output. */
  checks: Check[] | undefined = undefined;
  isRecord = false;
  /** Whether pads that were missing at the end must be written after all, and whether one was left out. */
  pads = { forced: false, omitted: false };
  /** As in `Reader`. */
  index = 0;
  path: Key[] = [];
  holder: Holder | undefined = undefined;
  slots: unknown[] = [];
  depth = 0;
  items = 0;
  /** What a return to a checkpoint must undo. Undefined until there is a checkpoint. */
  changes: { undo(): void }[] | undefined = undefined;
  readonly limits: Limits;

  /** `bytes` must be all zeros. */
  constructor(limits: Limits, bytes: Uint8Array = new Uint8Array(FIRST_CAPACITY), view = viewOf(bytes)) {
    this.limits = limits;
    this.bytes = bytes;
    this.view = view;
    this.capacity = Math.min(bytes.length, FIRST_CAPACITY);
    this.beginRecord();
  }

  /** A copy of all that says where in the schema and the value the writer stands. This is the one list of those fields. */
  surroundings() {
    const { origin, bound, layout, checks, pads, index, holder, depth, pace } = this;
    return {
      origin,
      bound,
      layout,
      checks,
      pads,
      index,
      holder,
      depth,
      pace,
      path: this.path.slice(),
      slots: this.slots.slice(),
    };
  }

  /** Returns a function that takes the writer back to where it is now, for another try. */
  checkpoint(): () => void {
    this.changes ??= [];
    const { pos, open, items, checks, changes } = this;
    const [checked, changed] = [checks?.length ?? 0, changes.length];
    let saved = this.surroundings();
    return () => {
      for (const change of changes.splice(changed).reverse()) change.undo();
      checks?.splice(checked);
      this.frames.length = 0;
      Object.assign(this, saved, { pos, open, items });
      saved = this.surroundings();
    };
  }

  /** A writer in the same surroundings, for bytes that belong at `offset`. */
  branch(offset: number): Writer {
    const branch = Object.assign(new Writer(this.limits, new Uint8Array(32)), this.surroundings());
    branch.base = offset;
    branch.items = this.items;
    branch.setCeiling(this.ceiling);
    return branch;
  }

  get offset(): number {
    return this.base + this.pos;
  }

  beginRecord(): void {
    this.origin = this.offset;
    this.open = 0;
    this.items = 0;
    this.changes = undefined;
    this.setCeiling(this.origin + this.limits.maxBytes);
  }

  setCeiling(ceiling: number): void {
    this.ceiling = ceiling;
    this.room = Math.min(this.capacity, ceiling - this.base);
  }

  /** Makes room for `size` bytes and returns where they start. Read `bytes` and `view` only afterwards. */
  claim(size: number): number {
    const at = this.pos;
    if (at + size > this.room) this.grow(at + size);
    this.pos = at + size;
    return at;
  }

  /** Makes `room` at least `end`. */
  grow(end: number): void {
    const over = this.base + end - this.ceiling;
    if (over > 0) throw tooLarge(this.offset, this.limits.maxBytes, this.limits.maxBytes + over);
    if (end > this.capacity) this.capacity = Math.max(end, 2 * this.capacity);
    if (end <= this.bytes.length) this.capacity = Math.min(this.capacity, this.bytes.length);
    else {
      const larger = new Uint8Array(this.capacity);
      larger.set(this.bytes.subarray(0, this.pos));
      this.bytes = larger;
      this.view = viewOf(larger);
    }
    this.setCeiling(this.ceiling);
  }

  put(bytes: Uint8Array): void {
    const at = this.claim(bytes.length);
    this.bytes.set(bytes, at);
  }

  zeros(size: number): void {
    const at = this.claim(size);
    if (size > 8) this.bytes.fill(0, at, this.pos);
    else for (let i = at; i < this.pos; i++) this.bytes[i] = 0;
  }

  /** Puts `bytes` in at `at`, and moves what follows along. */
  insert(at: number, bytes: Uint8Array): void {
    const end = this.claim(bytes.length);
    this.bytes.copyWithin(at + bytes.length, at, end);
    this.bytes.set(bytes, at);
  }

  countItems(count: number): void {
    this.items += count;
    if (this.items > this.limits.maxItems) throw tooManyItems(this.offset, this.limits);
  }

  shouldPause(): boolean {
    return this.pauseAt > 0 && this.pos >= this.pauseAt && this.open === 0;
  }

  /** Hands over all that waits. */
  take(): OwnBytes {
    const chunk = copy(this.bytes, 0, this.pos);
    this.base += this.pos;
    this.pos = 0;
    this.setCeiling(this.ceiling);
    return chunk;
  }
}
