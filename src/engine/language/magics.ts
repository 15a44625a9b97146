import type { Magic } from "./descriptor.ts";
import { firstConstant } from "./descriptors.ts";
import type { UnionSchema } from "./union.ts";
import { caseOf } from "./union.ts";

/** The constant that each case is known by. One with a test has none, and nor has the default after such. */
export function magicsOf({ cases }: Pick<UnionSchema, "cases">): (Magic | undefined)[] {
  const all = cases.map(({ type }) => caseOf(type));
  const isTested = all.some(({ test }) => test !== undefined);
  return all.map(({ body, test }, i) =>
    test !== undefined || (isTested && i === all.length - 1) ? undefined : firstConstant(body),
  );
}

/** Whether some input has both magics. */
export function overlap(a: Magic, b: Magic): boolean {
  return a.bytes.every((byte, i) => (b.bytes[a.at + i - b.at] ?? byte) === byte);
}
