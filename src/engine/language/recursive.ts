import type { Infer, Schema, Self, Tied, Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";
import type { Grammar } from "./shape.ts";

export interface RecursiveSchema {
  readonly kind: "recursive";
  readonly name: string;
  readonly type: Node;
}

export interface RecurseSchema {
  readonly kind: "recurse";
  readonly name: string;
}

export const RECURSIVE_GRAMMAR = {
  recursive: { name: "string", type: "node" },
  recurse: { name: "string" },
} satisfies Grammar;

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
