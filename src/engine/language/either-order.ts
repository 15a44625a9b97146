import { getOwn, isFields } from "../../base/objects.ts";
import type { Descriptor } from "./descriptor.ts";
import { always, onlyType, sizeVaries } from "./descriptor.ts";
import type { Expression } from "./expression.ts";
import type { Infer, Schema, Tagged, Typed } from "./infer.ts";
import type { Opens, Outline } from "./lazy.ts";
import type { Node } from "./nodes.ts";
import type { Endian } from "./numbers.ts";
import { optionsOf } from "./shape.ts";
import type { Encoding } from "./text.ts";
import type { UnionSchema } from "./union.ts";

/** The plain data that `eitherOrder` returns. */
export interface EitherOrderSchema {
  /** Tells this node from the others. */
  readonly kind: "eitherOrder";
  /** The key under which the value has "big" or "little". */
  readonly tag: string;
  /** The node inside. */
  readonly type: Node;
  /** A test that holds if the order is big-endian. Without it, the first constant tells the order. */
  readonly big?: Expression;
}

/** Describes the `eitherOrder` node. */
export const eitherOrderDescriptor: Descriptor<EitherOrderSchema> = {
  grammar: { tag: "string", type: "node", "big?": "expression" },
  children: onlyType,
  fixedSize: sizeVaries,
  use: "any",
  isCertain: always,
  fields: "cases",
};

/**
 * A struct in either byte order. Its first constant, or the test `big`, tells the order, and the value has it
 * under `tag`. It does not throw: `codec` checks the finished schema.
 * @example
 * codec(eitherOrder("order", struct({ magic: constant(u16le, 0xfeff) }))).decode(Uint8Array.of(0xfe, 0xff)); // => { order: "big" }
 */
export function eitherOrder<Tag extends string, S extends Schema>(
  tag: Tag,
  type: S,
  options?: Pick<EitherOrderSchema, "big">,
): EitherOrderSchema & Typed<Tagged<Tag, Endian, Infer<S>>> & Opens<Tagged<Tag, Endian, Outline<S>>> {
  return { kind: "eitherOrder", tag, type, ...optionsOf(options) };
}

/**
 * Makes a node keep the byte order that it states, inside an `eitherOrder`. It does not throw: `codec` checks the
 * finished schema.
 * @example
 * const file = eitherOrder("order", struct({ magic: constant(u16le, 0xfeff), port: ownOrder(u16be) }));
 * codec(file).decode(Uint8Array.of(0xff, 0xfe, 0, 53)); // => { order: "little", port: 53 }
 */
export function ownOrder<S extends Schema>(type: S): S {
  return { ...type, ownOrder: true };
}

const UTF16: Readonly<Record<Endian, Encoding>> = { little: "utf-16le", big: "utf-16be" };

/** The form of each encoding in either byte order, if it has two. */
const ORDERED: Record<Encoding, typeof UTF16 | undefined> = {
  bytes: undefined,
  ascii: undefined,
  "utf-8": undefined,
  "utf-16le": UTF16,
  "utf-16be": UTF16,
};

function turned(data: unknown, order: Endian): unknown {
  if (Array.isArray(data)) return data.map((each) => turned(each, order));
  if (!isFields(data) || data.ownOrder === true) return data;
  const parts = Object.entries(data).map(([key, value]) => {
    if (key === "endian" && typeof value === "string") return [key, order];
    return [key, (key === "encoding" && getOwn(ORDERED, String(value))?.[order]) || turned(value, order)];
  });
  return Object.fromEntries(parts);
}

/** The union that an `eitherOrder` node stands for. */
export function bothOrders({ tag, type, big: test }: EitherOrderSchema): UnionSchema {
  const [little, big] = (["little", "big"] as const).map((name) => ({ name, type: turned(type, name) as Node }));
  if (test === undefined) return { kind: "union", tag, cases: [little, big] };
  return { kind: "union", tag, cases: [{ name: "big", type: { kind: "when", test, type: big.type } }, little] };
}
