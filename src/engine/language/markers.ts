import { fromByteString } from "../../base/binary.ts";
import type { BitNumber } from "./bitwise.ts";
import type { Descriptor } from "./descriptor.ts";
import { always, noChildren, sizeVaries } from "./descriptor.ts";
import type { Expression } from "./expression.ts";
import type { Typed } from "./infer.ts";
import { bigRange, declaredRange, integerBytes } from "./integers.ts";
import type { BigIntegerSchema, IntegerSchema } from "./numbers.ts";

/** The plain data that `constant` returns. */
export interface ConstantSchema {
  /** Tells this node from the others. */
  readonly kind: "constant";
  /** The number, or a string with one character for each byte. */
  readonly value: number | string;
  /** With a 64-bit type, the value is a string of decimal digits. */
  readonly type?: IntegerSchema | BigIntegerSchema | BitNumber;
}

/** The plain data that `align` returns. */
export interface AlignSchema {
  /** Tells this node from the others. */
  readonly kind: "align";
  /** The multiple, in bytes. */
  readonly to: number;
}

/** The plain data that `announce` returns. */
export interface AnnounceSchema {
  /** Tells this node from the others. */
  readonly kind: "announce";
  /** How many bytes are still to come. */
  readonly bytes: Expression;
}

/** Describes the `constant` node. */
export const constantDescriptor: Descriptor<ConstantSchema> = {
  grammar: {
    value: { either: ["integer", "string"] },
    "type?": { kinds: ["integer", "bigInteger", "bitField", "expGolomb"] },
  },
  children: noChildren,
  fixedSize: (node) => constantBytes(node)?.length,
  use: "any",
  isCertain: always,
  firstConstant(node) {
    const bytes = constantBytes(node);
    return bytes && { at: 0, bytes };
  },
};

/** Describes the `align` node. */
export const alignDescriptor: Descriptor<AlignSchema> = {
  grammar: { to: "size" },
  children: noChildren,
  fixedSize: sizeVaries,
  use: "any",
  isCertain: always,
};

/** Describes the `announce` node. */
export const announceDescriptor: Descriptor<AnnounceSchema> = {
  grammar: { bytes: "expression" },
  children: noChildren,
  fixedSize: () => 0,
  use: "any",
  isCertain: always,
};

/**
 * Bytes that must be present, given as a string with one character for each byte. It does not throw: `codec`
 * checks the finished schema.
 * @example
 * codec(struct({ magic: constant("P") })).encode({}); // => Uint8Array.of(0x50)
 */
export function constant(bytes: string): ConstantSchema & Typed<undefined>;
/**
 * An integer that must have this value. It does not throw: `codec` checks the finished schema.
 * @example
 * codec(struct({ version: constant(u16be, 2) })).encode({}); // => Uint8Array.of(0, 2)
 */
export function constant(type: IntegerSchema | BitNumber, value: number): ConstantSchema & Typed<undefined>;
/**
 * A 64-bit integer that must have this value. It does not throw: `codec` checks the finished schema.
 * @example
 * codec(struct({ version: constant(u64le, 2n) })).encode({}); // => Uint8Array.of(2, 0, 0, 0, 0, 0, 0, 0)
 */
export function constant(type: BigIntegerSchema, value: bigint | number): ConstantSchema & Typed<undefined>;
export function constant(first: string | ConstantSchema["type"], value: number | bigint = 0): ConstantSchema {
  if (typeof first === "string") return { kind: "constant", value: first };
  return { kind: "constant", type: first, value: typeof value === "bigint" ? String(value) : value };
}

/** The bytes of a constant; undefined if its type cannot hold its value. */
export function constantBytes({ value, type }: ConstantSchema): Uint8Array | undefined {
  if (!type) return typeof value === "string" && /^[\0-\xff]+$/.test(value) ? fromByteString(value) : undefined;
  const isNumber = typeof value === "number" || (type.kind === "bigInteger" && /^-?\d+$/.test(value));
  if (!isNumber || !("endian" in type)) return undefined;
  const [min, max] = type.kind === "integer" ? declaredRange(type) : bigRange(type.signed);
  return BigInt(value) >= min && BigInt(value) <= max ? integerBytes(type, BigInt(value)) : undefined;
}

/**
 * Zero bytes up to the next multiple of `to`. It does not throw: `codec` checks the finished schema.
 * @example
 * codec(struct({ a: u8, pad: align(4) })).encode({ a: 1 }); // => Uint8Array.of(1, 0, 0, 0)
 */
export function align(to: number): AlignSchema & Typed<undefined> {
  return { kind: "align", to };
}

/**
 * Says how many bytes are still to come, so that a header which breaks a limit is refused before its data arrives.
 * It does not throw: `codec` checks the finished schema.
 * @example
 * const message = limit(struct({ n: u8, ahead: announce("n"), id: u8, body: bytes("n") }), 8);
 * codec(message).trace(Uint8Array.of(64)).error?.code; // => "limit"
 */
export function announce(bytes: Expression): AnnounceSchema & Typed<undefined> {
  return { kind: "announce", bytes };
}
