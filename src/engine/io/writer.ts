import { viewOf } from "../../base/binary.ts";
import { expected, type Fault, type Key, plural } from "../../base/error.ts";
import type { Holder } from "../interpret/kept.ts";
import type { Layout } from "../interpret/pointers/layout.ts";
import type { Limits } from "../interpret/step.ts";
import { tooManyItems } from "./reader.ts";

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
  }

  /** A writer in the same state, for bytes that belong at `offset`. */
  branch(offset: number): Writer {
    const { origin, bound, layout, checks, pads, path, holder, slots, depth, items } = this;
    const state = { origin, bound, layout, checks, pads, path, holder, slots, depth, items };
    return Object.assign(new Writer(this.limits, 32), state, { base: offset });
  }

  get offset(): number {
    return this.base + this.pos;
  }

  beginRecord(): void {
    this.origin = this.offset;
    this.open = 0;
    this.items = 0;
  }

  /** Makes room for `size` bytes and returns where they start. Read `bytes` and `view` only afterwards. */
  claim(size: number): number {
    const at = this.pos;
    if (at + size > this.bytes.length) {
      const total = this.offset + size - this.origin;
      if (total > this.limits.maxBytes) throw tooLarge(this.offset, this.limits.maxBytes, total);
      const larger = new Uint8Array(Math.max(at + size, 2 * this.bytes.length));
      larger.set(this.bytes.subarray(0, at));
      this.bytes = larger;
      this.view = viewOf(larger);
    }
    this.pos = at + size;
    return at;
  }

  put(bytes: Uint8Array): void {
    const at = this.claim(bytes.length);
    this.bytes.set(bytes, at);
  }

  zeros(size: number): void {
    const at = this.claim(size);
    for (let i = at; i < this.pos; i++) this.bytes[i] = 0;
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
  take(): Uint8Array<ArrayBuffer> {
    const chunk = this.bytes.slice(0, this.pos);
    this.base += this.pos;
    this.pos = 0;
    return chunk;
  }
}

export function tooLarge(offset: number, limit: number, size: number): Fault {
  return expected("limit", offset, `at most ${plural(limit, "byte")} in all`, size);
}
