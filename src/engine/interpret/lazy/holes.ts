/**
 * The steps that `encodeStream` runs. Where a lazy part is given as a stream, its step writes only the part's length,
 * and leaves a hole: the writer counts the bytes, and they are sent later. So whatever depends on the part's size is
 * worked out as in `encode`.
 */

import { concat, isBinary, toBytes } from "../../../base/binary.ts";
import { describe, expected, Fault } from "../../../base/error.ts";
import { isBytes } from "../../../base/typed-arrays.ts";
import type { Opening } from "../../io/reader.ts";
import { MORE } from "../../io/reader.ts";
import type { Surroundings, Writer } from "../../io/writer.ts";
import { isInBytes } from "../../language/length.ts";
import type { Node } from "../../language/nodes.ts";
import { countOf } from "../nodes/sequences/extent.ts";
import type { Context } from "../prepare/context.ts";
import type { Formula } from "../prepare/formula/solving.ts";
import { isSize } from "../prepare/kept.ts";
import type { Step } from "../prepare/step.ts";
import { around } from "../prepare/step.ts";
import { DEFERS, HANDLES } from "../prepare/traits.ts";
import { ValueHandle } from "./handles.ts";
import { hasStream, isIterable } from "./hold.ts";
import type { PartShape } from "./part.ts";

/** Thrown where a stream cannot be left for later. The value is then read into memory, and written as a plain one. */
export const MUST_HOLD = Symbol("must hold");

/** How the items of a list are written, one at a time. */
export interface ItemWriting {
  readonly item: Step;
  readonly until: Formula | undefined;
  readonly terminator: Uint8Array;
  readonly orEnd: boolean;
}

export interface Hole {
  readonly step: Step;
  readonly kind: PartShape["kind"];
  readonly list: ItemWriting | undefined;
  readonly source: unknown;
  /** What the source must deliver, if anything depends on that. */
  readonly size: number | undefined;
  readonly count: number | undefined;
  /** The bytes that it counts as for now, and those of its length before and after it. */
  readonly assumed: number;
  readonly head: number;
  readonly tail: number;
  /** Where its content stands in the schema, and how far from the origin. */
  readonly surroundings: Surroundings;
  readonly position: number;
}

/** Writes what stands before a stream's content, and returns what that promises. */
type Head = (writer: Writer, source: Measured) => Pick<Hole, "size" | "count">;
type Measured = { size?: unknown; length?: unknown };

/** From this size, plain bytes are sent as they are, and not copied into the writer. */
const WORTH_A_HOLE = 1 << 16;

function declared(writer: Writer, source: Measured, key: keyof Measured, known = Number.NaN): number {
  const number = source[key] ?? known;
  if (isSize(number)) return number;
  if (source instanceof ValueHandle) throw MUST_HOLD;
  const wanted = `an iterable with a ${key}, since the format stores that first`;
  throw expected("bad-value", writer.offset, wanted, source[key] === undefined ? "one without" : describe(number));
}

function headOf(node: Node, context: Context): Head {
  if (node.kind !== "bytes" && node.kind !== "array") return () => ({ size: undefined, count: undefined });
  const { length } = node;
  if (!("count" in length || "prefix" in length))
    return (_writer, { size }) => ({ size: isSize(size) ? size : undefined, count: undefined });
  const counter = countOf(length, context);
  const key = node.kind === "bytes" || isInBytes(length) ? "size" : "length";
  return (writer, source) => {
    const mark = counter.reserve(writer);
    const number = declared(writer, source, key, counter.known(writer, mark));
    counter.settle(writer, mark, number, key === "size" ? "byte" : "item");
    return key === "size"
      ? { size: number, count: undefined }
      : { size: isSize(source.size) ? source.size : undefined, count: number };
  };
}

function isStream(value: unknown, kind: PartShape["kind"]): boolean {
  if (value instanceof ValueHandle) return true;
  return kind !== "value" && isIterable(value);
}

/** A handle of the same kind, whose size is known if it should be, can be passed on. */
function measuredOf(value: unknown, kind: PartShape["kind"]): Measured {
  if (!(value instanceof ValueHandle)) return isBytes(value) ? { size: value.length } : (value as Measured);
  const part = ValueHandle.partOf(value);
  if (part.shape.kind !== kind || (part.shape.isSized && !part.measure)) throw MUST_HOLD;
  return value as Measured;
}

/** When a piece is read back, this takes its reader over the holes. */
export class HoleCrossing implements Opening {
  readonly size = undefined;
  readonly isHolding = false;
  /** The hole that comes next, and whether the reader is waiting at it. */
  next: { offset: number; hole: Hole } | undefined;
  isWaiting = false;
  seek(): void {}
  expectFault(): void {}
  passed(): void {}
  suspendedIn(): void {}
}

function crossing(inner: Step): Step["read"] {
  return (reader) => {
    const holes = reader.opening as HoleCrossing | undefined;
    if (!holes) return inner.read(reader);
    const { next } = holes;
    let hole = reader.frames.pop() as Hole | null | undefined;
    if (hole === undefined && next?.hole.step === inner && next.offset - next.hole.head === reader.offset) {
      reader.pos += next.hole.head;
      holes.isWaiting = true;
      reader.frames.push(next.hole);
      return MORE;
    }
    hole ??= null;
    const value = hole ? (reader.has(hole.tail) ? null : MORE) : inner.read(reader);
    if (value === MORE) reader.frames.push(hole);
    else reader.pos += hole?.tail ?? 0;
    return value;
  };
}

/** `mayStream` is false if the rest of the value depends on what is in the part. */
export function leavingHole(
  inner: Step,
  node: Node,
  context: Context,
  list: ItemWriting | undefined,
  mayStream: boolean,
): Step {
  const kind = node.kind === "array" ? "list" : node.kind === "bytes" ? "bytes" : "value";
  const head = headOf(node, context);
  const isRegion = node.kind === "array" && isInBytes(node.length);
  const register = context.register();

  function leaveHole(writer: Writer, source: unknown, sizes: Map<unknown, number>): void {
    const start = writer.offset;
    const { size, count } = head(writer, measuredOf(source, kind));
    if (size === undefined && writer.bound !== undefined) throw MUST_HOLD;
    const { offset } = writer;
    const [assumed, tail] = [size ?? sizes.get(source) ?? 0, list?.terminator ?? new Uint8Array(0)];
    const position = isRegion ? 0 : offset - writer.origin;
    const hole: Hole = {
      step: inner,
      kind,
      list,
      source,
      size,
      count,
      assumed,
      head: offset - start,
      tail: tail.length,
      surroundings: writer.surroundings(),
      position,
    };
    writer.mark({ offset, hole });
    writer.base += assumed;
    writer.setCeiling(writer.ceiling + assumed);
    writer.put(tail);
  }

  return around(inner, {
    traits: inner.traits | HANDLES | DEFERS,
    read: crossing(inner),
    write(writer, given) {
      const sizes = writer.streamSizes;
      const value = plainOf(given, kind);
      if (value !== given) writer.registers[register] = value;
      const isLarge = kind === "bytes" && isBytes(value) && value.length >= WORTH_A_HOLE;
      // A terminator can be told from items that hold streams only when they are written one by one.
      const isTerminated = list?.terminator.length && Array.isArray(value) && hasStream(value);
      if (sizes && mayStream && (isLarge || isTerminated || isStream(value, kind))) leaveHole(writer, value, sizes);
      else if (!isStream(value, kind)) inner.write(writer, value);
      else
        throw sizes
          ? MUST_HOLD
          : new Fault(
              "unsupported",
              writer.offset,
              "a stream that must be held has to be in a plain object or an array",
            );
      return false;
    },
  });
}

/** Takes the value out of what has one at hand. */
function plainOf(value: unknown, kind: PartShape["kind"]): unknown {
  if (value instanceof ValueHandle) return ValueHandle.partOf(value).isHeld ? value.value : value;
  if (kind === "bytes" && Array.isArray(value) && value.every(isBinary)) return concat(value.map(toBytes));
  return kind === "list" && value instanceof Set ? [...value] : value;
}
