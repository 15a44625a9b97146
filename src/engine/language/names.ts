/** What expressions can name. */

import type { Use } from "./descriptor.ts";
import { childrenOf, descriptorOf } from "./descriptors.ts";
import type { Node } from "./nodes.ts";

export function isReferenced(name: string, references: readonly string[]): boolean {
  return references.some((reference) => reference === name || reference.endsWith(`.${name}`));
}

/** The node that gives `type` its value. */
export function unwrapped(type: Node): Node {
  const { use, wraps } = descriptorOf(type);
  return use === "children" && wraps !== "choice" ? unwrapped(childrenOf(type)[0]) : type;
}

/** The uses that a value allows, where it may be either of two. */
export function narrower(a: Use, b: Use): Use {
  return a === "number" || b === "any" ? b : a;
}

/** The most that an expression can do with a node's value. */
export function useOf(type: Node): Use {
  const { use } = descriptorOf(type);
  return use === "children" ? childrenOf(type).map(useOf).reduce(narrower) : use;
}

/** Whether a field gives way to a plain one of the same name further out. Stored schemas rely on that. */
export function isWeak(type: Node): boolean {
  const { use } = descriptorOf(unwrapped(type));
  return use === "any" || use === "children";
}
