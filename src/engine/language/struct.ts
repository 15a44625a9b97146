import { describe } from "../../base/error.ts";
import type { Descriptor } from "./descriptor.ts";
import { always } from "./descriptor.ts";
import type { Schema, StructValue, Typed } from "./infer.ts";
import type { Opens, Outline } from "./lazy.ts";
import type { Node } from "./nodes.ts";
import { inOrder } from "./order.ts";
import { badSchema, FIELD } from "./shape.ts";

export interface Field {
  /** Its key in the value, and its name in expressions. */
  readonly name: string;
  /** The node that it holds. */
  readonly type: Node;
}

/** The plain data that `struct` returns. */
export interface StructSchema {
  /** Tells this node from the others. */
  readonly kind: "struct";
  /** The fields, in order. */
  readonly fields: readonly Field[];
}

/** Describes the `struct` node. */
export const structDescriptor: Descriptor<StructSchema> = {
  grammar: { fields: { list: FIELD } },
  children: ({ fields }) => fields.map(({ type }) => type),
  fixedSize({ fields }, { fixedSize }) {
    const size = fields.reduce((sum, { type }) => sum + (fixedSize(type) ?? Number.NaN), 0);
    return Number.isNaN(size) ? undefined : size;
  },
  use: "any",
  isCertain: always,
  fields: "own",
  firstConstant({ fields }, { firstConstant, fixedSize }) {
    let at = 0;
    for (const { type } of fields) {
      const magic = firstConstant(type);
      if (magic) return { at: at + magic.at, bytes: magic.bytes };
      const size = fixedSize(type);
      if (size === undefined) break;
      at += size;
    }
    return undefined;
  },
};

export type Named = Readonly<Record<string, Schema>>;

type StructOutline<F> = StructValue<{ [K in keyof F]: Typed<Outline<F[K]>> }>;

type Pairs = readonly (readonly [string, Schema])[];

export function fieldsOf(named: Named | Pairs): Field[] {
  const pairs: Pairs = Array.isArray(named) ? named : inOrder(named as Named);
  return pairs.map((pair, i) => {
    if (!Array.isArray(pair)) throw badSchema([i], `expected a pair of a name and a node, found ${describe(pair)}`);
    return { name: pair[0], type: pair[1] };
  });
}

/**
 * An object whose fields are stored one after another. It does not throw: `codec` checks the finished schema.
 * @example
 * codec(struct({ x: u8, y: u16be })).decode(Uint8Array.of(1, 0, 2)); // => { x: 1, y: 2 }
 */
export function struct<F extends Named>(fields: F): StructSchema & Typed<StructValue<F>> & Opens<StructOutline<F>>;
/**
 * A struct whose fields are given as pairs. Use this for names such as "10", which JavaScript would reorder. It
 * does not throw: `codec` checks the finished schema.
 * @example
 * codec(struct([["10", u8], ["2", u8]])).encode({ 2: 2, 10: 1 }); // => Uint8Array.of(1, 2)
 */
export function struct<const P extends Pairs>(
  fields: P,
): StructSchema &
  Typed<StructValue<{ [Pair in P[number] as Pair[0]]: Pair[1] }>> &
  Opens<StructOutline<{ [Pair in P[number] as Pair[0]]: Pair[1] }>>;
export function struct(fields: Named | Pairs): StructSchema {
  return { kind: "struct", fields: fieldsOf(fields) };
}
