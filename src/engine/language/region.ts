import type { Expression } from "./expression.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import { type Length, lengthOf } from "./length.ts";
import type { Node } from "./nodes.ts";
import type { Grammar } from "./shape.ts";

export interface RegionSchema {
  readonly kind: "region";
  readonly type: Node;
  readonly length: Length;
  readonly padded?: boolean;
}

export interface LimitSchema {
  readonly kind: "limit";
  readonly type: Node;
  readonly bytes: number;
}

export const REGION_GRAMMAR = {
  region: { type: "node", length: "length", "padded?": "boolean" },
  limit: { type: "node", bytes: "size" },
} satisfies Grammar;

/** Confines `type` to so many bytes. It must use them all, unless the region is `padded`. */
export function region<S extends Schema>(
  type: S,
  length: Length | Expression,
  options: { padded?: boolean } = {},
): RegionSchema & Typed<Infer<S>> {
  return { kind: "region", type, length: lengthOf(length), ...options };
}

/** Refuses, in both directions, a value of more than so many bytes. */
export function limit<S extends Schema>(type: S, bytes: number): LimitSchema & Typed<Infer<S>> {
  return { kind: "limit", type, bytes };
}
