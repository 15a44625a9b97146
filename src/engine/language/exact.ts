import { checkedOptions } from "../../base/options.ts";
import type { Descriptor } from "./descriptor.ts";
import { always, onlyType, sizeVaries } from "./descriptor.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import type { Opens, Outline } from "./lazy.ts";
import type { Node } from "./nodes.ts";

/** The plain data that `exact` returns. */
export interface ExactSchema {
  /** Tells this node from the others. */
  readonly kind: "exact";
  /** The node inside. */
  readonly type: Node;
  /** Keeps every kept byte in its place. A target that outgrows its place moves to the end. */
  readonly pinned?: boolean;
}

/** Describes the `exact` node. */
export const exactDescriptor: Descriptor<ExactSchema> = {
  grammar: { type: "node", "pinned?": "boolean" },
  children: onlyType,
  fixedSize: sizeVaries,
  use: "any",
  isCertain: always,
  wraps: "frame",
  firstConstant: ({ type }, { firstConstant }) => firstConstant(type),
};

/** The key under which an object holds what its fields' values do not say. */
export const KEPT = "$kept";

/**
 * Makes a struct or a union encode to the bytes that it was decoded from, however unusual they are. The value
 * carries what its fields do not say under `$kept`. It does not throw: `codec` checks the finished schema.
 * @example
 * const sizes = codec(exact(struct({ size: varint() })));
 * sizes.encode(sizes.decode(Uint8Array.of(0x81, 0))); // => Uint8Array.of(0x81, 0)
 */
export function exact<S extends Schema>(
  type: S,
  options?: Pick<ExactSchema, "pinned">,
): ExactSchema &
  Typed<Infer<S> & { $kept?: Record<string, unknown> }> &
  Opens<Outline<S> & { $kept?: Record<string, unknown> }> {
  const { pinned } = checkedOptions(options, ["pinned"]);
  return { kind: "exact", type, ...(pinned && { pinned }) };
}
