import type { Packs } from "./array.ts";
import type { Descriptor } from "./descriptor.ts";
import { always, noChildren } from "./descriptor.ts";
import type { Typed } from "./infer.ts";
import type { Endian } from "./numbers.ts";
import { ENDIAN } from "./shape.ts";

/** The plain data that `f32le` and the other floats are. */
export interface FloatSchema {
  /** Tells this node from the others. */
  readonly kind: "float";
  /** The width. */
  readonly bits: 16 | 32 | 64;
  /** The byte order. */
  readonly endian: Endian;
}

/** Describes the `float` node. */
export const floatDescriptor: Descriptor<FloatSchema> = {
  grammar: { bits: { values: [16, 32, 64] }, endian: ENDIAN },
  children: noChildren,
  fixedSize: ({ bits }) => bits / 8,
  use: "any",
  isCertain: always,
};

/** For each width of IEEE 754: the bits of the significand, and the exponent of the largest power of two. */
export const FLOAT_FORMATS: Record<FloatSchema["bits"], { precision: number; maxExponent: number }> = {
  16: { precision: 11, maxExponent: 15 },
  32: { precision: 24, maxExponent: 127 },
  64: { precision: 53, maxExponent: 1023 },
};

type Float<List> = FloatSchema & Typed<number> & Packs<List>;

const float = (bits: FloatSchema["bits"], endian: Endian): FloatSchema => ({ kind: "float", bits, endian });

/** A 16-bit IEEE 754 float, little-endian. */
export const f16le: FloatSchema & Typed<number> = float(16, "little");
/** A 16-bit IEEE 754 float, big-endian. */
export const f16be: FloatSchema & Typed<number> = float(16, "big");
/** A 32-bit IEEE 754 float, little-endian. */
export const f32le: Float<Float32Array> = float(32, "little");
/** A 32-bit IEEE 754 float, big-endian. */
export const f32be: Float<Float32Array> = float(32, "big");
/** A 64-bit IEEE 754 float, little-endian. */
export const f64le: Float<Float64Array> = float(64, "little");
/** A 64-bit IEEE 754 float, big-endian. */
export const f64be: Float<Float64Array> = float(64, "big");
