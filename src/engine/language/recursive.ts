import type { Descriptor } from "./descriptor.ts";
import { always, noChildren, onlyType, sizeVaries } from "./descriptor.ts";
import type { Infer, Schema, Self, Tied, Typed } from "./infer.ts";
import type { Opens, Outline } from "./lazy.ts";
import type { Node } from "./nodes.ts";

/** The plain data that `recursive` returns. */
export interface RecursiveSchema {
  /** Tells this node from the others. */
  readonly kind: "recursive";
  /** The name that `recurse` uses. */
  readonly name: string;
  /** The node inside. */
  readonly type: Node;
}

/** The plain data that `recurse` returns. */
export interface RecurseSchema {
  /** Tells this node from the others. */
  readonly kind: "recurse";
  /** The name of the enclosing `recursive` node. */
  readonly name: string;
}

/** Describes the `recursive` node. */
export const recursiveDescriptor: Descriptor<RecursiveSchema> = {
  grammar: { name: "string", type: "node" },
  children: onlyType,
  fixedSize: sizeVaries,
  use: "any",
  isCertain: always,
  wraps: "label",
};

/** Describes the `recurse` node. */
export const recurseDescriptor: Descriptor<RecurseSchema> = {
  grammar: { name: "string" },
  children: noChildren,
  fixedSize: sizeVaries,
  use: "any",
  isCertain: always,
};

/**
 * Names a schema, so that `recurse` can stand for it inside itself. It does not throw: `codec` checks the finished
 * schema.
 * @example
 * const tree = recursive("tree", struct({ children: array(recurse("tree"), { prefix: u8 }) }));
 * codec(tree).decode(Uint8Array.of(1, 0)); // => { children: [{ children: [] }] }
 */
export function recursive<Name extends string, S extends Schema>(
  name: Name,
  type: S,
): RecursiveSchema & Typed<Tied<Infer<S>, Name>> & Opens<Tied<Outline<S>, Name>> {
  return { kind: "recursive", name, type };
}

/**
 * Stands for the enclosing `recursive` node that has this name. It does not throw: `codec` checks the finished
 * schema.
 * @example
 * const tree = recursive("tree", struct({ children: array(recurse("tree"), { prefix: u8 }) }));
 * codec(tree).decode(Uint8Array.of(1, 0)); // => { children: [{ children: [] }] }
 */
export function recurse<Name extends string>(name: Name): RecurseSchema & Typed<Self<Name>> {
  return { kind: "recurse", name };
}
