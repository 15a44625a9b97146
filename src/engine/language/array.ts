import { getOwn } from "../../base/objects.ts";
import { TYPED_ARRAYS, type TypedArrayClass } from "../../base/typed-arrays.ts";
import type { Descriptor } from "./descriptor.ts";
import type { Expression } from "./expression.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import type { Opens, Outline } from "./lazy.ts";
import { type Length, lengthOf, mayEndEarly, statedSize } from "./length.ts";
import type { Node } from "./nodes.ts";
import { optionsOf } from "./shape.ts";

/** The plain data that `array` returns. */
export interface ArraySchema {
  /** Tells this node from the others. */
  readonly kind: "array";
  /** The node of each item. */
  readonly item: Node;
  /** How its end is found. */
  readonly length: Length;
  /** How many indexes an item uses. The expression calls the item `item`. */
  readonly takes?: Expression;
  /** Whether the value is a typed array. */
  readonly typed?: boolean;
}

/** Describes the `array` node. */
export const arrayDescriptor: Descriptor<ArraySchema> = {
  grammar: { item: "node", length: "length", "takes?": "expression", "typed?": "boolean" },
  children: ({ item }) => [item],
  fixedSize: ({ item, length, takes }, { fixedSize }) =>
    statedSize(length, takes === undefined ? fixedSize(item) : undefined),
  use: "any",
  isCertain: ({ length }) => !mayEndEarly(length),
  allocates: true,
};

/** Says which typed array holds a number. The property never exists at run time. */
export interface Packs<List> {
  readonly "~list"?: List;
}

interface Options {
  /** How many indexes an item uses, for lists in which one item can use several. */
  takes?: undefined;
  /** With true, the value is a typed array. */
  typed?: false;
}

/**
 * A list of items. The length counts items, unless it has `unit: "bytes"`. It does not throw: `codec` checks the
 * finished schema.
 * @example
 * codec(array(u8, { prefix: u8 })).decode(Uint8Array.of(2, 7, 8)); // => [7, 8]
 */
export function array<S extends Schema>(
  item: S,
  length: Length | Expression,
  options?: Options,
): ArraySchema & Typed<Infer<S>[]> & Opens<Outline<S>[]>;
/**
 * A list of numbers that is decoded in bulk, as a typed array. It does not throw: `codec` checks the finished
 * schema.
 * @example
 * codec(array(u16be, 1, { typed: true })).decode(Uint8Array.of(1, 0)); // => Uint16Array.of(256)
 */
export function array<List>(
  item: Schema & Packs<List>,
  length: Length | Expression,
  options: {
    /** Makes the value a typed array, such as a Uint16Array. */
    typed: true;
  },
): ArraySchema & Typed<List>;
/**
 * A list in which one item may use several indexes, as a long does in Java's constant pool. `takes` gives the
 * number of indexes, and the extra ones hold null. It does not throw: `codec` checks the finished schema.
 * @example
 * codec(array(u8, 2, { takes: 2 })).decode(Uint8Array.of(5)); // => [5, null]
 */
export function array<S extends Schema>(
  item: S,
  length: Length | Expression,
  options: {
    /** How many indexes an item uses. The expression calls the item `item`. */
    takes: Expression;
  },
): ArraySchema & Typed<(Infer<S> | null)[]> & Opens<(Outline<S> | null)[]>;
export function array(
  item: Node,
  length: Length | Expression,
  options?: Pick<ArraySchema, "takes" | "typed">,
): ArraySchema {
  return { kind: "array", item, length: lengthOf(length), ...optionsOf(options) };
}

/** The class of typed array that holds every value of a node, and no other. */
export function typedArrayOf(item: Node): TypedArrayClass | undefined {
  if (item.kind === "float") return getOwn<TypedArrayClass>(TYPED_ARRAYS, `Float${item.bits}Array`);
  if (item.kind === "bigInteger") return item.signed ? BigInt64Array : BigUint64Array;
  if (item.kind !== "integer" || item.bits === 24 || item.min !== undefined || item.max !== undefined)
    return undefined;
  return TYPED_ARRAYS[`${item.signed ? "Int" : "Uint"}${item.bits}Array`];
}
