import type { Descriptor } from "./descriptor.ts";
import { onlyType, sizeOfType } from "./descriptor.ts";
import type { Expression } from "./expression.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import { type Length, lengthOf, statedSize } from "./length.ts";
import type { Node } from "./nodes.ts";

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

/** Describes the `region` node. */
export const regionDescriptor: Descriptor<RegionSchema> = {
  grammar: { type: "node", length: "length", "padded?": "boolean" },
  children: onlyType,
  fixedSize: ({ length }) => statedSize(length, 1),
  use: "children",
  wraps: "frame",
  firstConstant: ({ type, length }, { firstConstant }) => ("prefix" in length ? undefined : firstConstant(type)),
};

/** Describes the `limit` node. */
export const limitDescriptor: Descriptor<LimitSchema> = {
  grammar: { type: "node", bytes: "size" },
  children: onlyType,
  fixedSize: sizeOfType,
  use: "children",
  wraps: "frame",
  firstConstant: ({ type }, { firstConstant }) => firstConstant(type),
};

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
