import type { Packs } from "./array.ts";
import type { ConvertSchema } from "./convert.ts";
import type { Descriptor } from "./descriptor.ts";
import { noChildren } from "./descriptor.ts";
import type { DigitsSchema } from "./digits.ts";
import type { Typed } from "./infer.ts";
import { bigRange, integerBytes, integerFormat, safeRange } from "./integers.ts";
import { ENDIAN } from "./shape.ts";
import type { VarintSchema } from "./varint.ts";

export type Endian = "little" | "big";

export interface IntegerSchema {
  readonly kind: "integer";
  readonly bits: 8 | 16 | 24 | 32;
  readonly signed: boolean;
  readonly endian: Endian;
  readonly min?: number;
  readonly max?: number;
}

export interface BigIntegerSchema {
  readonly kind: "bigInteger";
  readonly signed: boolean;
  readonly endian: Endian;
}

export type CountSchema = IntegerSchema | BigIntegerSchema | VarintSchema | DigitsSchema;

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
  integer: integerFormat,
};

/** Describes the `bigInteger` node. */
export const bigIntegerDescriptor: Descriptor<BigIntegerSchema> = {
  grammar: { signed: "boolean", endian: ENDIAN },
  children: noChildren,
  fixedSize: () => 8,
  use: "number",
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

export const u8: Int & Packs<Uint8Array> = int(8, false, "little");
export const i8: Int & Packs<Int8Array> = int(8, true, "little");
export const u16le: Int & Packs<Uint16Array> = int(16, false, "little");
export const u16be: Int & Packs<Uint16Array> = int(16, false, "big");
export const i16le: Int & Packs<Int16Array> = int(16, true, "little");
export const i16be: Int & Packs<Int16Array> = int(16, true, "big");
export const u24le = int(24, false, "little");
export const u24be = int(24, false, "big");
export const i24le = int(24, true, "little");
export const i24be = int(24, true, "big");
export const u32le: Int & Packs<Uint32Array> = int(32, false, "little");
export const u32be: Int & Packs<Uint32Array> = int(32, false, "big");
export const i32le: Int & Packs<Int32Array> = int(32, true, "little");
export const i32be: Int & Packs<Int32Array> = int(32, true, "big");
export const u64le: Big<BigUint64Array> = big(false, "little");
export const u64be: Big<BigUint64Array> = big(false, "big");
export const i64le: Big<BigInt64Array> = big(true, "little");
export const i64be: Big<BigInt64Array> = big(true, "big");

/** Narrows what an integer may hold. On a count, passing `max` is a "limit" error. */
export function range(type: IntegerSchema, bounds: { min?: number; max?: number }): Int {
  return { ...type, ...bounds } as Int;
}
