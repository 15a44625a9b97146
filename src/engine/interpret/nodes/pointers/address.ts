/** The ways in which a pointer says where its target is. Positions count from the origin. */

import { briefHex, matches } from "../../../../base/binary.ts";
import { expected, plural } from "../../../../base/error.ts";
import { MORE, type Reader, WAIT } from "../../../io/reader.ts";
import type { Writer } from "../../../io/writer.ts";
import { countRange, firstConstant } from "../../../language/descriptors.ts";
import type { Expression } from "../../../language/expression.ts";
import type { NodeOf } from "../../../language/nodes.ts";
import { isStored, type PointerSchema } from "../../../language/pointer.ts";
import type { Placement } from "../../encode/layout/segment.ts";
import { ANYWHERE } from "../../encode/layout/segment.ts";
import type { Context } from "../../prepare/context.ts";
import { Formula } from "../../prepare/formula/solving.ts";
import type { Step } from "../../prepare/step.ts";
import { numeralOf } from "../numbers/numeral.ts";
import { notACount } from "../sequences/count.ts";

export interface Address {
  readonly min: number;
  readonly size: number | undefined;
  /** Whether the encoder is always told the position. */
  readonly isGiven: boolean;
  /** The target's position, null for none, or `MORE`. */
  read(reader: Reader): number | null | typeof MORE;
  /** Keeps the offset's place, and returns a mark for the others. */
  reserve(writer: Writer): number;
  /** `top` is where a target that may go anywhere would go. */
  constraints(writer: Writer, mark: number, top: number): Pick<Placement, "given" | "next" | "locate">;
  /** Gives a derived offset that has no value yet a provisional one. */
  guess(writer: Writer, mark: number, at: number): void;
  settle(writer: Writer, mark: number, at: number | null): void;
}

/** An offset may be negative where it is null or counts from a base, which a count may not. */
function signedOffset(node: NodeOf<"integer" | "bigInteger"> | Expression, context: Context) {
  if (isStored(node)) {
    const { step: stored, reserve, store } = numeralOf(node, context, "offset", "an offset");
    const [least] = countRange(node);
    return {
      size: stored.min,
      isGiven: false,
      roundUp: () => (offset: number) => Math.max(offset, least),
      suggest() {},
      guess() {},
      read(reader: Reader): number | undefined {
        const value = stored.read(reader);
        return value === MORE ? undefined : Number(value);
      },
      reserve,
      known: () => Number.NaN,
      settle: store,
    };
  }
  const formula = new Formula(node, context).solving().early();
  return {
    size: 0,
    isGiven: formula.derived.length === 0,
    roundUp: (writer: Writer, mark: number) => formula.rounding(writer, writer.base + mark),
    suggest: (writer: Writer, offset: number) => formula.suggest(writer, offset),
    guess: (writer: Writer, mark: number, offset: number) => void formula.solve(writer, offset, writer.base + mark),
    read: (reader: Reader) => formula.read(reader, true),
    reserve: (writer: Writer) => writer.pos,
    known: (writer: Writer, mark: number) =>
      formula.derived.length === 0
        ? formula.known(writer, writer.base + mark)
        : formula.peek(writer, writer.base + mark),
    settle(writer: Writer, mark: number, offset: number): void {
      const field = writer.base + mark;
      if (formula.solve(writer, offset, field)) return;
      throw expected("bad-offset", field, `the offset ${formula.known(writer, field)}${formula.source}`, offset);
    },
  };
}

export function offsetAddress(
  node: PointerSchema,
  where: NodeOf<"integer" | "bigInteger"> | Expression,
  context: Context,
): Address {
  const base = node.base === undefined ? undefined : new Formula(node.base, context).beforehand();
  const offset = signedOffset(where, context);
  const baseAt = (writer: Writer, mark: number): number => base?.known(writer, writer.base + mark) ?? 0;
  const checked = (at: number, field: number): number => {
    if (!Number.isInteger(at) || at < 0) throw notACount(at, field, "offset");
    return at;
  };
  return {
    min: offset.size,
    size: offset.size,
    isGiven: offset.isGiven,
    read(reader) {
      const { pos, offset: field } = reader;
      const distance = offset.read(reader);
      if (distance === undefined) return MORE;
      if (distance === node.null) return null;
      // Its position is that of the offset, not what follows.
      reader.pos = pos;
      const from = base?.read(reader, false) ?? 0;
      reader.pos += offset.size;
      return checked(from + distance, field);
    },
    reserve: offset.reserve,
    constraints(writer, mark, top) {
      const [from, distance] = [baseAt(writer, mark), offset.known(writer, mark)];
      if (!Number.isNaN(distance)) {
        offset.suggest(writer, top - from);
        if (distance === node.null)
          throw expected("bad-value", writer.base + mark, `null, since the offset is ${distance}`, "a value");
        return { given: checked(from + distance, writer.base + mark), next: ANYWHERE.next };
      }
      const roundUp = offset.roundUp(writer, mark);
      return {
        next(at) {
          const least = roundUp(at - from);
          return from + (least === node.null ? roundUp(least + 1) : least);
        },
      };
    },
    guess: (writer, mark, at) => offset.guess(writer, mark, at - baseAt(writer, mark)),
    settle: (writer, mark, at) =>
      offset.settle(writer, mark, at === null ? (node.null as number) : at - baseAt(writer, mark)),
  };
}

type Locate = (region: Uint8Array) => number;

function searchWhole(reader: Reader, rest: number, locate: Locate): number | typeof MORE {
  return reader.has(rest) ? locate(reader.bytes.subarray(reader.origin - reader.base, reader.pos + rest)) : MORE;
}

/** How much of the end of a region is searched at a time, beyond the size of the target. */
const STRIDE = 1 << 14;

/** For a region that is not held in memory. The reader stays at the piece that it is searching while it waits. */
function searchBack(reader: Reader, rest: number, overlap: number, locate: Locate): number | typeof MORE {
  const { origin, frames } = reader;
  let [end, comeBack] = (frames.pop() ?? [reader.offset + rest]) as [number, (() => void) | undefined];
  for (; ; comeBack = undefined) {
    const from = Math.max(origin, end - overlap - STRIDE);
    comeBack ??= reader.area?.visit?.(reader, from);
    if (reader.base + reader.filled < end) {
      if (reader.final) throw reader.truncated(end - from);
      reader.wanted = end;
      frames.push([end, comeBack]);
      return MORE;
    }
    const at = locate(reader.bytes.subarray(from - reader.base, end - reader.base));
    comeBack?.();
    if (at >= 0 || from === origin) return at < 0 ? at : from - origin + at;
    end = from + overlap;
  }
}

/** The last place where the target's first constant stands with room for the target; without one, the very end. */
export function trailerAddress(node: PointerSchema, target: Step, context: Context): Address {
  const magic = firstConstant(node.type);
  if (!magic && target.size === undefined)
    context.fail("a target that is found from the end needs a constant at a fixed place, or a fixed size");
  if (node.base !== undefined || node.null !== undefined)
    context.fail('a target that is found from the end takes neither "base" nor "null"');
  const locate = (region: Uint8Array): number => {
    let at = region.length - target.min;
    while (magic && at >= 0 && !matches(region, at + magic.at, magic.bytes)) at--;
    return at;
  };
  return {
    min: 0,
    size: 0,
    isGiven: false,
    read(reader) {
      const rest = reader.frames.length > 0 ? 0 : reader.remaining();
      if (rest === WAIT) return MORE;
      // This only throws, as `decode` would, for a region that is larger than the input.
      if (reader.offset + rest > (reader.opening?.size ?? Number.POSITIVE_INFINITY))
        reader.skipTo(reader.offset + rest, reader.offset);
      const at = reader.area?.visit
        ? searchBack(reader, rest, target.min, locate)
        : searchWhole(reader, rest, locate);
      if (at === MORE) return MORE;
      if (at >= 0) return at;
      const end = reader.offset + reader.remaining();
      if (!magic) throw expected("truncated", reader.offset, plural(target.min, "byte"), end - reader.origin);
      throw expected("bad-magic", end, `the bytes ${briefHex(magic.bytes)} before the end`, "none");
    },
    reserve: (writer) => writer.pos,
    constraints: () => ({ locate, next: ANYWHERE.next }),
    guess() {},
    settle() {},
  };
}
