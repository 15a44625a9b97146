/** Bit streams. Inside `bitwise`, sizes and positions count bits. */

import { checkedOptions } from "../../base/options.ts";
import { WIDEST_NUMBER } from "./bits.ts";
import type { Descriptor, IntegerFormat } from "./descriptor.ts";
import { always, noChildren, onlyType, sizeVaries } from "./descriptor.ts";
import type { Expression } from "./expression.ts";
import type { Infer, Schema, Typed } from "./infer.ts";
import { capacity } from "./integers.ts";
import type { Node } from "./nodes.ts";
import { optionsOf } from "./shape.ts";

/** The plain data that `bitwise` returns. */
export interface BitwiseSchema {
  /** Tells this node from the others. */
  readonly kind: "bitwise";
  /** The node inside. */
  readonly type: Node;
  /** Which bit of each byte, and of each number, comes first. Default: "msb", the highest. */
  readonly first?: "msb" | "lsb";
}

/** The plain data that `bitField` returns. */
export interface BitFieldSchema {
  /** Tells this node from the others. */
  readonly kind: "bitField";
  /** The number of bits, up to 53. */
  readonly width: Expression;
  /** Whether negative numbers are allowed, in two's complement. */
  readonly signed: boolean;
}

/** The plain data that `expGolomb` returns. */
export interface ExpGolombSchema {
  /** Tells this node from the others. */
  readonly kind: "expGolomb";
  /** Whether the codes stand for 0, 1, -1, 2, -2 and so on. */
  readonly signed: boolean;
}

export type BitNumber = BitFieldSchema | ExpGolombSchema;

export const isBitNumber = (node: Node | undefined): node is BitNumber =>
  node?.kind === "bitField" || node?.kind === "expGolomb";

/** It has no bytes of its own. An Exp-Golomb code for a number of 52 bits is the longest that is taken. */
const formatOf = (node: BitNumber): IntegerFormat => ({
  range: capacity({ bits: "width" in node ? (fixedWidth(node) ?? WIDEST_NUMBER) : 52, signed: node.signed }),
  bytes: () => new Uint8Array(0),
});

const fixedWidth = ({ width }: BitFieldSchema): number | undefined =>
  typeof width === "number" ? width : undefined;

/** Describes the `bitwise` node. The encoder is not certain of it, since pad bits may read as more items. */
export const bitwiseDescriptor: Descriptor<BitwiseSchema> = {
  grammar: { type: "node", "first?": { values: ["msb", "lsb"] } },
  children: onlyType,
  fixedSize: sizeVaries,
  use: "children",
  wraps: "frame",
};

/** Describes the `bitField` node. */
export const bitFieldDescriptor: Descriptor<BitFieldSchema> = {
  grammar: { width: "expression", signed: "boolean" },
  children: noChildren,
  fixedSize: fixedWidth,
  use: "number",
  isCertain: always,
  integer: formatOf,
};

/** Describes the `expGolomb` node. */
export const expGolombDescriptor: Descriptor<ExpGolombSchema> = {
  grammar: { signed: "boolean" },
  children: noChildren,
  fixedSize: sizeVaries,
  use: "number",
  isCertain: always,
  integer: formatOf,
};

/**
 * Runs a node over bits. It starts on a byte, and ends at the next byte boundary. It does not throw: `codec` checks
 * the finished schema.
 * @example
 * codec(bitwise(array(bitField(12), 2))).decode(Uint8Array.of(0xab, 0xc1, 0x23)); // => [0xabc, 0x123]
 */
export function bitwise<S extends Schema>(
  type: S,
  options?: Pick<BitwiseSchema, "first">,
): BitwiseSchema & Typed<Infer<S>> {
  return { kind: "bitwise", type, ...optionsOf(options) };
}

/**
 * An integer inside `bitwise`, whose width in bits may be an expression.
 * @throws CodecError if an option is unknown.
 * @example
 * codec(bitwise(bitField(3, { signed: true }))).decode(Uint8Array.of(0xe0)); // => -1
 */
export function bitField(
  width: Expression,
  options?: Partial<Pick<BitFieldSchema, "signed">>,
): BitFieldSchema & Typed<number> {
  return { kind: "bitField", width, signed: checkedOptions(optionsOf(options), ["signed"]).signed ?? false };
}

/**
 * An integer inside `bitwise`, in the Exp-Golomb code of H.264.
 * @throws CodecError if an option is unknown.
 * @example
 * codec(bitwise(expGolomb())).decode(Uint8Array.of(0b0010_1000)); // => 4
 */
export function expGolomb(options?: Partial<Pick<ExpGolombSchema, "signed">>): ExpGolombSchema & Typed<number> {
  return { kind: "expGolomb", signed: checkedOptions(options, ["signed"]).signed ?? false };
}
