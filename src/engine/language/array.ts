import { getOwn } from "../../base/objects.ts";
import { TYPED_ARRAYS, type TypedArrayClass } from "../../base/typed-arrays.ts";
import type { Descriptor } from "./descriptor.ts";
import type { Expression } from "./expression.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import { type Length, lengthOf, statedSize } from "./length.ts";
import type { Node } from "./nodes.ts";
import { optionsOf } from "./shape.ts";

export interface ArraySchema {
  readonly kind: "array";
  readonly item: Node;
  readonly length: Length;
  readonly takes?: Expression;
  readonly typed?: boolean;
}

/** Describes the `array` node. */
export const arrayDescriptor: Descriptor<ArraySchema> = {
  grammar: { item: "node", length: "length", "takes?": "expression", "typed?": "boolean" },
  children: ({ item }) => [item],
  fixedSize: ({ item, length, takes }, { fixedSize }) =>
    statedSize(length, takes === undefined ? fixedSize(item) : undefined),
  use: "any",
  allocates: true,
};

/** Says which typed array holds a number. The property never exists at run time. */
export interface Packs<List> {
  readonly "~list"?: List;
}

type Options = { takes?: undefined; typed?: false };

/** With `typed`, a typed array. With `takes`, an item counts as so many, and null stands for all but the first. */
export function array<S extends Schema>(
  item: S,
  length: Length | Expression,
  options?: Options,
): ArraySchema & Typed<Infer<S>[]>;
export function array<List>(
  item: Schema & Packs<List>,
  length: Length | Expression,
  options: { typed: true },
): ArraySchema & Typed<List>;
export function array<S extends Schema>(
  item: S,
  length: Length | Expression,
  options: { takes: Expression },
): ArraySchema & Typed<(Infer<S> | null)[]>;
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
