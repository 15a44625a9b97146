import type { Descriptor } from "./descriptor.ts";
import { onlyType, sizeVaries } from "./descriptor.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";

export interface ExactSchema {
  readonly kind: "exact";
  readonly type: Node;
}

/** Describes the `exact` node. */
export const exactDescriptor: Descriptor<ExactSchema> = {
  grammar: { type: "node" },
  children: onlyType,
  fixedSize: sizeVaries,
  use: "any",
  wraps: "frame",
  firstConstant: ({ type }, { firstConstant }) => firstConstant(type),
};

/** The key under which an object holds what its fields' values do not say. */
export const KEPT = "$kept";

/** A struct or union that re-encodes to the bytes that it came from, however unusual they are. */
export function exact<S extends Schema>(
  type: S,
): ExactSchema & Typed<Infer<S> & { $kept?: Record<string, unknown> }> {
  return { kind: "exact", type };
}
