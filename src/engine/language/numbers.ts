import type { Packs } from "./array.ts";
import type { BitNumber } from "./bitwise.ts";
import type { ConvertSchema } from "./convert.ts";
import type { Descriptor } from "./descriptor.ts";
import { always, noChildren } from "./descriptor.ts";
import type { DigitsSchema } from "./digits.ts";
import type { Typed } from "./infer.ts";
import { bigRange, integerBytes, integerFormat, safeRange } from "./integers.ts";
import { ENDIAN } from "./shape.ts";
import type { VarintSchema } from "./varint.ts";

/** A byte order. */
export type Endian = "little" | "big";

/** The plain data that `u8` and the other integers of up to 32 bits are. */
export interface IntegerSchema {
  /** Tells this node from the others. */
  readonly kind: "integer";
  /** The width. */
  readonly bits: 8 | 16 | 24 | 32;
  /** Whether negative numbers are allowed. */
  readonly signed: boolean;
  /** The byte order. */
  readonly endian: Endian;
  /** The least value that is allowed. */
  readonly min?: number;
  /** The greatest value that is allowed. */
  readonly max?: number;
}

/** The plain data that `u64le` and the other 64-bit integers are. */
export interface BigIntegerSchema {
  /** Tells this node from the others. */
  readonly kind: "bigInteger";
  /** Whether negative numbers are allowed. */
  readonly signed: boolean;
  /** The byte order. */
  readonly endian: Endian;
}

export type CountSchema = IntegerSchema | BigIntegerSchema | VarintSchema | DigitsSchema | BitNumber;

/** What can store a length or a derived field: a count, or a conversion of one. */
export type StoredCount = CountSchema | ConvertSchema;

/** Describes the `integer` node. */
export const integerDescriptor: Descriptor<IntegerSchema> = {
  grammar: {
    bits: { values: [8, 16, 24, 32] },
    signed: "boolean",
    endian: ENDIAN,
    "min?": "integer",
    "max?": "integer",
  },
  children: noChildren,
  fixedSize: ({ bits }) => bits / 8,
  use: "number",
  isCertain: always,
  integer: integerFormat,
};

/** Describes the `bigInteger` node. */
export const bigIntegerDescriptor: Descriptor<BigIntegerSchema> = {
  grammar: { signed: "boolean", endian: ENDIAN },
  children: noChildren,
  fixedSize: () => 8,
  use: "number",
  isCertain: always,
  integer: (node) => ({
    range: safeRange(node.signed),
    bigRange: bigRange(node.signed),
    bytes: (value) => integerBytes(node, value),
  }),
};

type Int = IntegerSchema & Typed<number>;

type Big<List> = BigIntegerSchema & Typed<bigint> & Packs<List>;

const int = (bits: IntegerSchema["bits"], signed: boolean, endian: Endian): Int => ({
  kind: "integer",
  bits,
  signed,
  endian,
});
const big = (signed: boolean, endian: Endian): BigIntegerSchema => ({ kind: "bigInteger", signed, endian });

/** An unsigned 8-bit integer. */
export const u8: Int & Packs<Uint8Array> = int(8, false, "little");
/** A signed 8-bit integer. */
export const i8: Int & Packs<Int8Array> = int(8, true, "little");
/** An unsigned 16-bit integer, little-endian. */
export const u16le: Int & Packs<Uint16Array> = int(16, false, "little");
/** An unsigned 16-bit integer, big-endian. */
export const u16be: Int & Packs<Uint16Array> = int(16, false, "big");
/** A signed 16-bit integer, little-endian. */
export const i16le: Int & Packs<Int16Array> = int(16, true, "little");
/** A signed 16-bit integer, big-endian. */
export const i16be: Int & Packs<Int16Array> = int(16, true, "big");
/** An unsigned 24-bit integer, little-endian. */
export const u24le = int(24, false, "little");
/** An unsigned 24-bit integer, big-endian. */
export const u24be = int(24, false, "big");
/** A signed 24-bit integer, little-endian. */
export const i24le = int(24, true, "little");
/** A signed 24-bit integer, big-endian. */
export const i24be = int(24, true, "big");
/** An unsigned 32-bit integer, little-endian. */
export const u32le: Int & Packs<Uint32Array> = int(32, false, "little");
/** An unsigned 32-bit integer, big-endian. */
export const u32be: Int & Packs<Uint32Array> = int(32, false, "big");
/** A signed 32-bit integer, little-endian. */
export const i32le: Int & Packs<Int32Array> = int(32, true, "little");
/** A signed 32-bit integer, big-endian. */
export const i32be: Int & Packs<Int32Array> = int(32, true, "big");
/** An unsigned 64-bit integer, little-endian. Its value is a bigint. */
export const u64le: Big<BigUint64Array> = big(false, "little");
/** An unsigned 64-bit integer, big-endian. Its value is a bigint. */
export const u64be: Big<BigUint64Array> = big(false, "big");
/** A signed 64-bit integer, little-endian. Its value is a bigint. */
export const i64le: Big<BigInt64Array> = big(true, "little");
/** A signed 64-bit integer, big-endian. Its value is a bigint. */
export const i64be: Big<BigInt64Array> = big(true, "big");

/**
 * Narrows the values that an integer may have. A count that is above `max` is a "limit" error. It does not throw:
 * `codec` checks the finished schema.
 * @example
 * codec(range(u8, { max: 9 })).trace(Uint8Array.of(10)).error?.code; // => "bad-value"
 */
export function range(type: IntegerSchema, bounds: Pick<IntegerSchema, "min" | "max">): Int {
  return { ...type, ...bounds } as Int;
}
