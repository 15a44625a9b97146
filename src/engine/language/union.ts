import type { Infer, Schema, Tagged, Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";
import type { Endian } from "./numbers.ts";
import { FIELD, type Grammar } from "./shape.ts";
import { type Field, fieldsOf, type Named } from "./struct.ts";

export interface UnionSchema {
  readonly kind: "union";
  readonly tag: string;
  readonly cases: readonly Field[];
}

export interface EitherOrderSchema {
  readonly kind: "eitherOrder";
  readonly tag: string;
  readonly type: Node;
}

export const UNION_GRAMMAR = {
  union: { tag: "string", cases: { list: FIELD, least: 1 } },
  eitherOrder: { tag: "string", type: "node" },
} satisfies Grammar;

/** One of several structs, known by the first constant in each. The value's `tag` names the case. */
export function union<Tag extends string, C extends Named>(
  tag: Tag,
  cases: C,
): UnionSchema & Typed<{ [Name in keyof C]: Tagged<Tag, Name, Infer<C[Name]>> }[keyof C]> {
  return { kind: "union", tag, cases: fieldsOf(cases) };
}

/** A struct in the byte order that its first constant shows. The value's `tag` says which. */
export function eitherOrder<Tag extends string, S extends Schema>(
  tag: Tag,
  type: S,
): EitherOrderSchema & Typed<Tagged<Tag, Endian, Infer<S>>> {
  return { kind: "eitherOrder", tag, type };
}

const OTHER_ORDER: Readonly<Record<string, string>> = {
  little: "big",
  big: "little",
  "utf-16le": "utf-16be",
  "utf-16be": "utf-16le",
};

/** The union that an `eitherOrder` node stands for. */
export function bothOrders({ tag, type }: EitherOrderSchema): UnionSchema {
  const inOrder = (order: string): Node =>
    JSON.parse(JSON.stringify(type), (key, value: unknown) => {
      if ((key !== "endian" && key !== "encoding") || typeof value !== "string") return value;
      const isLittle = value === "little" || value === "utf-16le";
      return isLittle === (order === "little") ? value : (OTHER_ORDER[value] ?? value);
    });
  return { kind: "union", tag, cases: ["little", "big"].map((name) => ({ name, type: inOrder(name) })) };
}
