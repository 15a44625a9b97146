/** What expressions can name. */

import type { Use } from "./evaluate.ts";
import type { Node } from "./nodes.ts";

export function isReferenced(name: string, references: readonly string[]): boolean {
  return references.some((reference) => reference === name || reference.endsWith(`.${name}`));
}

/** The node that gives `type` its value. */
export function unwrapped(type: Node): Node {
  return type.kind === "pointer" || type.kind === "region" || type.kind === "limit" ? unwrapped(type.type) : type;
}

const USES: Partial<Record<Node["kind"], Use>> = {
  integer: "number",
  bigInteger: "number",
  varint: "number",
  digits: "number",
  derived: "number",
  computed: "number",
  convert: "number",
  enumeration: "test",
  sentinels: "test",
  text: "test",
};

/** The uses that a value allows, where it may be either of two. */
export function narrower(a: Use, b: Use): Use {
  return a === "number" || b === "any" ? b : a;
}

/** The most that an expression can do with a node's value: count with it, test it, or only pass it to a function. */
export function useOf(type: Node): Use {
  const node = unwrapped(type);
  if (node.kind === "optional") return useOf(node.type);
  if (node.kind === "when") return narrower(useOf(node.type), useOf(node.otherwise ?? node.type));
  return USES[node.kind] ?? "any";
}

/** Whether a field gives way to a plain one of the same name further out. Stored schemas rely on that. */
export function isWeak(type: Node): boolean {
  return USES[unwrapped(type).kind] === undefined;
}
