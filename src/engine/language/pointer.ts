import type { Descriptor } from "./descriptor.ts";
import { onlyType, sizeVaries } from "./descriptor.ts";
import type { Expression } from "./expression.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import type { Opens, Outline } from "./lazy.ts";
import type { Node } from "./nodes.ts";
import type { BigIntegerSchema, IntegerSchema } from "./numbers.ts";
import { FIXED_INTEGER, INTEGER, optionsOf } from "./shape.ts";

/** The plain data that `pointer` returns. */
export interface PointerSchema {
  /** Tells this node from the others. */
  readonly kind: "pointer";
  /** The target's node. */
  readonly type: Node;
  /** How the offset is stored, or an expression that gives it. */
  readonly offset:
    | IntegerSchema
    | BigIntegerSchema
    | Expression
    | {
        /**
         * Searches back from the end of the region for the target's first constant. A target with no constant ends
         * where the region does.
         */
        readonly fromEnd: true;
      };
  /** What the offset counts from. Default: the start of the region. */
  readonly base?: Expression;
  /** The offset that stands for no target. */
  readonly null?: number;
  /** The encoder puts the target at a multiple of this. */
  readonly align?: number;
  /** The encoder stores equal targets once. */
  readonly shared?: boolean;
  /** With "input", the offset counts from the start of the whole value, even inside a region. */
  readonly from?: "region" | "input";
  /** The target is not added: the encoder finds equal bytes that other fields write, before the pointer or anywhere. */
  readonly existing?: "earlier" | "anywhere";
}

/** The plain data that `slotted` returns. */
export interface SlottedSchema {
  /** Tells this node from the others. */
  readonly kind: "slotted";
  /** The node of each item. */
  readonly item: Node;
  /** How each offset is stored. */
  readonly offset: IntegerSchema;
  /** The number of items. */
  readonly count: Expression;
  /** The name of a derived field that holds the lowest offset. */
  readonly lowest?: string;
}

/** Describes the `pointer` node. */
export const pointerDescriptor: Descriptor<PointerSchema> = {
  grammar: {
    type: "node",
    offset: { either: [{ object: { fromEnd: { values: [true] } } }, FIXED_INTEGER, "expression"] },
    "base?": "expression",
    "null?": "integer",
    "align?": "size",
    "shared?": "boolean",
    "from?": { values: ["region", "input"] },
    "existing?": { values: ["earlier", "anywhere"] },
  },
  children: onlyType,
  fixedSize: ({ offset }, { fixedSize }) => (isStored(offset) ? fixedSize(offset) : 0),
  use: "children",
  wraps: "jump",
};

/** Describes the `slotted` node. */
export const slottedDescriptor: Descriptor<SlottedSchema> = {
  grammar: { item: "node", offset: INTEGER, count: "expression", "lowest?": "reference" },
  children: ({ item }) => [item],
  fixedSize: sizeVaries,
  use: "any",
  allocates: true,
};

/**
 * A value that is stored elsewhere, at an offset from the start of the enclosing region. It does not throw:
 * `codec` checks the finished schema.
 * @example
 * codec(struct({ a: pointer(u8, u8), b: u8 })).encode({ a: 7, b: 8 }); // => Uint8Array.of(2, 8, 7)
 */
export function pointer<S extends Schema, O extends Omit<PointerSchema, "kind" | "type" | "offset"> = object>(
  type: S,
  offset: PointerSchema["offset"],
  options?: O,
): PointerSchema &
  Typed<Infer<S> | (O extends { null: number } ? null : never)> &
  Opens<Outline<S> | (O extends { null: number } ? null : never)> {
  return { kind: "pointer", type, offset, ...optionsOf(options) };
}

export function isFromEnd(offset: PointerSchema["offset"]): offset is {
  /**
   * Searches back from the end of the region for the target's first constant. A target with no constant ends
   * where the region does.
   */
  readonly fromEnd: true;
} {
  return typeof offset === "object" && "fromEnd" in offset;
}

export function isStored(offset: PointerSchema["offset"]): offset is Extract<typeof offset, { kind: string }> {
  return typeof offset === "object" && "kind" in offset;
}

/**
 * A list of offsets whose items are packed downward from the end of the enclosing region, as in a database page.
 * It does not throw: `codec` checks the finished schema.
 * @example
 * codec(region(slotted(u8, { count: 2, offset: u8 }), 4)).encode([7, 8]); // => Uint8Array.of(3, 2, 8, 7)
 */
export function slotted<S extends Schema>(
  item: S,
  options: Omit<SlottedSchema, "kind" | "item">,
): SlottedSchema & Typed<Infer<S>[]> & Opens<Outline<S>[]> {
  return { kind: "slotted", item, ...options };
}
