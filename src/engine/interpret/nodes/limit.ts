import type { LimitSchema } from "../../language/region.ts";
import type { Context } from "../prepare/context.ts";
import { buildWrapped } from "../prepare/names.ts";
import { checkFits, withOrigin, withTargets } from "../prepare/origin.ts";
import type { Step } from "../prepare/step.ts";

export function limitStep({ type, bytes }: LimitSchema, context: Context): Step {
  const inner = withTargets(buildWrapped(type, context), context);
  checkFits(inner, bytes, context);
  return withOrigin(inner, bytes);
}
