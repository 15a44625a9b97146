import { copy, type OwnBytes, viewOf } from "../../base/binary.ts";
import type { Key } from "../../base/error.ts";
import { Fault } from "../../base/error.ts";
import type { DecisionLog } from "./decision-log.ts";
import type { Limits } from "./limits.ts";
import { tooLarge, tooManyItems } from "./limits.ts";
import { type Mark, Marks } from "./marks.ts";
import type { Holder, Pace } from "./run.ts";
import type { Search } from "./search.ts";

/** Something that can be judged only once the end of the region is known. */
export interface Check {
  path: readonly Key[];
  isPad?: boolean;
  verify(end: number): Fault | undefined;
}

/** Takes the targets of pointers, and writes them when their region ends. */
export interface TargetQueue {
  /** Returns a function that forgets the targets taken from now on. */
  checkpoint(): () => void;
}

export type Surroundings = ReturnType<Writer["surroundings"]>;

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
  /** Where the enclosing region ends: NaN if that is not known yet, and undefined outside any region. */
  bound: number | undefined = undefined;
  /** How many things written so far may still change. Nothing is handed over until there are none. */
  open = 0;
  /** The run pauses between array items once this many bytes wait; 0 for never. */
  pauseAt = 0;
  /** A paused run, as in `Reader.frames`. */
  readonly frames: unknown[] = [];
  /** The queues of the enclosing region, and of the whole value. */
  layout: TargetQueue | undefined = undefined;
  outermostLayout: TargetQueue | undefined = undefined;
  /** Undefined until there is one, since most schemas have none. */
  marks: Marks | undefined = undefined;
  /** Set for the second run over a value that the first one refused. */
  search: Search | undefined = undefined;
  /** Undefined in a record outside any region, whose end is not the end of the output. */
  checks: Check[] | undefined = undefined;
  isRecord = false;
  /** Whether pads that were missing at the end must be written after all, and whether one was left out. */
  pads = { forced: false, omitted: false };
  /** As in `Reader`. */
  index = 0;
  path: Key[] = [];
  holder: Holder | undefined = undefined;
  /** Set if the output will be read back. `decision` is the one that encloses what is written now. */
  log: DecisionLog | undefined = undefined;
  decision = 0;
  /** Under `encodeStream`: the sizes that streams have turned out to have. Undefined if all is written at once. */
  streamSizes: Map<unknown, number> | undefined = undefined;
  registers: unknown[] = [];
  depth = 0;
  items = 0;
  converted = 0;
  /** What a return to a checkpoint must undo. Undefined until there is a checkpoint. */
  changes: { undo(): void }[] | undefined = undefined;
  /** How many checkpoints there have been. */
  epoch = 0;
  readonly limits: Limits;

  constructor(limits: Limits, bytes: Uint8Array = new Uint8Array(FIRST_CAPACITY), view: DataView = viewOf(bytes)) {
    this.limits = limits;
    this.bytes = bytes;
    this.view = view;
    this.capacity = Math.min(bytes.length, FIRST_CAPACITY);
    this.beginRecord();
  }

  /** A copy of all that says where in the schema and the value the writer stands. This is the one list of it. */
  surroundings(registers = this.registers.slice()) {
    const { origin, bound, layout, checks, pads, index, holder, depth, pace, log, decision } = this;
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
      log,
      decision,
      path: this.path.slice(),
      registers,
    };
  }

  /** Returns a function that takes back all that is written from now on, but for what it gave to derived fields. */
  bookmark(): () => void {
    const { pos, base, ceiling, items, converted, checks, markCount } = this;
    const undecide = this.log?.checkpoint(this.decision);
    const checked = checks?.length ?? 0;
    const queues = [this.layout, this.outermostLayout].map((queue) => queue?.checkpoint());
    let saved = this.surroundings();
    return () => {
      checks?.splice(checked);
      undecide?.();
      this.marks?.list.splice(markCount);
      for (const forget of queues) forget?.();
      this.frames.length = 0;
      Object.assign(this, saved, { pos, base, items, converted });
      this.setCeiling(ceiling);
      saved = this.surroundings();
    };
  }

  /** Returns a function that takes the writer back to just where it is now, for another try. */
  checkpoint(): () => void {
    this.changes ??= [];
    this.epoch++;
    const { open, changes } = this;
    const [changed, goBack, forgetChoices] = [changes.length, this.bookmark(), this.search?.checkpoint()];
    return () => {
      goBack();
      for (const change of changes.splice(changed)) change.undo();
      forgetChoices?.();
      this.open = open;
    };
  }

  /** Makes the next byte count as the one at `offset`. A pointer's target is written so, and moved there later. */
  pretendAt(offset: number): void {
    this.base = offset - this.pos;
    this.setCeiling(this.ceiling);
  }

  /** Replaces all from `pos` on with `bytes`, which the caller gives up. */
  replace(pos: number, bytes: Uint8Array): void {
    this.pos = pos;
    const mayAdopt = pos === 0 && bytes.length > this.bytes.length && this.base + bytes.length <= this.ceiling;
    if (!mayAdopt) {
      this.put(bytes);
      return;
    }
    [this.bytes, this.view, this.pos, this.capacity] = [bytes, viewOf(bytes), bytes.length, bytes.length];
    this.setCeiling(this.ceiling);
  }

  get markCount(): number {
    return this.marks?.list.length ?? 0;
  }

  mark(mark: Mark): void {
    // Generated code does not see to them when it moves bytes or ends a region, so it must give up.
    if (this.pace === "quick") throw new Fault("unsupported", this.offset, "a mark in generated code");
    this.marks ??= new Marks();
    this.marks.list.push(mark);
  }

  get offset(): number {
    return this.base + this.pos;
  }

  beginRecord(): void {
    this.origin = this.offset;
    this.open = 0;
    this.items = 0;
    this.converted = 0;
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

  /** Writes a value with no pause, for a step that could not take up its own work again. */
  writeWhole(step: { write(writer: Writer, value: unknown): boolean }, value: unknown): void {
    this.open++;
    step.write(this, value);
    this.open--;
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
