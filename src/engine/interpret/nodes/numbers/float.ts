import { copy, viewOf } from "../../../../base/binary.ts";
import { isBytes } from "../../../../base/typed-arrays.ts";
import type { FloatSchema } from "../../../language/float.ts";
import type { Context } from "../../prepare/context.ts";
import type { Fixed } from "../../prepare/fixed.ts";
import { fixed } from "../../prepare/fixed.ts";
import { keeperOf } from "../../prepare/kept.ts";
import type { Step } from "../../prepare/step.ts";
import { around } from "../../prepare/step.ts";
import { scalar } from "./scalar.ts";

const HALF_INFINITY = 0x7c00;

function fromHalf(word: number): number {
  const [exponent, fraction] = [(word >> 10) & 0x1f, word & 0x3ff];
  const finite = exponent === 0 ? fraction * 2 ** -24 : (0x400 + fraction) * 2 ** (exponent - 25);
  const size = exponent < 0x1f ? finite : fraction === 0 ? Number.POSITIVE_INFINITY : Number.NaN;
  return word & 0x8000 ? -size : size;
}

/** Rounds to the nearest, and a tie to the even one. Undefined for a finite number that is too large. */
function toHalf(value: number): number | undefined {
  if (Number.isNaN(value)) return HALF_INFINITY | 0x200;
  const [sign, size] = [value < 0 || Object.is(value, -0) ? 0x8000 : 0, Math.abs(value)];
  if (size === Number.POSITIVE_INFINITY) return sign | HALF_INFINITY;
  let exponent = -14;
  while (size >= 2 ** (exponent + 1)) exponent++;
  const steps = size / 2 ** (exponent - 10);
  const rounded = steps % 2 === 0.5 ? steps - 0.5 : Math.round(steps);
  // The leading 1, and a carry from rounding, add to the exponent.
  const word = (exponent + 14) * 0x400 + rounded;
  return word < HALF_INFINITY ? sign | word : undefined;
}

/** DataView has no 16-bit floats in Node 20. */
function fixedHalf(little: boolean): Fixed {
  return fixed(
    2,
    (view, at) => fromHalf(view.getUint16(at, little)),
    (view, at, value) => {
      const word = typeof value === "number" ? toHalf(value) : undefined;
      if (word !== undefined) view.setUint16(at, word, little);
      return word !== undefined;
    },
  );
}

export function fixedFloat(node: FloatSchema): Fixed {
  const little = node.endian === "little";
  if (node.bits === 16) return fixedHalf(little);
  const single = node.bits === 32;
  const get = (view: DataView, at: number): number =>
    single ? view.getFloat32(at, little) : view.getFloat64(at, little);
  return fixed(node.bits / 8, get, (view, at, value) => {
    if (typeof value !== "number") return false;
    if (single) view.setFloat32(at, value, little);
    else view.setFloat64(at, value, little);
    // Rounding is what a float is for; turning into Infinity is not.
    return !single || !Number.isFinite(value) || Number.isFinite(Math.fround(value));
  });
}

export function floatStep(node: FloatSchema, context: Context): Step {
  const quick = fixedFloat(node);
  const plain = scalar({ node, fixed: quick, wanted: () => `a number in the range of a ${node.bits}-bit float` });
  const keeper = keeperOf("nan", isBytes, context);
  if (!keeper) return plain;
  return around(plain, {
    read(reader) {
      const value = plain.read(reader);
      if (Number.isNaN(value)) keeper.keep(reader, copy(reader.bytes, reader.pos - quick.size, reader.pos));
      return value;
    },
    write(writer, value) {
      const kept = Number.isNaN(value) ? keeper.find(writer) : undefined;
      if (kept?.length !== quick.size || !Number.isNaN(quick.get(viewOf(kept), 0)))
        return plain.write(writer, value);
      writer.put(kept);
      return false;
    },
  });
}
