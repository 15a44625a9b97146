import type { Descriptor } from "./descriptor.ts";
import { onlyType, sizeOfType } from "./descriptor.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";

export interface ReconcileSchema {
  readonly kind: "reconcile";
  readonly type: Node;
  readonly name: string;
}

/** Describes the `reconcile` node. */
export const reconcileDescriptor: Descriptor<ReconcileSchema> = {
  grammar: { type: "node", name: "string" },
  children: onlyType,
  fixedSize: sizeOfType,
  use: "any",
  wraps: "frame",
  firstConstant: ({ type }, { firstConstant }) => firstConstant(type),
};

/** A format's rules that a schema cannot state. A `CodecError` that one throws has a path from the node's value. */
export interface Rules {
  /** Is shown each decoded value and its bytes. It may add notes to the value for `encode` to find, or return another. */
  decode(value: never, bytes: Uint8Array): unknown;
  /** Returns the value to encode, with the fields that follow from others brought up to date. It must not change its argument. */
  encode(value: never): unknown;
  /** Names what the first 16 bytes are, if they are of a related format that the schema has just refused. */
  identify?(bytes: Uint8Array): string | undefined;
}

/** `type`, held to the rules that the codec's `functions` have under that name. The type of its value stays the same. */
export function reconcile<S extends Schema>(type: S, name: string): ReconcileSchema & Typed<Infer<S>> {
  return { kind: "reconcile", type, name };
}
