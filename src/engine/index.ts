export type { Bytes } from "./binary.ts";
export * from "./builders/numbers.ts";
export * from "./builders/sequences.ts";
export * from "./builders/structure.ts";
export { type Codec, type CodecOptions, codec, type Trace } from "./codec.ts";
export type { Decoder } from "./decoder.ts";
export { CodecError, type ErrorCode } from "./error.ts";
export type { Infer, List, Piece, Schema, Self, Tied, TiedFields, Typed, View } from "./infer.ts";
export { fromJson, toJson } from "./json.ts";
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
} from "./nodes.ts";
export type { Chunks } from "./streams.ts";
export type { Span } from "./trace.ts";
