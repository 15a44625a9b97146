import type { Descriptor } from "./descriptor.ts";
import { always, onlyType, sizeOfType } from "./descriptor.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import type { Opens, Outline } from "./lazy.ts";
import type { Node } from "./nodes.ts";

/** The plain data that `reconcile` returns. */
export interface ReconcileSchema {
  /** Tells this node from the others. */
  readonly kind: "reconcile";
  /** The node inside. */
  readonly type: Node;
  /** The name in the codec's `functions`. */
  readonly name: string;
}

/** Describes the `reconcile` node. */
export const reconcileDescriptor: Descriptor<ReconcileSchema> = {
  grammar: { type: "node", name: "string" },
  children: onlyType,
  fixedSize: sizeOfType,
  use: "any",
  isCertain: always,
  converts: true,
  wraps: "frame",
  firstConstant: ({ type }, { firstConstant }) => firstConstant(type),
};

/** Rules that only name related formats. They hold no bytes back, so the node can be streamed. */
export type Identifier = Required<Pick<Rules, "identify">>;

/** A format's rules that a schema cannot state. A `CodecError` that one throws has a path from the node's value. */
export interface Rules {
  /**
   * Is shown each decoded value and its bytes. It may add notes to the value for `encode` to find, or return
   * another.
   */
  decode(value: never, bytes: Uint8Array): unknown;
  /**
   * Returns the value to encode, with the fields that follow from others brought up to date. It must not change its
   * argument.
   */
  encode(value: never): unknown;
  /**
   * Is shown what `encode` has returned. It may return the node's bytes, if it must make them with another schema.
   * They are then written as they are.
   */
  write?(value: never): Uint8Array | undefined;
  /** Makes `open` and `encodeStream` pass over these rules, so that the node may have lazy parts. */
  readonly wholeOnly?: boolean;
  /** Names what the first 16 bytes are, if they are of a related format that the schema has just refused. */
  identify?(bytes: Uint8Array): string | undefined;
}

/**
 * Holds a value to the rules that have this name in the codec's `functions`. Unlike `convert`, it keeps the
 * value's type. It does not throw: `codec` checks the finished schema.
 * @example
 * const sorted = { decode() {}, encode: (list: number[]) => [...list].sort((a, b) => a - b) };
 * codec(reconcile(array(u8, 2), "sorted"), { functions: { sorted } }).encode([9, 1]); // => Uint8Array.of(1, 9)
 */
export function reconcile<S extends Schema>(
  type: S,
  name: string,
): ReconcileSchema & Typed<Infer<S>> & Opens<Outline<S>> {
  return { kind: "reconcile", type, name };
}
