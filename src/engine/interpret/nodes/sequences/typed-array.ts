/** Lists of numbers that are copied in bulk. */

import { copy, toBytes } from "../../../../base/binary.ts";
import { describe, expected, within } from "../../../../base/error.ts";
import { sameValue } from "../../../../base/objects.ts";
import { isBytes, type TypedArray, typedArrayName } from "../../../../base/typed-arrays.ts";
import type { Reader } from "../../../io/reader.ts";
import type { Writer } from "../../../io/writer.ts";
import { type ArraySchema, typedArrayOf } from "../../../language/array.ts";
import type { NodeOf } from "../../../language/nodes.ts";
import type { Context } from "../../prepare/context.ts";
import type { Fixed } from "../../prepare/fixed.ts";
import { keeperOf } from "../../prepare/kept.ts";
import type { Step } from "../../prepare/step.ts";
import { fixedBigInteger } from "../numbers/big-integer.ts";
import { fixedFloat } from "../numbers/float.ts";
import { Integer, refuseNewOptions } from "../numbers/integer.ts";
import { extentOf } from "./extent.ts";
import { whole } from "./text.ts";

const isLittleHere = (): boolean => new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

function swap(bytes: Uint8Array, from: number, to: number, size: number): void {
  for (let at = from; at < to; at += size) {
    for (let low = at, high = at + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

function fixedNumber(node: NodeOf<"integer" | "bigInteger" | "float">): Fixed {
  return node.kind === "integer"
    ? new Integer(node)
    : node.kind === "float"
      ? fixedFloat(node)
      : fixedBigInteger(node);
}

export function typedArrayStep({ item, length, takes }: ArraySchema, context: Context): Step {
  const Class =
    typedArrayOf(item) ??
    context.fail("a typed array holds floats of 32 or 64 bits, or integers of 8, 16, 32 or 64 bits with no range");
  if ("terminator" in length || takes !== undefined)
    context.fail("a typed array's length must be a count, a prefix or the rest of the input");
  refuseNewOptions(item, context);
  const size = Class.BYTES_PER_ELEMENT;
  const swaps = size > 1 && "endian" in item && (item.endian === "little") !== isLittleHere();
  const plain = fixedNumber(item as NodeOf<"integer" | "bigInteger" | "float">);
  // JSON does not keep a NaN's payload.
  const keeper = item.kind === "float" ? keeperOf("bytes", isBytes, context) : undefined;

  function listOf(bytes: Uint8Array, start: number, end: number): TypedArray {
    const own = copy(bytes, start, end);
    if (swaps) swap(own, 0, own.length, size);
    return new Class(own.buffer);
  }

  function decode(reader: Reader, total: number): TypedArray {
    if (total % size !== 0) throw expected("bad-length", reader.offset, `a multiple of ${size} bytes`, total);
    reader.countBuffer();
    const list = listOf(reader.bytes, reader.pos, reader.pos + total);
    if (keeper && Array.prototype.includes.call(list, Number.NaN))
      keeper.keep(reader, copy(reader.bytes, reader.pos, reader.pos + total));
    return list;
  }

  function encodeItems(writer: Writer, items: readonly unknown[]): void {
    for (let i = 0; i < items.length; i++) {
      const at = writer.claim(size);
      if (!plain.set(writer.view, at, items[i])) {
        throw within(
          expected("bad-value", writer.base + at, `a number that ${Class.name} holds`, describe(items[i])),
          i,
        );
      }
    }
  }

  return whole(extentOf(length, { size, little: true, noun: "item" }, context), decode, (writer, value) => {
    if (Array.isArray(value)) return encodeItems(writer, value);
    if (typedArrayName(value) !== Class.name)
      throw expected("bad-value", writer.offset, `a list or a typed array (${Class.name})`, describe(value));
    const kept = keeper?.find(writer);
    if (kept && kept.length % size === 0 && sameValue(listOf(kept, 0, kept.length), value)) return writer.put(kept);
    const start = writer.pos;
    writer.put(toBytes(value as Uint8Array));
    if (swaps) swap(writer.bytes, start, writer.pos, size);
  });
}
