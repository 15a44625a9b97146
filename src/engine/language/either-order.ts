import { isFields } from "../../base/objects.ts";
import type { Descriptor } from "./descriptor.ts";
import { onlyType, sizeVaries } from "./descriptor.ts";
import type { Expression } from "./expression.ts";
import type { Infer, Schema, Tagged, Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";
import type { Endian } from "./numbers.ts";
import { optionsOf } from "./shape.ts";
import type { Encoding } from "./text.ts";
import type { UnionSchema } from "./union.ts";

export interface EitherOrderSchema {
  readonly kind: "eitherOrder";
  readonly tag: string;
  readonly type: Node;
  readonly big?: Expression;
}

/** Describes the `eitherOrder` node. */
export const eitherOrderDescriptor: Descriptor<EitherOrderSchema> = {
  grammar: { tag: "string", type: "node", "big?": "expression" },
  children: onlyType,
  fixedSize: sizeVaries,
  use: "any",
  fields: "cases",
};

/** A struct in the byte order that its first constant shows, or that the test `big` gives. `tag` says which. */
export function eitherOrder<Tag extends string, S extends Schema>(
  tag: Tag,
  type: S,
  options?: Pick<EitherOrderSchema, "big">,
): EitherOrderSchema & Typed<Tagged<Tag, Endian, Infer<S>>> {
  return { kind: "eitherOrder", tag, type, ...optionsOf(options) };
}

/** A node that keeps the byte order that it states, inside an `eitherOrder`. */
export function ownOrder<S extends Schema>(type: S): S {
  return { ...type, ownOrder: true };
}

const UTF16: Readonly<Record<Endian, Encoding>> = { little: "utf-16le", big: "utf-16be" };

function turned(data: unknown, order: Endian): unknown {
  if (Array.isArray(data)) return data.map((each) => turned(each, order));
  if (!isFields(data) || data.ownOrder === true) return data;
  const parts = Object.entries(data).map(([key, value]) => {
    if (key === "endian" && typeof value === "string") return [key, order];
    return [key, key === "encoding" && String(value).startsWith("utf-16") ? UTF16[order] : turned(value, order)];
  });
  return Object.fromEntries(parts);
}

/** The union that an `eitherOrder` node stands for. */
export function bothOrders({ tag, type, big: test }: EitherOrderSchema): UnionSchema {
  const [little, big] = (["little", "big"] as const).map((name) => ({ name, type: turned(type, name) as Node }));
  if (test === undefined) return { kind: "union", tag, cases: [little, big] };
  return { kind: "union", tag, cases: [{ name: "big", type: { kind: "when", test, type: big.type } }, little] };
}
