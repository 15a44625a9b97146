import type { Expression } from "./expression.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";
import type { BigIntegerSchema, IntegerSchema } from "./numbers.ts";
import { type Grammar, INTEGER } from "./shape.ts";

export interface PointerSchema {
  readonly kind: "pointer";
  readonly type: Node;
  readonly offset: IntegerSchema | BigIntegerSchema | Expression;
}

export interface SlottedSchema {
  readonly kind: "slotted";
  readonly item: Node;
  readonly offset: IntegerSchema;
  readonly count: Expression;
  readonly lowest?: string;
}

export const POINTER_GRAMMAR = {
  pointer: { type: "node", offset: { either: [{ kinds: ["integer", "bigInteger"] }, "expression"] } },
  slotted: { item: "node", offset: INTEGER, count: "expression", "lowest?": "reference" },
} satisfies Grammar;

/** A value that is stored elsewhere, at an offset from the start of the enclosing region. */
export function pointer<S extends Schema>(
  type: S,
  offset: PointerSchema["offset"],
): PointerSchema & Typed<Infer<S>> {
  return { kind: "pointer", type, offset };
}

export function isStored(offset: PointerSchema["offset"]): offset is Extract<typeof offset, { kind: string }> {
  return typeof offset === "object" && "kind" in offset;
}

/** Offsets here, and the items packed downward from the end of the enclosing region. */
export function slotted<S extends Schema>(
  item: S,
  options: Omit<SlottedSchema, "kind" | "item">,
): SlottedSchema & Typed<Infer<S>[]> {
  return { kind: "slotted", item, ...options };
}
