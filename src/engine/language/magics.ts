import type { Magic } from "./descriptor.ts";
import { firstConstant } from "./descriptors.ts";
import type { UnionSchema } from "./union.ts";
import { magicsAmong } from "./union.ts";

export const magicsOf = ({ cases }: Pick<UnionSchema, "cases">): (Magic | undefined)[] =>
  magicsAmong(cases, firstConstant);
