/**
 * `bitwise` runs the ordinary steps over one byte for each bit. While they run, bit N of the stream has the offset
 * `start + N`, where `start` is the real offset of its first byte. Faults and spans are given real offsets on their way out.
 */

import { fromByteString } from "../../../../base/binary.ts";
import { Fault } from "../../../../base/error.ts";
import type { Reader } from "../../../io/reader.ts";
import { MORE, NONE } from "../../../io/reader.ts";
import type { Turn } from "../../../io/trace.ts";
import { Tracer } from "../../../io/trace.ts";
import type { Check, Writer } from "../../../io/writer.ts";
import type { BitwiseSchema } from "../../../language/bitwise.ts";
import type { Context } from "../../prepare/context.ts";
import { keeperOf } from "../../prepare/kept.ts";
import { buildWrapped } from "../../prepare/names.ts";
import type { Step } from "../../prepare/step.ts";
import { step } from "../../prepare/step.ts";
import { ANCHORED, LATE } from "../../prepare/traits.ts";
import { inBits } from "./in-bits.ts";
import { Packing } from "./packing.ts";

/** How many bytes are spread out at first. Each further time it is twice as many. */
const FIRST_BYTES = 8;

/** The part of the input that has been spread out, and how many of those bits have been read. */
interface Spread {
  bits: Uint8Array;
  count: number;
  read: number;
}

const inBitSpace = (start: number, offset: number): number =>
  offset === NONE ? NONE : start + 8 * (offset - start);
const realOffset = (start: number, offset: number): number =>
  offset < start ? offset : start + Math.floor((offset - start) / 8);

function realFault(error: unknown, start: number): unknown {
  if (!(error instanceof Fault)) return error;
  const reason =
    error.code === "bad-magic"
      ? error.reason.replaceAll("bytes", "bits").replace(/\b0([01])\b(?: (?=0[01]\b))?/g, "$1")
      : error.reason.replace(/(?<=\d )byte\b|(?<=\d )byte(?=s\b(?! \(max))/g, "bit");
  return Object.assign(error, { offset: realOffset(start, error.offset), reason });
}

function spreadOut({ bytes, pos }: Reader, spread: Spread, size: number, isLowFirst: boolean): void {
  if (8 * size > spread.bits.length) {
    const larger = new Uint8Array(Math.max(8 * size, 2 * spread.bits.length));
    larger.set(spread.bits);
    spread.bits = larger;
  }
  for (const { bits } = spread; spread.count < 8 * size; spread.count++) {
    const place = spread.count & 7;
    bits[spread.count] = (bytes[pos + Math.floor(spread.count / 8)] >> (isLowFirst ? place : 7 - place)) & 1;
  }
}

/** Lets `inner` read on in the bits. The reader is back at the first byte afterwards. */
function readBits(reader: Reader, inner: Step, spread: Spread): unknown {
  const {
    bytes,
    view,
    base,
    pos,
    filled,
    final,
    bound,
    looseBound,
    limit,
    limitSize,
    origin,
    hold,
    opening,
    last,
  } = reader;
  const start = reader.offset;
  Object.assign(reader, {
    final: final && pos + spread.count / 8 >= filled,
    bound: inBitSpace(start, bound),
    looseBound: inBitSpace(start, looseBound),
    limit: inBitSpace(start, limit),
    limitSize: 8 * limitSize,
    origin: start,
    opening: undefined,
  });
  reader.show(spread.bits, start, undefined, spread.count);
  reader.pos = spread.read;
  try {
    return inner.read(reader);
  } catch (error) {
    throw realFault(error, start);
  } finally {
    spread.read = reader.pos;
    Object.assign(reader, {
      bytes,
      view,
      base,
      pos,
      filled,
      final,
      bound,
      looseBound,
      origin,
      hold,
      opening,
      last,
    });
    reader.setLimit(limit, limitSize);
  }
}

/** Passes on what was traced in bits. A span covers each byte that has one of its bits. */
function retrace(tracer: Tracer, inner: Tracer, turns: readonly Turn[], start: number): void {
  for (const turn of turns) tracer.listener?.turn({ ...turn, at: realOffset(start, turn.at) });
  for (const span of inner.spans) {
    const value = span.role === "magic" ? { value: [...fromByteString(span.value as string)].join("") } : {};
    const from = realOffset(start, span.start);
    const real = {
      ...span,
      ...value,
      start: from,
      end: span.end > span.start ? realOffset(start, span.end + 7) : from,
    };
    if (!tracer.listener) tracer.spans.push(real);
    else if (span.role !== "group") tracer.listener.span(real);
  }
}

/** A trace cannot be suspended, so it starts again with more bits. */
function traceBits(reader: Reader, inner: Step, spread: Spread, isLast: boolean): unknown {
  const [tracer, saved, noted] = [reader.tracer as Tracer, reader.save(), reader.holder?.noted.length];
  const [own, turns] = [new Tracer(), [] as Turn[]];
  own.mark = (turn) => void turns.push({ path: [...own.path], ...turn });
  own.path.push(...tracer.path);
  reader.tracer = own;
  let value: unknown;
  try {
    spread.read = 0;
    value = readBits(reader, inner, spread);
    return value;
  } finally {
    reader.tracer = tracer;
    if (value !== MORE || isLast) retrace(tracer, own, turns, saved.offset);
    else {
      reader.restore(saved);
      reader.holder?.noted.splice(noted ?? 0);
    }
  }
}

export function bitwiseStep({ type, first }: BitwiseSchema, context: Context): Step {
  const isLowFirst = first === "lsb";
  const inside = context.wrapped();
  inside.lazy = false;
  const inner = buildWrapped(inBits(type, isLowFirst, context.keys), context, inside);
  const register = context.register("packing");
  const keeper = keeperOf(
    "pad bits",
    (kept): kept is string => typeof kept === "string" && /^[01]+$/.test(kept),
    context,
  );

  function read(reader: Reader): unknown {
    const spread = (reader.frames.pop() as Spread | undefined) ?? {
      bits: new Uint8Array(8 * FIRST_BYTES),
      count: 0,
      read: 0,
    };
    for (;;) {
      // One byte past a limit shows that the input does not end there.
      const here = Math.min(reader.filled, reader.end + 1) - reader.pos;
      const size = Math.min(here, Math.max(FIRST_BYTES, spread.count / 4));
      spreadOut(reader, spread, size, isLowFirst);
      const value = reader.tracer
        ? traceBits(reader, inner, spread, size === here)
        : readBits(reader, inner, spread);
      if (value !== MORE) {
        const pad = spread.bits.subarray(spread.read, 8 * Math.ceil(spread.read / 8));
        if (pad.includes(1)) keeper?.keep(reader, pad.join(""));
        reader.pos += Math.ceil(spread.read / 8);
        return value;
      }
      if (size < here) continue;
      reader.wanted = realOffset(reader.offset, reader.wanted + 7);
      reader.frames.push(spread);
      return MORE;
    }
  }

  function write(writer: Writer, value: unknown): boolean {
    const { origin, bound, checks, ceiling, offset: start } = writer;
    const packing = new Packing(writer, isLowFirst);
    const late: Check[] = [];
    Object.assign(writer, { origin: start, bound: bound && inBitSpace(start, bound), checks: checks && late });
    writer.registers[register] = packing;
    writer.setCeiling(inBitSpace(start, ceiling));
    try {
      writer.writeWhole(inner, value);
      const [room, kept] = [-(writer.offset - start) & 7, keeper?.find(writer)];
      writer.put(kept?.length === room ? Uint8Array.from(kept, Number) : new Uint8Array(room));
    } catch (error) {
      throw realFault(error, start);
    } finally {
      Object.assign(writer, { origin, bound, checks }).setCeiling(ceiling);
    }
    packing.pack();
    for (const check of late)
      checks?.push({
        ...check,
        verify: (end) => realFault(check.verify(inBitSpace(start, end)), start) as Fault | undefined,
      });
    return false;
  }

  return step({
    min: Math.ceil(inner.min / 8),
    size: inner.size === undefined ? undefined : Math.ceil(inner.size / 8),
    traits: inner.traits & LATE ? inner.traits | ANCHORED : inner.traits & ~ANCHORED,
    hidden: inner.hidden,
    read,
    write,
  });
}
