import type { Node } from "./nodes.ts";

export function isReferenced(name: string, references: readonly string[]): boolean {
  return references.some((reference) => reference === name || reference.endsWith(`.${name}`));
}

export const TESTABLE = new Set<Node["kind"]>(["enumeration", "sentinels", "text"]);

/** The node that gives `type` its value. */
export function unwrapped(type: Node): Node {
  return type.kind === "pointer" || type.kind === "region" || type.kind === "limit" ? unwrapped(type.type) : type;
}

export function partsOf(type: Node): string[] {
  if (type.kind === "bits") return type.fields.map((part) => part.name);
  return type.kind === "flags" ? Object.keys(type.masks) : [];
}
