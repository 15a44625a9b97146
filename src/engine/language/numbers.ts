import type { Packs } from "./array.ts";
import type { DigitsSchema } from "./digits.ts";
import type { Typed } from "./infer.ts";
import { ENDIAN, type Grammar } from "./shape.ts";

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

export interface FloatSchema {
  readonly kind: "float";
  readonly bits: 32 | 64;
  readonly endian: Endian;
}

export interface VarintSchema {
  readonly kind: "varint";
  readonly signed: boolean;
  readonly big?: boolean;
}

export type CountSchema = IntegerSchema | BigIntegerSchema | VarintSchema | DigitsSchema;

export const NUMBERS_GRAMMAR = {
  integer: {
    bits: { values: [8, 16, 24, 32] },
    signed: "boolean",
    endian: ENDIAN,
    "min?": "integer",
    "max?": "integer",
  },
  bigInteger: { signed: "boolean", endian: ENDIAN },
  float: { bits: { values: [32, 64] }, endian: ENDIAN },
  varint: { signed: "boolean", "big?": "boolean" },
} satisfies Grammar;

type Int = IntegerSchema & Typed<number>;

type Big<List> = BigIntegerSchema & Typed<bigint> & Packs<List>;
type Float<List> = FloatSchema & Typed<number> & Packs<List>;

const int = (bits: IntegerSchema["bits"], signed: boolean, endian: Endian): Int => ({
  kind: "integer",
  bits,
  signed,
  endian,
});
const big = (signed: boolean, endian: Endian): BigIntegerSchema => ({ kind: "bigInteger", signed, endian });
const float = (bits: 32 | 64, endian: Endian): FloatSchema => ({ kind: "float", bits, endian });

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
export const f32le: Float<Float32Array> = float(32, "little");
export const f32be: Float<Float32Array> = float(32, "big");
export const f64le: Float<Float64Array> = float(64, "little");
export const f64be: Float<Float64Array> = float(64, "big");

/** LEB128. With `big`, a bigint of up to 64 bits; without, a safe integer. */
export function varint<IsBig extends boolean = false>(
  options: { signed?: boolean; big?: IsBig } = {},
): VarintSchema & Typed<IsBig extends true ? bigint : number> {
  return { kind: "varint", signed: options.signed ?? false, big: options.big ?? false };
}

/** Narrows what an integer may hold. On a count, passing `max` is a "limit" error. */
export function range(type: IntegerSchema, bounds: { min?: number; max?: number }): Int {
  return { ...type, ...bounds } as Int;
}
