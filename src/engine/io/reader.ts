import { viewOf } from "../../base/binary.ts";
import { expected, type Fault, type Key, plural } from "../../base/error.ts";
import type { Fields } from "../../base/objects.ts";
import type { DecisionLog } from "./decision-log.ts";
import type { Limits } from "./limits.ts";
import { mostBuffers, tooManyItems } from "./limits.ts";
import type { Holder, Pace, Stretch } from "./run.ts";
import type { Tracer } from "./trace.ts";

/** Returned in place of a value when the input has run out and more may come. */
export const MORE = Symbol("more");

/** Stands for "none" in `bound` and `hold`, which stay small integers that way. */
export const NONE = -1;

/** Returned in place of a count when the input has run out and more may come. */
export const WAIT = -1;

export const OBJECTS_PER_BYTE = 4;

export interface Area {
  /** The furthest byte that a pointer has reached. */
  reach: number;
  /** Inside `exact`: where the pointers have read, as starts and ends. */
  readonly visited: [number, number][] | undefined;
  /** Under `open`: shows the reader the input around a target. Returns a function that takes it back. */
  visit?(reader: Reader, target: number): () => void;
}

export type ReaderState = ReturnType<Reader["save"]>;

/** What the steps need to know of `open`. */
export interface Opening {
  /** The size of the input, if it can seek. */
  readonly size: number | undefined;
  /** Moves the reader to any offset, if the input can seek. */
  seek(reader: Reader, offset: number): void;
  /** Says that the value which is being read will be refused, so that it is not handed out in the meantime. */
  expectFault(): void;
  /** Whether lazy parts are read at once here. If not, what they take does not count toward the limit. */
  readonly isHolding: boolean;
  /** Says that the reader has passed so many bytes which do not count toward the limit. */
  passed(size: number): void;
  /** Says that a struct, known by its context, was suspended in the field with this index. */
  suspendedIn(struct: object, value: Fields, index: number): void;
}

/**
 * The input and all the state of one run. `pos` and `end` index `bytes`, which a stream keeps short;
 * every other position counts from the start of the input.
 */
export class Reader {
  bytes: Uint8Array;
  view: DataView;
  base = 0;
  pos = 0;
  /** How much of `bytes` is input. */
  filled: number;
  /** The nearest of `filled`, `bound` and `limit`: one comparison admits a read. */
  end = 0;
  final: boolean;
  /** Where the enclosing region ends. */
  bound = NONE;
  /** Equals `bound` in a region that the end of the input may cut short. */
  looseBound = NONE;
  /** Where the tightest size limit falls, and that limit's size. */
  limit = 0;
  limitSize = 0;
  /** What alignment and pointers count from. */
  origin = 0;
  /** What the pointers of the enclosing region have read, and those of the whole value. */
  area: Area | undefined = undefined;
  outermostArea: Area | undefined = undefined;
  /** The first byte that a pointer or a checksum may still need. */
  hold = NONE;
  /** How much input a suspended run needs before it is worth resuming. */
  wanted = 0;
  /** How far a suspended search for a terminator has got. */
  scanned = 0;
  /** A suspended run: each node pushes its state on the way out, and pops it on the way back in. */
  readonly frames: unknown[] = [];
  /** The values of the fields that expressions name. */
  registers: unknown[];
  depth = 0;
  items = 0;
  jumped = 0;
  objects = 0;
  /** How many byte arrays have been made, and how many bytes conversions have returned. */
  buffers = 0;
  converted = 0;
  /** What conversions returned to generated code. If that gives up, the interpreter takes them from here. */
  conversions: { step: object; value: unknown }[] | undefined = undefined;
  /** Where the record starts, and the furthest that it is known to go. */
  first = 0;
  last = 0;
  /** The index of the item that is about to be read. */
  index = 0;
  /** Kept only along the nodes that are `LOCATED`. */
  path: Key[] = [];
  holder: Holder | undefined = undefined;
  stretch: Stretch | undefined = undefined;
  /** While a fallback union tries a case: what keeps the derived fields again that the case has given a value. */
  released: (() => void)[] | undefined = undefined;
  /** When the encoder reads its output back: what it wrote, the enclosing decision, and the last one inside that. */
  log: DecisionLog | undefined = undefined;
  decision = 0;
  lastDecision = NONE;
  /** Whether `bytes` values may be views of the input. */
  lends = false;
  pace: Pace = "free";
  readonly limits: Limits;
  tracer: Tracer | undefined = undefined;
  opening: Opening | undefined = undefined;

  constructor(bytes: Uint8Array, final: boolean, registers: number, limits: Limits) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.filled = bytes.length;
    this.final = final;
    this.registers = new Array(registers);
    this.limits = limits;
    this.beginRecord();
  }

  get offset(): number {
    return this.base + this.pos;
  }

  /** Whether `end` is only as far as may be read for now, and not where the region or the input ends. */
  get isSoft(): boolean {
    return this.bound === NONE ? !this.final || this.end < this.filled : this.base + this.end < this.bound;
  }

  /**
   * A copy of all that says where in the schema and the input the reader stands, and how much of its limits it has
   * spent. This is the one list of it.
   */
  save() {
    const {
      offset,
      bound,
      looseBound,
      limit,
      limitSize,
      origin,
      first,
      last,
      hold,
      area,
      outermostArea,
      holder,
      stretch,
    } = this;
    const { index, depth, pace, items, jumped, objects, buffers, converted, log, decision, lastDecision } = this;
    return {
      offset,
      registers: this.registers.slice(),
      path: this.path.slice(),
      // biome-ignore format: one list
      fields: { bound, looseBound, limit, limitSize, origin, first, last, hold, area, outermostArea, holder, stretch,
        index, depth, pace, items, jumped, objects, buffers, converted, log, decision, lastDecision },
    };
  }

  /** Goes back to a saved state, whose bytes must still be here. A step that fails does not tidy up, but this does. */
  restore({ offset, registers, path, fields }: ReaderState): void {
    Object.assign(this, fields);
    this.pos = offset - this.base;
    this.registers = registers.slice();
    this.path = path.slice();
    this.frames.length = this.scanned = 0;
    this.updateEnd();
  }

  beginRecord(): void {
    this.origin = this.offset;
    this.items = 0;
    this.jumped = 0;
    this.objects = 0;
    this.buffers = 0;
    this.converted = 0;
    this.first = this.origin;
    this.setLimit(this.origin + this.limits.maxBytes, this.limits.maxBytes);
  }

  setLimit(limit: number, size: number): void {
    this.limit = limit;
    this.limitSize = size;
    this.updateEnd();
  }

  updateEnd(): void {
    const edge = (this.bound !== NONE && this.bound < this.limit ? this.bound : this.limit) - this.base;
    this.end = Math.min(edge, this.filled);
  }

  /** True if `size` bytes are here, false if they may yet come. Throws if they cannot. */
  has(size: number): boolean {
    if (this.pos + size <= this.end) return true;
    this.admit(size);
    if (this.final) throw this.truncated(size);
    this.wanted = this.offset + size;
    return false;
  }

  /** Refuses a size that no further input could make right. */
  admit(size: number, mayPassLimit = false): void {
    const end = this.offset + size;
    if (this.bound !== NONE && end > this.bound) {
      const left = `${this.bound - this.offset} before the end of the enclosing region`;
      throw expected("truncated", this.offset, plural(size, "byte"), left);
    }
    if (end > this.limit && !(mayPassLimit && end <= 2 ** 52))
      throw this.overLimit(`at least ${end - this.limit + this.limitSize}`);
  }

  truncated(size: number): Fault {
    const left = `${this.filled - this.pos} before the end of the input`;
    return expected("truncated", this.offset, plural(size, "byte"), left);
  }

  overLimit(found: string): Fault {
    return expected("limit", this.offset, `at most ${plural(this.limitSize, "byte")} in all`, found);
  }

  /** Whether the region or the input ends here; undefined until that can be known. */
  atEnd(): boolean | undefined {
    if (this.bound !== NONE && (this.bound !== this.looseBound || this.offset >= this.bound))
      return this.offset >= this.bound;
    if (this.pos < this.filled) return false;
    if (this.final) return true;
    this.wanted = this.offset + 1;
    return undefined;
  }

  /** The bytes from here to the end of the region or the input, or `WAIT`. */
  remaining(): number {
    const { bound, offset } = this;
    const size = this.opening?.size;
    if (bound !== NONE && (bound !== this.looseBound || bound <= (size ?? this.base + this.filled)))
      return bound - offset;
    if (size !== undefined) return size - offset;
    if (this.base + this.filled > this.limit) throw this.overLimit("more");
    return this.starved() ? WAIT : this.filled - this.pos;
  }

  /** Moves on to `end` without holding the bytes in between. False if more must come. The skip began at `from`. */
  skipTo(end: number, from: number): boolean {
    const { opening } = this;
    const filled = this.base + this.filled;
    const size = opening?.size ?? (this.final ? filled : end);
    if (end > size)
      throw expected("truncated", from, plural(end - from, "byte"), `${size - from} before the end of the input`);
    this.pos = Math.min(end, filled) - this.base;
    this.wanted = filled + 1;
    // Generated code further out would go on with the old bytes.
    if (end > filled && this.hold === NONE && this.pace !== "quick") opening?.seek(this, end);
    return this.offset === end;
  }

  /** How many of the next `size` bytes there are before the region or the input ends, or `WAIT`. */
  upTo(size: number): number {
    if (this.pos + size <= this.end) return size;
    return this.starved() ? WAIT : Math.max(0, this.end - this.pos);
  }

  /** Whether `pattern` stands `skip` bytes ahead; "short" if the input ends while it still might. */
  peek(skip: number, pattern: Uint8Array): boolean | "short" | typeof MORE {
    for (let i = 0, at = this.pos + skip; i < pattern.length; i++, at++) {
      if (at >= this.end) return this.starved() ? MORE : "short";
      if (this.bytes[at] !== pattern[i]) return false;
    }
    return true;
  }

  /** Whether further input would move `end`. If so, asks for it. */
  starved(): boolean {
    const filled = this.base + this.filled;
    if (this.final || filled > this.limit || (this.bound !== NONE && filled >= this.bound)) return false;
    this.wanted = filled + 1;
    return true;
  }

  countItems(count: number): void {
    this.items += count;
    if (this.items > this.limits.maxItems) throw tooManyItems(this.offset, this.limits);
  }

  /** Pointers and empty items can make any number of objects from a few bytes. `ahead` bytes are theirs too. */
  countObjects(count: number, ahead = 0): void {
    this.objects += count;
    this.last = Math.max(this.last, this.offset + ahead);
    const { maxObjects } = this.limits;
    if (this.objects <= maxObjects + OBJECTS_PER_BYTE * (this.last - this.first)) return;
    const wanted = `at most ${maxObjects} objects (maxObjects) and ${OBJECTS_PER_BYTE} for each byte`;
    throw expected("limit", this.offset, wanted, "more");
  }

  countBuffer(): void {
    if (++this.buffers <= mostBuffers(this.limits)) return;
    const wanted = `at most ${mostBuffers(this.limits)} byte arrays (maxObjects, and one for each 64 of maxBytes)`;
    throw expected("limit", this.offset, wanted, "more");
  }

  /** Replaces the bytes in view with `bytes`, which start at the offset `base`. The reader keeps its offset. */
  show(bytes: Uint8Array, base: number, view: DataView = viewOf(bytes), filled = bytes.length): void {
    this.pos += this.base - base;
    this.base = base;
    this.bytes = bytes;
    this.view = view;
    this.filled = filled;
    this.updateEnd();
  }

  /** Takes a copy of `chunk`, and lets go of the bytes that nothing needs any more. */
  append(chunk: Uint8Array): void {
    const drop = this.hold === NONE ? this.pos : this.hold - this.base;
    if (this.filled + chunk.length > this.bytes.length) {
      const kept = this.bytes.subarray(drop, this.filled);
      const size = 2 * (kept.length + chunk.length);
      if (size > this.bytes.length) {
        this.bytes = new Uint8Array(Math.max(size, 256));
        this.view = viewOf(this.bytes);
      }
      this.bytes.set(kept);
      this.base += drop;
      this.pos -= drop;
      this.filled = kept.length;
    }
    this.bytes.set(chunk, this.filled);
    this.filled += chunk.length;
    this.updateEnd();
  }
}
