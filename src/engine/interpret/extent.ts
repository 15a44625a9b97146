/** The one idea of length, for everything that is measured in bytes: text, bytes and regions. */

import { hex, matches } from "../../base/binary.ts";
import { expected, Fault, plural } from "../../base/error.ts";
import { type Reader, WAIT } from "../io/reader.ts";
import type { Writer } from "../io/writer.ts";
import { isInBytes, type Length, terminatorBytes, type Unit } from "../language/length.ts";
import type { Context } from "./context.ts";
import { type Count, computedCount, inclusiveCount, storedCount } from "./count.ts";
import { GREEDY } from "./step.ts";

export interface Extent {
  /** The bytes taken by the length itself. */
  readonly min: number;
  /** The whole size, if the schema states it. */
  readonly size: number | undefined;
  readonly traits: number;
  /** Whether the encoder always has the size beforehand. */
  readonly isGiven: boolean;
  /** The size of the terminator. */
  readonly tail: number;
  /** Reads up to the content and returns its size, or `WAIT`. */
  read(reader: Reader): number;
  /** The content's size on encode, if that is settled already; else NaN. */
  known(writer: Writer, mark: number): number;
  /** Returns a mark for `close`. */
  open(writer: Writer): number;
  close(writer: Writer, mark: number): void;
}

export function countOf(
  length: Extract<Length, { count: unknown } | { prefix: unknown }>,
  context: Context,
): Count {
  if ("count" in length) return computedCount(length.count, context);
  return length.inclusive ? inclusiveCount(length.prefix, context) : storedCount(length.prefix, context);
}

export function checkedTerminator(
  terminator: number | readonly number[],
  unit: Unit,
  context: Context,
): Uint8Array {
  const large = [terminator].flat().find((item) => item >= 256 ** unit.size);
  if (large !== undefined) context.fail(`expected a terminator below ${256 ** unit.size}, found ${large}`);
  return terminatorBytes(terminator, unit);
}

export function extentOf(length: Length, unit: Unit, context: Context): Extent {
  if ("rest" in length) return REST;
  if ("until" in length) return context.fail("only an array can repeat until a test holds");
  if ("terminator" in length) return terminated(checkedTerminator(length.terminator, unit, context), unit.size);
  return counted(countOf(length, context), isInBytes(length) ? 1 : unit.size, unit.noun);
}

function counted(count: Count, scale: number, unit = "code unit"): Extent {
  const size = count.constant === undefined ? undefined : count.constant * scale;
  const noun = scale === 1 ? "byte" : unit;
  return {
    min: size ?? count.min,
    size,
    traits: 0,
    isGiven: count.isGiven,
    tail: 0,
    read(reader) {
      const items = count.read(reader);
      return items === WAIT ? WAIT : items * scale;
    },
    known: (writer, mark) => count.known(writer, mark) * scale,
    open: count.reserve,
    close: (writer, mark) => count.settle(writer, mark, (writer.pos - mark - (count.size ?? 0)) / scale, noun),
  };
}

/** Moves on four bytes at a time while none of them is `byte`. */
function skipWords({ view, end }: Reader, from: number, byte: number): number {
  const pattern = Math.imul(byte, 0x01010101);
  let at = from;
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true) ^ pattern;
    if ((word - 0x01010101) & ~word & 0x80808080) break;
  }
  return at;
}

function terminated(terminator: Uint8Array, stride: number): Extent {
  const tail = terminator.length;
  const first = terminator[0];
  /** The first place from `from` that holds the terminator or has no room for it. */
  const search = (bytes: Uint8Array, from: number, end: number): number => {
    const last = end - tail;
    let at = from;
    for (; at <= last; at += stride) if (bytes[at] === first && matches(bytes, at, terminator)) break;
    return at;
  };
  return {
    min: tail,
    size: undefined,
    traits: 0,
    isGiven: false,
    tail,
    read(reader) {
      const from = reader.pos + reader.scanned;
      const size =
        search(reader.bytes, stride === 1 ? skipWords(reader, from, first) : from, reader.end) - reader.pos;
      reader.scanned = 0;
      if (reader.pos + size + tail <= reader.end) return size;
      if (!reader.starved()) throw unterminated(reader, terminator);
      reader.scanned = size;
      return WAIT;
    },
    known: () => Number.NaN,
    open: (writer) => writer.pos,
    close(writer, mark) {
      const end = writer.pos;
      writer.put(terminator);
      const at = search(writer.bytes, mark, writer.pos);
      if (at === end) return;
      const found = `it after ${plural(at - mark, "byte")}`;
      throw expected("bad-value", writer.base + at, `a value without its terminator (${hex(terminator)})`, found);
    },
  };
}

export function unterminated(reader: Reader, terminator: Uint8Array): Fault {
  const edge = reader.base + reader.end;
  const regionEnds = edge === reader.bound;
  if (!regionEnds && reader.base + reader.filled > reader.limit) return reader.overLimit("more");
  const reason = `expected the terminator ${hex(terminator)}, found the end of the ${regionEnds ? "region" : "input"}`;
  return new Fault(regionEnds ? "unterminated" : "truncated", reader.offset, reason);
}

const REST: Extent = {
  min: 0,
  size: undefined,
  traits: GREEDY,
  isGiven: false,
  tail: 0,
  read: (reader) => reader.remaining(),
  known: () => Number.NaN,
  open: (writer) => writer.pos,
  close() {},
};
