import type { Flatten, Typed } from "./infer.ts";
import type {
  BigIntegerSchema,
  BitsSchema,
  Endian,
  EnumerationSchema,
  FlagsSchema,
  FloatSchema,
  IntegerSchema,
  SentinelsSchema,
  VarintSchema,
} from "./nodes.ts";
import { inOrder } from "./order.ts";

type Int = IntegerSchema & Typed<number>;

const int = (bits: IntegerSchema["bits"], signed: boolean, endian: Endian): Int => ({
  kind: "integer",
  bits,
  signed,
  endian,
});
const big = (signed: boolean, endian: Endian): BigIntegerSchema & Typed<bigint> => ({
  kind: "bigInteger",
  signed,
  endian,
});
const float = (bits: 32 | 64, endian: Endian): FloatSchema & Typed<number> => ({ kind: "float", bits, endian });

export const u8 = int(8, false, "little");
export const i8 = int(8, true, "little");
export const u16le = int(16, false, "little");
export const u16be = int(16, false, "big");
export const i16le = int(16, true, "little");
export const i16be = int(16, true, "big");
export const u24le = int(24, false, "little");
export const u24be = int(24, false, "big");
export const i24le = int(24, true, "little");
export const i24be = int(24, true, "big");
export const u32le = int(32, false, "little");
export const u32be = int(32, false, "big");
export const i32le = int(32, true, "little");
export const i32be = int(32, true, "big");
export const u64le = big(false, "little");
export const u64be = big(false, "big");
export const i64le = big(true, "little");
export const i64be = big(true, "big");
export const f32le = float(32, "little");
export const f32be = float(32, "big");
export const f64le = float(64, "little");
export const f64be = float(64, "big");

/** LEB128. With `big`, a bigint of up to 64 bits; without, a safe integer. */
export function varint<Big extends boolean = false>(
  options: { signed?: boolean; big?: Big } = {},
): VarintSchema & Typed<Big extends true ? bigint : number> {
  return { kind: "varint", signed: options.signed ?? false, big: options.big ?? false };
}

/** Narrows what an integer may hold. On a count, passing `max` is a "limit" error. */
export function range(type: IntegerSchema, bounds: { min?: number; max?: number }): Int {
  return { ...type, ...bounds } as Int;
}

/** An integer that must be one of `values`, and reads as its name. */
export function enumeration<const V extends Readonly<Record<string, number>>>(
  type: IntegerSchema,
  values: V,
): EnumerationSchema & Typed<`${keyof V & (string | number)}`> {
  return { kind: "enumeration", type, values };
}

/** An integer, some values of which stand for something else: `[[-1, null]]`. */
export function sentinels<const V extends SentinelsSchema["values"]>(
  type: IntegerSchema,
  values: V,
): SentinelsSchema & Typed<number | V[number][1]> {
  return { kind: "sentinels", type, values };
}

/** An integer read as booleans, one for each mask. A bit with no name must be 0. */
export function flags<const M extends Readonly<Record<string, number>>>(
  type: IntegerSchema,
  masks: M,
): FlagsSchema & Typed<Flatten<Record<keyof M, boolean>>> {
  return { kind: "flags", type, masks };
}

/** Fields of so many bits each. `first` is the end of the word that they start from; `endian` orders its bytes. */
export function bits<const F extends Readonly<Record<string, number | { width: number; signed?: boolean }>>>(
  widths: F,
  { first = "msb", endian = "big" }: { first?: BitsSchema["first"]; endian?: Endian } = {},
): BitsSchema & Typed<Flatten<Record<keyof F, number>>> {
  const fields = inOrder(widths).map(([name, width]) => ({
    name,
    ...(typeof width === "number" ? { width } : width),
  }));
  return { kind: "bits", fields, first, endian };
}
