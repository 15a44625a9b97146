import { type Expression, withoutBigints } from "./expression.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";
import type { Grammar } from "./shape.ts";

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

export const CONDITIONAL_GRAMMAR = {
  when: { test: "expression", type: "node", "otherwise?": "node" },
  optional: { type: "node" },
} satisfies Grammar;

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
