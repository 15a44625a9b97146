/** Content that ends where certain bytes stand. */

import { briefHex, matches } from "../../../../base/binary.ts";
import { expected, Fault, plural } from "../../../../base/error.ts";
import { type Reader, WAIT } from "../../../io/reader.ts";
import { terminatorBytes, type Unit } from "../../../language/length.ts";
import { paddedFreely } from "../../encode/retry.ts";
import type { Context } from "../../prepare/context.ts";
import type { Extent } from "./extent.ts";

export function checkedTerminator(
  terminator: number | readonly number[],
  unit: Unit,
  context: Context,
): Uint8Array {
  const large = [terminator].flat().find((item) => item >= 256 ** unit.size);
  if (large !== undefined) context.fail(`expected a terminator below ${256 ** unit.size}, found ${large}`);
  return terminatorBytes(terminator, unit);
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

export function terminated(terminator: Uint8Array, stride: number, context: Context): Extent {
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
    padded: () => paddedFreely(context),
    close(writer, mark) {
      const end = writer.pos;
      writer.put(terminator);
      const at = search(writer.bytes, mark, writer.pos);
      if (at === end) return;
      const found = `it after ${plural(at - mark, "byte")}`;
      throw expected(
        "bad-value",
        writer.base + at,
        `a value without its terminator (${briefHex(terminator)})`,
        found,
      );
    },
  };
}

export function unterminated(reader: Reader, terminator: Uint8Array): Fault {
  const edge = reader.base + reader.end;
  const regionEnds = edge === reader.bound;
  if (!regionEnds && reader.base + reader.filled > reader.limit) return reader.overLimit("more");
  const reason = `expected the terminator ${briefHex(terminator)}, found the end of the ${regionEnds ? "region" : "input"}`;
  return new Fault(regionEnds ? "unterminated" : "truncated", reader.offset, reason);
}
