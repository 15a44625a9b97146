import { checkedOptions } from "../../base/options.ts";
import type { Descriptor } from "./descriptor.ts";
import { onlyType, sizeVaries } from "./descriptor.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";

export interface ExactSchema {
  readonly kind: "exact";
  readonly type: Node;
  readonly pinned?: boolean;
}

/** Describes the `exact` node. */
export const exactDescriptor: Descriptor<ExactSchema> = {
  grammar: { type: "node", "pinned?": "boolean" },
  children: onlyType,
  fixedSize: sizeVaries,
  use: "any",
  wraps: "frame",
  firstConstant: ({ type }, { firstConstant }) => firstConstant(type),
};

/** The key under which an object holds what its fields' values do not say. */
export const KEPT = "$kept";

/**
 * A struct or union that re-encodes to the bytes that it came from, however unusual they are. With `pinned`, an edit
 * moves no kept bytes, and a pointer's target that has outgrown its place goes to the end.
 */
export function exact<S extends Schema>(
  type: S,
  options?: { pinned?: boolean },
): ExactSchema & Typed<Infer<S> & { $kept?: Record<string, unknown> }> {
  const { pinned } = checkedOptions(options, ["pinned"]);
  return { kind: "exact", type, ...(pinned && { pinned }) };
}
