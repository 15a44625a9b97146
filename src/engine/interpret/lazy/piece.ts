/**
 * One run of a step under `open`, with a reader of its own: over the whole value, or over one lazy part.
 *
 * At a lazy part it makes a handle. If the input can seek and the part's end is known, it skips the part and goes on.
 * Otherwise it suspends, as if the input had run out. If all that is left of the value has no value or is lazy too, the
 * value is handed out as it stands. The run goes on once the part has been read, or is skipped.
 */

import type { Key } from "../../../base/error.ts";
import { CodecError, publish, within } from "../../../base/error.ts";
import type { Fields } from "../../../base/objects.ts";
import { setOwn } from "../../../base/objects.ts";
import type { Opening, ReaderState } from "../../io/reader.ts";
import { MORE, NONE, OBJECTS_PER_BYTE, Reader } from "../../io/reader.ts";
import type { Step } from "../prepare/step.ts";
import type { Measure } from "./measure.ts";
import type { FieldInfo } from "./open-steps.ts";
import type { PartShape } from "./part.ts";
import { Part } from "./part.ts";
import type { Session, Task } from "./session.ts";

/**
 * "read" and "hold" run for the user, and "hold" reads the lazy parts at once. "skip" only looks for the end, and
 * "drain" reads everything in the order in which `decode` would.
 */
export type Purpose = "read" | "hold" | "skip" | "drain";

/** A struct that is suspended in the field with this index. */
type Unfinished = [fields: readonly FieldInfo[], value: Fields, index: number];

export class Piece implements Opening {
  readonly session: Session;
  readonly size: number | undefined;
  readonly reader: Reader;
  /** The part whose end is this piece's end. Undefined for the whole value, and for one item. */
  readonly owner: Part | undefined;
  /** The value, or the items, that have not been taken yet. */
  output: unknown[] = [];
  isHolding: boolean;
  isDone = false;
  /** How many pointers the reader has followed to where it is. */
  jumps = 0;
  /** The part at which the run is suspended. */
  waiting: Part | undefined;
  failure: { error: unknown } | undefined;
  private readonly step: Step;
  private purpose: Purpose;
  private readonly path: readonly Key[];
  /** The parts of the current value or item that the run has reached, and those that it has yet to reach. */
  parts: Part[] = [];
  private readonly ahead: Part[] = [];
  /** Set while the steps unwind from a part. Undefined if the value cannot be handed out early. */
  private unfinished: Unfinished[] | undefined;
  private isHandedOut = false;
  private isDoomed = false;
  /** Why the run has stopped, if not for lack of input. */
  private request: "pause" | "drain" | undefined;

  constructor(session: Session, step: Step, purpose: Purpose, start?: ReaderState, owner?: Part) {
    const { program, limits, input, lends } = session;
    this.session = session;
    this.size = input.size;
    this.step = step;
    this.purpose = purpose;
    this.isHolding = purpose === "hold";
    this.owner = owner;
    this.path = start?.path ?? [];
    this.reader = new Reader(NOTHING, false, start ? 0 : program.registers, limits);
    this.reader.opening = this;
    this.reader.lends = lends && input.size !== undefined;
    if (start) this.reader.restore(start);
    input.seek(this.reader, this.reader.offset);
    this.beginItem();
  }

  // The steps call these.

  seek(reader: Reader, offset: number): void {
    this.session.input.seek(reader, offset);
  }

  expectFault(): void {
    this.isDoomed = true;
  }

  passed(size: number): void {
    const { reader } = this;
    if (this.isHolding) return;
    reader.setLimit(reader.limit + size, reader.limitSize);
    if (this.jumps > 0) reader.jumped -= size;
  }

  suspendedIn(struct: object, value: Fields, index: number): void {
    if (!this.unfinished) return;
    const fields = this.session.program.fields.get(struct) as readonly FieldInfo[];
    if (fields.some(({ step, shape }, i) => i > index && !step.hidden && !shape)) this.withhold();
    else this.unfinished.push([fields, value, index]);
  }

  withhold(): void {
    this.unfinished = undefined;
  }

  /** The limits start afresh. */
  beginItem(): void {
    const { reader } = this;
    const { offset, limits } = reader;
    reader.items = reader.jumped = reader.buffers = reader.converted = 0;
    reader.last = offset;
    reader.objects = OBJECTS_PER_BYTE * offset;
    reader.setLimit(offset + limits.maxBytes, limits.maxBytes);
  }

  /** Takes a finished value. Returns false if the run is to stop here. */
  emit(value: unknown): boolean {
    const { isHandedOut } = this;
    if (this.parts.length > 0) this.parts = [];
    this.isHandedOut = this.isDoomed = false;
    if (isHandedOut) this.pause();
    else this.output.push(value);
    return !isHandedOut;
  }

  pause(): undefined {
    this.request = "pause";
  }

  drainParts(): void {
    this.request = "drain";
  }

  holding(step: Step): unknown {
    const { isHolding } = this;
    this.isHolding = true;
    try {
      return step.read(this.reader);
    } finally {
      this.isHolding = isHolding;
    }
  }

  /** Reads a lazy part's node: returns its handle, or `MORE`. */
  meet(shape: PartShape): unknown {
    const { reader } = this;
    const resumed = reader.frames.pop() as Part | undefined;
    if (resumed?.measure) return resumed.handle;
    const part = resumed ?? (this.ahead[0]?.shape === shape ? (this.ahead.shift() as Part) : new Part(this, shape));
    const isHeld = shape.isHeld || this.isHolding;
    const found = isHeld ? this.holding(shape.step) : shape.measure(reader);
    if (found !== MORE && isHeld) return part.hold(found);
    if (found !== MORE) {
      const { end } = found as Measure;
      const { offset, bound } = reader;
      part.reach(reader, found as Measure, this.purpose !== "skip");
      this.parts.push(part);
      const fits =
        end !== undefined && this.size !== undefined && end <= this.size && (bound === NONE || end <= bound);
      if (fits && this.purpose !== "drain" && reader.skipTo(end, offset)) {
        this.passed(end - offset);
        return part.handle;
      }
      this.waiting = part;
      const isWanted = this.purpose === "read" && !this.isHandedOut && !this.isDoomed;
      this.unfinished = isWanted ? [] : undefined;
    }
    reader.frames.push(part);
    return MORE;
  }

  // The handles call these.

  another(step: Step, purpose: Purpose, start?: ReaderState, owner?: Part): Piece {
    return new Piece(this.session, step, purpose, start, owner);
  }

  /** Runs until there is output, a part that the user may read, or the end of an item that was handed out early. */
  *turn(): Task<void> {
    if (this.failure) throw this.failure.error;
    const { reader, step, session } = this;
    try {
      for (const before = this.output.length; !this.isDone; ) {
        if (this.waiting) yield* this.pass(this.waiting);
        session.input.attach(reader);
        this.request = this.unfinished = undefined;
        const value = this.attempt(step);
        const [waiting, request] = [this.waiting as Part | undefined, this.request as Piece["request"]];
        if (value !== MORE) this.finish(value);
        else if (waiting && this.unfinished) return this.handOut(waiting, this.unfinished);
        else if (request === "drain") yield* drain(this.parts);
        else if (request === "pause" || this.output.length > before || (waiting && this.isHandedOut)) return;
        else if (!waiting) yield session.input.fill(reader);
      }
    } catch (error) {
      this.failure = { error: yield* this.earliest(publish(error)) };
      yield session.input.release();
      if (this.output.length === 0) throw this.failure.error;
    }
  }

  /** Runs to the end, and drops the output. */
  *exhaust(): Task<void> {
    if (this.purpose === "read") this.purpose = "skip";
    while (!this.isDone) {
      this.output = [];
      yield* this.turn();
    }
  }

  /** Gives a fault the path from the whole value. */
  private attempt(step: Step): unknown {
    try {
      return step.read(this.reader);
    } catch (error) {
      throw publish(within(error, ...this.path), this.reader.offset);
    }
  }

  private finish(value: unknown): void {
    if (this.owner?.shape.list?.streaming !== this.step) this.emit(value);
    this.isDone = true;
    if (this.owner) this.owner.end = this.reader.offset;
  }

  private handOut(part: Part, unfinished: readonly Unfinished[]): void {
    let value: unknown = part.handle;
    for (const [fields, struct, index] of unfinished) {
      setOwn(struct, fields[index].name, value);
      for (let i = index + 1; i < fields.length; i++) {
        const { name, shape } = fields[i];
        if (shape) setOwn(struct, name, this.ahead[this.ahead.push(new Part(this, shape)) - 1].handle);
      }
      value = struct;
    }
    this.isHandedOut = true;
    this.output.push(value);
  }

  /** Moves the reader past the part that it waits at. */
  private *pass(part: Part): Task<void> {
    const { reader, session } = this;
    const { offset } = reader;
    if (this.purpose === "drain") yield* drain([part]);
    else yield* part.skip();
    session.input.attach(reader);
    reader.skipTo(part.end as number, offset);
    this.passed(reader.offset - offset);
    this.waiting = undefined;
  }

  /** A part that was skipped may have a fault that `decode` would have met first. */
  private *earliest(error: unknown): Task<unknown> {
    try {
      if (this.size !== undefined && this.purpose === "read" && error instanceof CodecError)
        yield* drain(this.parts);
      return error;
    } catch (earlier) {
      return publish(earlier);
    }
  }
}

const NOTHING = new Uint8Array(0);

function* drain(parts: readonly Part[]): Task<void> {
  for (const part of parts) yield* part.drain();
}
