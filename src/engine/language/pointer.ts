import type { Expression } from "./expression.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";
import type { BigIntegerSchema, IntegerSchema } from "./numbers.ts";
import { FIXED_INTEGER, type Grammar, INTEGER, optionsOf } from "./shape.ts";

export interface PointerSchema {
  readonly kind: "pointer";
  readonly type: Node;
  readonly offset: IntegerSchema | BigIntegerSchema | Expression | { readonly fromEnd: true };
  /** What the offset counts from. Default: the start of the region. */
  readonly base?: Expression;
  /** The offset that stands for no target. */
  readonly null?: number;
  /** The encoder puts the target at a multiple of this. */
  readonly align?: number;
  /** The encoder stores equal targets once. */
  readonly shared?: boolean;
}

export interface SlottedSchema {
  readonly kind: "slotted";
  readonly item: Node;
  readonly offset: IntegerSchema;
  readonly count: Expression;
  readonly lowest?: string;
}

export const POINTER_GRAMMAR = {
  pointer: {
    type: "node",
    offset: { either: [{ object: { fromEnd: { values: [true] } } }, FIXED_INTEGER, "expression"] },
    "base?": "expression",
    "null?": "integer",
    "align?": "size",
    "shared?": "boolean",
  },
  slotted: { item: "node", offset: INTEGER, count: "expression", "lowest?": "reference" },
} satisfies Grammar;

/** A value that is stored elsewhere, at an offset from the start of the enclosing region. */
export function pointer<S extends Schema, O extends Omit<PointerSchema, "kind" | "type" | "offset"> = object>(
  type: S,
  offset: PointerSchema["offset"],
  options?: O,
): PointerSchema & Typed<Infer<S> | (O extends { null: number } ? null : never)> {
  return { kind: "pointer", type, offset, ...optionsOf(options) };
}

export function isFromEnd(offset: PointerSchema["offset"]): offset is { readonly fromEnd: true } {
  return typeof offset === "object" && "fromEnd" in offset;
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
