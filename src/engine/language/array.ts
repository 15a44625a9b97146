import type { Expression } from "./expression.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import { type Length, lengthOf } from "./length.ts";
import type { Node } from "./nodes.ts";
import type { Grammar } from "./shape.ts";

export interface ArraySchema {
  readonly kind: "array";
  readonly item: Node;
  readonly length: Length;
}

export const ARRAY_GRAMMAR = {
  array: { item: "node", length: "length" },
} satisfies Grammar;

export function array<S extends Schema>(item: S, length: Length | Expression): ArraySchema & Typed<Infer<S>[]> {
  return { kind: "array", item, length: lengthOf(length) };
}
