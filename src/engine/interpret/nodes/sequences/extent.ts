/** The one idea of length, for everything that is measured in bytes: text, bytes and regions. */

import { type Reader, WAIT } from "../../../io/reader.ts";
import type { Writer } from "../../../io/writer.ts";
import { isInBytes, type Length, mayEndEarly, type Unit } from "../../../language/length.ts";
import { paddedFreely } from "../../encode/retry.ts";
import type { Context } from "../../prepare/context.ts";
import { GREEDY } from "../../prepare/traits.ts";
import { type Count, computedCount, inclusiveCount, storedCount } from "./count.ts";
import { checkedTerminator, terminated } from "./terminator.ts";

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
  /** Prepares it for padded content, and returns what gives the size for at least `least` bytes. */
  padded(): (writer: Writer, mark: number, least: number) => number;
  /** The content is all that was written since `open`, unless its `size` is given. */
  close(writer: Writer, mark: number, size?: number): void;
}

export function refuseOrEnd(length: Length, context: Context): void {
  if (mayEndEarly(length))
    context.fail('"orEnd" is for a region with a count or a prefix, or an array with a terminator or "until"');
}

export function countOf(
  length: Extract<Length, { count: unknown } | { prefix: unknown }>,
  context: Context,
): Count {
  refuseOrEnd(length, context);
  if ("count" in length) return computedCount(length.count, context);
  return length.inclusive ? inclusiveCount(length.prefix, context) : storedCount(length.prefix, context);
}

export function extentOf(length: Length, unit: Unit, context: Context): Extent {
  refuseOrEnd(length, context);
  if ("rest" in length) return toEnd(context);
  if ("until" in length) return context.fail("only an array can repeat until a test holds");
  if ("terminator" in length)
    return terminated(checkedTerminator(length.terminator, unit, context), unit.size, context);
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
    padded() {
      const countFor = count.padded();
      return (writer, mark, least) => countFor(writer, mark, Math.ceil(least / scale)) * scale;
    },
    close: (writer, mark, size = writer.pos - mark - (count.size ?? 0)) =>
      count.settle(writer, mark, size / scale, noun),
  };
}

const toEnd = (context: Context): Extent => ({
  min: 0,
  size: undefined,
  traits: GREEDY,
  isGiven: false,
  tail: 0,
  read: (reader) => reader.remaining(),
  known: () => Number.NaN,
  open: (writer) => writer.pos,
  padded: () => paddedFreely(context),
  close() {},
});
