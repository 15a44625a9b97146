import type { WhenSchema } from "./conditional.ts";
import type { Descriptor } from "./descriptor.ts";
import { always, noChildren, sizeOfType } from "./descriptor.ts";
import type { Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";
import type { StoredCount } from "./numbers.ts";
import { COUNT } from "./shape.ts";

/** The plain data that `derived` returns. */
export interface DerivedSchema {
  /** Tells this node from the others. */
  readonly kind: "derived";
  /** How the number is stored. */
  readonly type: StoredCount;
}

/** Describes the `derived` node. */
export const derivedDescriptor: Descriptor<DerivedSchema> = {
  grammar: { type: COUNT },
  children: noChildren,
  fixedSize: sizeOfType,
  use: "number",
  isCertain: always,
  domain: ({ type }, { domainOf }) => domainOf(type),
};

/**
 * A count, size or offset that a later node names. The encoder works it out, so values leave it out. It does not
 * throw: `codec` checks the finished schema.
 * @example
 * codec(struct({ size: derived(u8), body: text("ascii", "size") })).encode({ body: "A" }); // => Uint8Array.of(1, 65)
 */
export function derived(type: StoredCount): DerivedSchema & Typed<undefined>;
/**
 * A derived field whose width depends on a test. It does not throw: `codec` checks the finished schema.
 * @example
 * const sized = struct({ wide: u8, size: derived(when("wide", u16be, u8)), body: text("ascii", "size") });
 * codec(sized).encode({ wide: 1, body: "A" }); // => Uint8Array.of(1, 0, 1, 65)
 */
export function derived(type: WhenSchema): WhenSchema & Typed<undefined>;
export function derived(type: Node): Node {
  if (type?.kind !== "when") return { kind: "derived", type: type as StoredCount };
  const branch = (node: Node): Node => derived(node as StoredCount);
  return { ...type, type: branch(type.type), ...(type.otherwise && { otherwise: branch(type.otherwise) }) };
}
