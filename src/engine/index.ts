export type { Bytes } from "../base/binary.ts";
export { CodecError, type ErrorCode } from "../base/error.ts";
export { fromJson, toJson } from "../base/json.ts";
export type { Chunks, Codec, CodecOptions, Decoder, Span, Trace } from "./api.ts";
export { codec } from "./codec.ts";
export type { BytesHandle, Filled, Handle, ListHandle, Opened, Streamed } from "./handles.ts";
export type { Source } from "./io/sources.ts";
// The types are exported since what the builders return has to be nameable in a user's own declaration files.
export { type ArraySchema, array, type Packs } from "./language/array.ts";
export { type BitsSchema, bits, type FlagsSchema, flags } from "./language/bits.ts";
export {
  type BitFieldSchema,
  type BitwiseSchema,
  bitField,
  bitwise,
  type ExpGolombSchema,
  expGolomb,
} from "./language/bitwise.ts";
export { type ChecksumSchema, checksum } from "./language/checksum.ts";
export { type ComputedSchema, computed, equal } from "./language/computed.ts";
export { type OptionalSchema, optional, type WhenSchema, when } from "./language/conditional.ts";
export { type Converted, type ConvertSchema, convert } from "./language/convert.ts";
export { type CustomSchema, custom, type Found } from "./language/custom.ts";
export { type DerivedSchema, derived } from "./language/derived.ts";
export { type DigitsSchema, digits } from "./language/digits.ts";
export { type EitherOrderSchema, eitherOrder, ownOrder } from "./language/either-order.ts";
export { type ExactSchema, exact } from "./language/exact.ts";
export type { Expression } from "./language/expression.ts";
export { type FloatSchema, f16be, f16le, f32be, f32le, f64be, f64le } from "./language/float.ts";
export type { Infer, List, Resolved, Schema, Self, Tied, TiedFields, Typed, View } from "./language/infer.ts";
export { type Deferred, type Lazy, lazy, type Opens, type Outline, type Unsized } from "./language/lazy.ts";
export type { Length } from "./language/length.ts";
export {
  type AlignSchema,
  type AnnounceSchema,
  align,
  announce,
  type ConstantSchema,
  constant,
} from "./language/markers.ts";
export { type EnumerationSchema, enumeration, type SentinelsSchema, sentinels } from "./language/named.ts";
export type { BigIntegerSchema, Endian, IntegerSchema } from "./language/numbers.ts";
export {
  i8,
  i16be,
  i16le,
  i24be,
  i24le,
  i32be,
  i32le,
  i64be,
  i64le,
  range,
  u8,
  u16be,
  u16le,
  u24be,
  u24le,
  u32be,
  u32le,
  u64be,
  u64le,
} from "./language/numbers.ts";
export { type PointerSchema, pointer, type SlottedSchema, slotted } from "./language/pointer.ts";
export { type ReconcileSchema, reconcile } from "./language/reconcile.ts";
export { type RecurseSchema, type RecursiveSchema, recurse, recursive } from "./language/recursive.ts";
export { type LimitSchema, limit, type RegionSchema, region } from "./language/region.ts";
export { type Piece, type StringTableSchema, stringTable } from "./language/string-table.ts";
export { type StructSchema, struct } from "./language/struct.ts";
export { type BytesSchema, bytes, type Encoding, type TextSchema, text } from "./language/text.ts";
export { type UnionSchema, union } from "./language/union.ts";
export { type VarintSchema, varint } from "./language/varint.ts";
