import type { WhenSchema } from "./conditional.ts";
import type { Descriptor } from "./descriptor.ts";
import { noChildren, sizeOfType } from "./descriptor.ts";
import type { Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";
import type { StoredCount } from "./numbers.ts";
import { COUNT } from "./shape.ts";

export interface DerivedSchema {
  readonly kind: "derived";
  readonly type: StoredCount;
}

/** Describes the `derived` node. */
export const derivedDescriptor: Descriptor<DerivedSchema> = {
  grammar: { type: COUNT },
  children: noChildren,
  fixedSize: sizeOfType,
  use: "number",
  domain: ({ type }, { domainOf }) => domainOf(type),
};

/** A count, size or offset that a later node names. The encoder works it out, and values leave it out. */
export function derived(type: StoredCount): DerivedSchema & Typed<undefined>;
export function derived(type: WhenSchema): WhenSchema & Typed<undefined>;
export function derived(type: Node): Node {
  if (type?.kind !== "when") return { kind: "derived", type: type as StoredCount };
  const arm = (node: Node): Node => derived(node as StoredCount);
  return { ...type, type: arm(type.type), ...(type.otherwise && { otherwise: arm(type.otherwise) }) };
}
