import type { Descriptor } from "./descriptor.ts";
import { always, onlyType, sizeOfType } from "./descriptor.ts";
import type { Expression } from "./expression.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import type { Opens, Outline } from "./lazy.ts";
import { type Length, lengthOf, mayEndEarly, statedSize } from "./length.ts";
import type { Node } from "./nodes.ts";

/** The plain data that `region` returns. */
export interface RegionSchema {
  /** Tells this node from the others. */
  readonly kind: "region";
  /** The node inside. */
  readonly type: Node;
  /** How its end is found. */
  readonly length: Length;
  /** Lets the content be shorter than the region. The rest is skipped, and written as zeros. */
  readonly padded?: boolean;
}

/** The plain data that `limit` returns. */
export interface LimitSchema {
  /** Tells this node from the others. */
  readonly kind: "limit";
  /** The node inside. */
  readonly type: Node;
  /** The most bytes that it may take. */
  readonly bytes: number;
}

/** Describes the `region` node. */
export const regionDescriptor: Descriptor<RegionSchema> = {
  grammar: { type: "node", length: "length", "padded?": "boolean" },
  children: onlyType,
  fixedSize: ({ length }) => statedSize(length, 1),
  use: "children",
  isCertain: ({ length }) => !mayEndEarly(length),
  wraps: "frame",
  firstConstant: ({ type, length }, { firstConstant }) => ("prefix" in length ? undefined : firstConstant(type)),
};

/** Describes the `limit` node. */
export const limitDescriptor: Descriptor<LimitSchema> = {
  grammar: { type: "node", bytes: "size" },
  children: onlyType,
  fixedSize: sizeOfType,
  use: "children",
  isCertain: always,
  wraps: "frame",
  firstConstant: ({ type }, { firstConstant }) => firstConstant(type),
};

/**
 * Confines a node to a number of bytes. The node must use them all, unless the region is `padded`. It does not
 * throw: `codec` checks the finished schema.
 * @example
 * codec(region(array(u16be, { rest: true }), { prefix: u8 })).encode([1]); // => Uint8Array.of(2, 0, 1)
 */
export function region<S extends Schema>(
  type: S,
  length: Length | Expression,
  options: Pick<RegionSchema, "padded"> = {},
): RegionSchema & Typed<Infer<S>> & Opens<Outline<S>> {
  return { kind: "region", type, length: lengthOf(length), ...options };
}

/**
 * Refuses a value that takes more than this many bytes, both in decoding and in encoding. It does not throw:
 * `codec` checks the finished schema.
 * @example
 * codec(limit(bytes({ prefix: u8 }), 4)).trace(Uint8Array.of(9)).error?.code; // => "limit"
 */
export function limit<S extends Schema>(type: S, bytes: number): LimitSchema & Typed<Infer<S>> & Opens<Outline<S>> {
  return { kind: "limit", type, bytes };
}
