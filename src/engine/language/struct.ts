import { describe } from "../../base/error.ts";
import type { Schema, StructValue, Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";
import { inOrder } from "./order.ts";
import { badSchema, FIELD, type Grammar } from "./shape.ts";

export interface Field {
  readonly name: string;
  readonly type: Node;
}

export interface StructSchema {
  readonly kind: "struct";
  readonly fields: readonly Field[];
}

export const STRUCT_GRAMMAR = {
  struct: { fields: { list: FIELD } },
} satisfies Grammar;

export type Named = Readonly<Record<string, Schema>>;

type Pairs = readonly (readonly [string, Schema])[];

export function fieldsOf(named: Named | Pairs): Field[] {
  const pairs: Pairs = Array.isArray(named) ? named : inOrder(named as Named);
  return pairs.map((pair, i) => {
    if (!Array.isArray(pair)) throw badSchema([i], `expected a pair of a name and a node, found ${describe(pair)}`);
    return { name: pair[0], type: pair[1] };
  });
}

export function struct<F extends Named>(fields: F): StructSchema & Typed<StructValue<F>>;
export function struct<const P extends Pairs>(
  fields: P,
): StructSchema & Typed<StructValue<{ [Pair in P[number] as Pair[0]]: Pair[1] }>>;
export function struct(fields: Named | Pairs): StructSchema {
  return { kind: "struct", fields: fieldsOf(fields) };
}
