import type { Role } from "../../../io/trace.ts";
import { bigRange } from "../../../language/integers.ts";
import type { BigIntegerSchema } from "../../../language/numbers.ts";
import type { Context } from "../../prepare/context.ts";
import type { Fixed } from "../../prepare/fixed.ts";
import { fixed } from "../../prepare/fixed.ts";
import type { Step } from "../../prepare/step.ts";
import { scalar } from "./scalar.ts";

export function fixedBigInteger(node: BigIntegerSchema): Fixed {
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

export function bigIntegerStep(node: BigIntegerSchema, _context: Context, role: Role = "value"): Step {
  return scalar({
    node,
    role,
    fixed: fixedBigInteger(node),
    wanted: () => `a bigint from ${bigRange(node.signed).join(" to ")}`,
  });
}
