import { copy, viewOf } from "../../base/binary.ts";
import { isBytes } from "../../base/typed-arrays.ts";
import type { Role } from "../io/trace.ts";
import type { FloatSchema } from "../language/float.ts";
import { bigRange } from "../language/integers.ts";
import type { NodeOf } from "../language/nodes.ts";
import type { BigIntegerSchema } from "../language/numbers.ts";
import type { Context } from "./context.ts";
import type { Fixed } from "./fixed.ts";
import { fixed } from "./fixed.ts";
import { Integer } from "./integer.ts";
import { keeperOf } from "./kept.ts";
import { scalar } from "./scalar.ts";
import { around, type Step } from "./step.ts";

function fixedBigInteger(node: BigIntegerSchema): Fixed {
  const little = node.endian === "little";
  const [min, max] = bigRange(node.signed);
  const get = (view: DataView, at: number): bigint =>
    node.signed ? view.getBigInt64(at, little) : view.getBigUint64(at, little);
  return fixed(8, get, (view, at, value) => {
    if (typeof value !== "bigint" || value < min || value > max) return false;
    view.setBigUint64(at, value, little);
    return true;
  });
}

function fixedFloat(node: FloatSchema): Fixed {
  const little = node.endian === "little";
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

export function fixedNumber(node: NodeOf<"integer" | "bigInteger" | "float">): Fixed {
  return node.kind === "integer"
    ? new Integer(node)
    : node.kind === "float"
      ? fixedFloat(node)
      : fixedBigInteger(node);
}

export function bigIntegerStep(node: BigIntegerSchema, _context: Context, role: Role = "value"): Step {
  return scalar({
    node,
    role,
    fixed: fixedBigInteger(node),
    wanted: () => `a bigint from ${bigRange(node.signed).join(" to ")}`,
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
