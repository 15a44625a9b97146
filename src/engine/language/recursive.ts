import type { Descriptor } from "./descriptor.ts";
import { noChildren, onlyType, sizeVaries } from "./descriptor.ts";
import type { Infer, Schema, Self, Tied, Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";

export interface RecursiveSchema {
  readonly kind: "recursive";
  readonly name: string;
  readonly type: Node;
}

export interface RecurseSchema {
  readonly kind: "recurse";
  readonly name: string;
}

/** Describes the `recursive` node. */
export const recursiveDescriptor: Descriptor<RecursiveSchema> = {
  grammar: { name: "string", type: "node" },
  children: onlyType,
  fixedSize: sizeVaries,
  use: "any",
  wraps: "label",
};

/** Describes the `recurse` node. */
export const recurseDescriptor: Descriptor<RecurseSchema> = {
  grammar: { name: "string" },
  children: noChildren,
  fixedSize: sizeVaries,
  use: "any",
};

/** Names a schema, so that `recurse` can stand for it inside itself. */
export function recursive<Name extends string, S extends Schema>(
  name: Name,
  type: S,
): RecursiveSchema & Typed<Tied<Infer<S>, Name>> {
  return { kind: "recursive", name, type };
}

export function recurse<Name extends string>(name: Name): RecurseSchema & Typed<Self<Name>> {
  return { kind: "recurse", name };
}
