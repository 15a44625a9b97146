import type { Descriptor } from "./descriptor.ts";
import { onlyType, sizeVaries } from "./descriptor.ts";
import { type Expression, withoutBigints } from "./expression.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";

export interface WhenSchema {
  readonly kind: "when";
  readonly test: Expression;
  readonly type: Node;
  readonly otherwise?: Node;
}

export interface OptionalSchema {
  readonly kind: "optional";
  readonly type: Node;
}

/** Describes the `when` node. */
export const whenDescriptor: Descriptor<WhenSchema> = {
  grammar: { test: "expression", type: "node", "otherwise?": "node" },
  children: ({ type, otherwise }) => (otherwise ? [type, otherwise] : [type]),
  fixedSize: sizeVaries,
  use: "children",
  wraps: "choice",
};

/** Describes the `optional` node. */
export const optionalDescriptor: Descriptor<OptionalSchema> = {
  grammar: { type: "node" },
  children: onlyType,
  fixedSize: sizeVaries,
  use: "children",
  wraps: "choice",
};

/** Present if `test` is not 0. */
export function when<S extends Schema, O extends Schema | undefined = undefined>(
  test: Expression<bigint>,
  type: S,
  otherwise?: O,
): WhenSchema & Typed<Infer<S> | (O extends Schema ? Infer<O> : undefined)> {
  return { kind: "when", test: withoutBigints(test), type, ...(otherwise ? { otherwise } : {}) };
}

/** Present if any input remains. */
export function optional<S extends Schema>(type: S): OptionalSchema & Typed<Infer<S> | undefined> {
  return { kind: "optional", type };
}
