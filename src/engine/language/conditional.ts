import type { Descriptor } from "./descriptor.ts";
import { always, onlyType, sizeVaries } from "./descriptor.ts";
import { type Expression, withoutBigints } from "./expression.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import type { Opens, Outline } from "./lazy.ts";
import type { Node } from "./nodes.ts";

/** The plain data that `when` returns. */
export interface WhenSchema {
  /** Tells this node from the others. */
  readonly kind: "when";
  /** The node is present if this is not 0. */
  readonly test: Expression;
  /** The node for a test that holds. */
  readonly type: Node;
  /** The node for a test that does not hold. */
  readonly otherwise?: Node;
}

/** The plain data that `optional` returns. */
export interface OptionalSchema {
  /** Tells this node from the others. */
  readonly kind: "optional";
  /** The node inside. */
  readonly type: Node;
}

/** Describes the `when` node. */
export const whenDescriptor: Descriptor<WhenSchema> = {
  grammar: { test: "expression", type: "node", "otherwise?": "node" },
  children: ({ type, otherwise }) => (otherwise ? [type, otherwise] : [type]),
  fixedSize: sizeVaries,
  use: "children",
  isCertain: always,
  wraps: "choice",
};

/** Describes the `optional` node. */
export const optionalDescriptor: Descriptor<OptionalSchema> = {
  grammar: { type: "node" },
  children: onlyType,
  fixedSize: sizeVaries,
  use: "children",
  isCertain: always,
  wraps: "choice",
};

/**
 * A node that is present only if `test` is not 0. The third argument is the node to use otherwise. It does not
 * throw: `codec` checks the finished schema.
 * @example
 * codec(struct({ wide: u8, n: when("wide", u16be, u8) })).decode(Uint8Array.of(0, 7)); // => { wide: 0, n: 7 }
 */
export function when<S extends Schema, O extends Schema | undefined = undefined>(
  test: Expression<bigint>,
  type: S,
  otherwise?: O,
): WhenSchema &
  Typed<Infer<S> | (O extends Schema ? Infer<O> : undefined)> &
  Opens<Outline<S> | (O extends Schema ? Outline<O> : undefined)> {
  return { kind: "when", test: withoutBigints(test), type, ...(otherwise ? { otherwise } : {}) };
}

/**
 * A node that is present only if any input remains. It does not throw: `codec` checks the finished schema.
 * @example
 * codec(struct({ a: u8, b: optional(u8) })).decode(Uint8Array.of(1)); // => { a: 1 }
 */
export function optional<S extends Schema>(
  type: S,
): OptionalSchema & Typed<Infer<S> | undefined> & Opens<Outline<S> | undefined> {
  return { kind: "optional", type };
}
