import { checkedOptions } from "../../base/options.ts";
import type { Descriptor } from "./descriptor.ts";
import { always, noChildren } from "./descriptor.ts";
import { type Expression, withoutBigints } from "./expression.ts";
import type { Typed } from "./infer.ts";

/** The plain data that `computed` and `equal` return. */
export interface ComputedSchema {
  /** Tells this node from the others. */
  readonly kind: "computed";
  /** The expression that gives the number. */
  readonly value: Expression;
  /** An expression that must give the same number. With it, the node has no value. */
  readonly equals?: Expression;
  /** Makes the encoder ignore the given number, and work it out again. */
  readonly readOnly?: boolean;
}

/** Describes the `computed` node. */
export const computedDescriptor: Descriptor<ComputedSchema> = {
  grammar: { value: "expression", "equals?": "expression", "readOnly?": "boolean" },
  children: noChildren,
  fixedSize: () => 0,
  use: "number",
  isCertain: always,
};

/**
 * A number that comes from an expression, and takes no bytes. The encoder uses it to solve a derived field in the
 * expression, or else checks it. It does not throw: `codec` checks the finished schema.
 * @example
 * const date = struct({ stored: derived(u8), year: computed(["+", "stored", 1900]) });
 * codec(date).decode(Uint8Array.of(70)); // => { year: 1970 }
 */
export function computed(
  value: Expression<bigint>,
  options?: Pick<ComputedSchema, "readOnly">,
): ComputedSchema & Typed<number> {
  const { readOnly } = checkedOptions(options, ["readOnly"]);
  return { kind: "computed", value: withoutBigints(value), ...(readOnly && { readOnly }) };
}

/**
 * Requires two expressions to be equal. The encoder gives a derived field in the first its value from the second.
 * It does not throw: `codec` checks the finished schema.
 * @example
 * codec(struct({ a: u8, copy: derived(u8), same: equal("copy", "a") })).encode({ a: 5 }); // => Uint8Array.of(5, 5)
 */
export function equal(first: Expression<bigint>, second: Expression<bigint>): ComputedSchema & Typed<undefined> {
  return { kind: "computed", value: withoutBigints(first), equals: withoutBigints(second) };
}
