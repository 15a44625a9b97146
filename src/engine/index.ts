export type { Bytes } from "../base/binary.ts";
export { CodecError, type ErrorCode } from "../base/error.ts";
export { fromJson, toJson } from "../base/json.ts";
export { type Codec, type CodecOptions, codec, type Trace } from "./codec.ts";
export type { Decoder } from "./interpret/decoder.ts";
export type { Chunks } from "./io/streams.ts";
export type { Span } from "./io/trace.ts";
export type { ArraySchema } from "./language/array.ts";
export { array } from "./language/array.ts";
export type { BitsSchema, FlagsSchema } from "./language/bits.ts";
export { bits, flags } from "./language/bits.ts";
export type { ChecksumSchema } from "./language/checksum.ts";
export { checksum } from "./language/checksum.ts";
export type { OptionalSchema, WhenSchema } from "./language/conditional.ts";
export { optional, when } from "./language/conditional.ts";
export type { DerivedSchema } from "./language/derived.ts";
export { derived } from "./language/derived.ts";
export type { Expression } from "./language/expression.ts";
export type { Infer, List, Schema, Self, Tied, TiedFields, Typed, View } from "./language/infer.ts";
export type { Length } from "./language/length.ts";
// What the builders return has to be nameable in a user's own declaration files.
export type { AlignSchema, AnnounceSchema, ConstantSchema } from "./language/markers.ts";
export { align, announce, constant } from "./language/markers.ts";
export type { EnumerationSchema, SentinelsSchema } from "./language/named.ts";
export { enumeration, sentinels } from "./language/named.ts";
export type { BigIntegerSchema, Endian, FloatSchema, IntegerSchema, VarintSchema } from "./language/numbers.ts";
export {
  f32be,
  f32le,
  f64be,
  f64le,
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
  varint,
} from "./language/numbers.ts";
export type { PointerSchema, SlottedSchema } from "./language/pointer.ts";
export { pointer, slotted } from "./language/pointer.ts";
export type { RecurseSchema, RecursiveSchema } from "./language/recursive.ts";
export { recurse, recursive } from "./language/recursive.ts";
export type { LimitSchema, RegionSchema } from "./language/region.ts";
export { limit, region } from "./language/region.ts";
export type { Piece, StringTableSchema } from "./language/string-table.ts";
export { stringTable } from "./language/string-table.ts";
export type { StructSchema } from "./language/struct.ts";
export { struct } from "./language/struct.ts";
export type { BytesSchema, Encoding, TextSchema } from "./language/text.ts";
export { bytes, text } from "./language/text.ts";
export type { EitherOrderSchema, UnionSchema } from "./language/union.ts";
export { eitherOrder, union } from "./language/union.ts";
