import { checkedOptions } from "../../base/options.ts";
import type { Descriptor } from "./descriptor.ts";
import { noChildren } from "./descriptor.ts";
import { type Expression, withoutBigints } from "./expression.ts";
import type { Typed } from "./infer.ts";

export interface ComputedSchema {
  readonly kind: "computed";
  readonly value: Expression;
  readonly equals?: Expression;
  readonly readOnly?: boolean;
}

/** Describes the `computed` node. */
export const computedDescriptor: Descriptor<ComputedSchema> = {
  grammar: { value: "expression", "equals?": "expression", "readOnly?": "boolean" },
  children: noChildren,
  fixedSize: () => 0,
  use: "number",
};

/**
 * A number that takes no bytes. On encode it gives a derived field in the expression its value, or is checked. With
 * `readOnly`, the encoder ignores the given number and works it out again.
 */
export function computed(
  value: Expression<bigint>,
  options?: { readOnly?: boolean },
): ComputedSchema & Typed<number> {
  const { readOnly } = checkedOptions(options, ["readOnly"]);
  return { kind: "computed", value: withoutBigints(value), ...(readOnly && { readOnly }) };
}

/** Holds two expressions equal. On encode, a derived field in the first gets its value from the second. */
export function equal(first: Expression<bigint>, second: Expression<bigint>): ComputedSchema & Typed<undefined> {
  return { kind: "computed", value: withoutBigints(first), equals: withoutBigints(second) };
}
