import type { Role } from "../io/trace.ts";
import { bigRange } from "../language/integers.ts";
import type { BigIntegerSchema, FloatSchema } from "../language/numbers.ts";
import { scalar } from "./scalar.ts";
import { fixed, type Step } from "./step.ts";

export function bigIntegerStep(node: BigIntegerSchema, role: Role = "value"): Step {
  const little = node.endian === "little";
  const [min, max] = bigRange(node.signed);
  const get = (view: DataView, at: number): bigint =>
    node.signed ? view.getBigInt64(at, little) : view.getBigUint64(at, little);
  const set = (view: DataView, at: number, value: unknown): boolean => {
    if (typeof value !== "bigint" || value < min || value > max) return false;
    view.setBigUint64(at, value, little);
    return true;
  };
  const accessor = { name: node.signed ? "BigInt64" : "BigUint64", little };
  return scalar({
    node,
    role,
    fixed: fixed(8, get, set, accessor),
    wanted: () => `a bigint from ${min} to ${max}`,
  });
}

export function floatStep(node: FloatSchema): Step {
  const little = node.endian === "little";
  const single = node.bits === 32;
  const get = (view: DataView, at: number): number =>
    single ? view.getFloat32(at, little) : view.getFloat64(at, little);
  const set = (view: DataView, at: number, value: unknown): boolean => {
    if (typeof value !== "number") return false;
    if (single) view.setFloat32(at, value, little);
    else view.setFloat64(at, value, little);
    // Rounding is what a float is for; turning into Infinity is not.
    return !single || !Number.isFinite(value) || Number.isFinite(Math.fround(value));
  };
  return scalar({
    node,
    fixed: fixed(node.bits / 8, get, set, { name: `Float${node.bits}`, little }),
    wanted: () => `a number in the range of a ${node.bits}-bit float`,
  });
}
