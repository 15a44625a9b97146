export type { Bytes } from "../base/binary.ts";
export { CodecError, type ErrorCode } from "../base/error.ts";
export { fromJson, toJson } from "../base/json.ts";
export { type Codec, type CodecOptions, codec, type Trace } from "./codec.ts";
export type { Decoder } from "./interpret/decoder.ts";
export type { Chunks } from "./io/streams.ts";
export type { Span } from "./io/trace.ts";
export type { Infer, List, Piece, Schema, Self, Tied, TiedFields, Typed, View } from "./language/infer.ts";
// What the builders return has to be nameable in a user's own declaration files.
export type {
  AlignSchema,
  AnnounceSchema,
  ArraySchema,
  BigIntegerSchema,
  BitsSchema,
  BytesSchema,
  ChecksumSchema,
  ConstantSchema,
  DerivedSchema,
  EitherOrderSchema,
  Encoding,
  Endian,
  EnumerationSchema,
  Expression,
  FlagsSchema,
  FloatSchema,
  IntegerSchema,
  Length,
  LimitSchema,
  OptionalSchema,
  PointerSchema,
  RecurseSchema,
  RecursiveSchema,
  RegionSchema,
  SentinelsSchema,
  SlottedSchema,
  StringTableSchema,
  StructSchema,
  TextSchema,
  UnionSchema,
  VarintSchema,
  WhenSchema,
} from "./language/nodes.ts";
export * from "./language/numbers.ts";
export * from "./language/sequences.ts";
export * from "./language/structure.ts";
