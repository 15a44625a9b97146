import { copy, type OwnBytes, viewOf } from "../../base/binary.ts";
import { expected, type Fault, type Key, plural } from "../../base/error.ts";
import type { Holder } from "../interpret/kept.ts";
import type { Layout } from "../interpret/pointers/layout.ts";
import type { Limits } from "../interpret/step.ts";
import { type Pace, tooManyItems } from "./reader.ts";

/** Something that can be judged only once the end of the region is known. */
export interface Check {
  path: readonly Key[];
  isPad?: boolean;
  verify(end: number): Fault | undefined;
}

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
  layout: Layout | undefined = undefined;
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
  limits: Limits;

  constructor(limits: Limits, capacity = 8192) {
    this.limits = limits;
    this.bytes = new Uint8Array(capacity);
    this.view = viewOf(this.bytes);
    this.beginRecord();
  }

  /** A writer in the same state, for bytes that belong at `offset`. */
  branch(offset: number): Writer {
    const { origin, bound, layout, checks, pads, path, holder, slots, depth, items, pace } = this;
    const state = { origin, bound, layout, checks, pads, path, holder, slots, depth, items, pace };
    const branch = Object.assign(new Writer(this.limits, 32), state, { base: offset });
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
    this.setCeiling(this.origin + this.limits.maxBytes);
  }

  setCeiling(ceiling: number): void {
    this.ceiling = ceiling;
    this.room = Math.min(this.bytes.length, ceiling - this.base);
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
    if (end > this.bytes.length) {
      const larger = new Uint8Array(Math.max(end, 2 * this.bytes.length));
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

export function tooLarge(offset: number, limit: number, size: number): Fault {
  return expected("limit", offset, `at most ${plural(limit, "byte")} in all`, size);
}
