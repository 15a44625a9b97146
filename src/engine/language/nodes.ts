/** The schema language. Every node is plain data and survives `JSON.stringify`. */

export type Endian = "little" | "big";
export type Encoding = "bytes" | "ascii" | "utf-8" | "utf-16le" | "utf-16be";
export type Literal = string | number | boolean | null;
export type Operator = "+" | "-" | "*" | "/" | "%" | "&" | "==" | "!=" | "<" | "<=" | ">" | ">=";

/** A number, the name of an earlier field, or an operation on those. */
export type Expression =
  | number
  | string
  | readonly [Operator, Expression, Expression, ...Expression[]]
  | readonly ["is", string, Literal, ...Literal[]];

export type Length =
  | { readonly count: Expression; readonly unit?: "items" | "bytes" }
  | { readonly prefix: CountSchema; readonly unit?: "items" | "bytes" }
  | { readonly terminator: number | readonly number[] }
  | { readonly rest: true };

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
export type CountSchema = IntegerSchema | BigIntegerSchema | VarintSchema;

export interface EnumerationSchema {
  readonly kind: "enumeration";
  readonly type: IntegerSchema;
  readonly values: Readonly<Record<string, number>>;
}
export interface SentinelsSchema {
  readonly kind: "sentinels";
  readonly type: IntegerSchema;
  readonly values: readonly (readonly [stored: number, meaning: string | boolean | null])[];
}
export interface FlagsSchema {
  readonly kind: "flags";
  readonly type: IntegerSchema;
  readonly masks: Readonly<Record<string, number>>;
}
export interface BitsSchema {
  readonly kind: "bits";
  readonly fields: readonly { readonly name: string; readonly width: number; readonly signed?: boolean }[];
  readonly first: "msb" | "lsb";
  readonly endian: Endian;
}
export interface ConstantSchema {
  readonly kind: "constant";
  readonly value: number | string;
  readonly type?: IntegerSchema;
}
export interface DerivedSchema {
  readonly kind: "derived";
  readonly type: CountSchema;
}
export interface ChecksumSchema {
  readonly kind: "checksum";
  readonly algorithm: "crc32";
  readonly endian: Endian;
  readonly over: readonly string[];
}
export interface AlignSchema {
  readonly kind: "align";
  readonly to: number;
}
export interface AnnounceSchema {
  readonly kind: "announce";
  readonly bytes: Expression;
}
export interface BytesSchema {
  readonly kind: "bytes";
  readonly length: Length;
}
export interface TextSchema {
  readonly kind: "text";
  readonly encoding: Encoding;
  readonly length: Length;
}
export interface ArraySchema {
  readonly kind: "array";
  readonly item: Node;
  readonly length: Length;
}
export interface Field {
  readonly name: string;
  readonly type: Node;
}
export interface StructSchema {
  readonly kind: "struct";
  readonly fields: readonly Field[];
}
export interface UnionSchema {
  readonly kind: "union";
  readonly tag: string;
  readonly cases: readonly Field[];
}
export interface EitherOrderSchema {
  readonly kind: "eitherOrder";
  readonly tag: string;
  readonly type: Node;
}
export interface WhenSchema {
  readonly kind: "when";
  readonly test: Expression;
  readonly type: Node;
  readonly otherwise?: Node;
}
export interface OptionalSchema {
  readonly kind: "optional";
  readonly type: Node;
}
export interface RegionSchema {
  readonly kind: "region";
  readonly type: Node;
  readonly length: Length;
  readonly padded?: boolean;
}
export interface LimitSchema {
  readonly kind: "limit";
  readonly type: Node;
  readonly bytes: number;
}
export interface PointerSchema {
  readonly kind: "pointer";
  readonly type: Node;
  readonly offset: IntegerSchema | BigIntegerSchema | Expression;
}
export interface SlottedSchema {
  readonly kind: "slotted";
  readonly item: Node;
  readonly offset: IntegerSchema;
  readonly count: Expression;
  readonly lowest?: string;
}
export interface StringList {
  readonly name: string;
  readonly count: Expression;
  readonly offset: IntegerSchema | SentinelsSchema;
}
export interface StringTableSchema {
  readonly kind: "stringTable";
  readonly lists: readonly StringList[];
  readonly size: Expression;
  readonly tally?: string;
}
export interface RecursiveSchema {
  readonly kind: "recursive";
  readonly name: string;
  readonly type: Node;
}
export interface RecurseSchema {
  readonly kind: "recurse";
  readonly name: string;
}

export type Node =
  | IntegerSchema
  | BigIntegerSchema
  | FloatSchema
  | VarintSchema
  | EnumerationSchema
  | SentinelsSchema
  | FlagsSchema
  | BitsSchema
  | ConstantSchema
  | DerivedSchema
  | ChecksumSchema
  | AlignSchema
  | AnnounceSchema
  | BytesSchema
  | TextSchema
  | ArraySchema
  | StructSchema
  | UnionSchema
  | EitherOrderSchema
  | WhenSchema
  | OptionalSchema
  | RegionSchema
  | LimitSchema
  | PointerSchema
  | SlottedSchema
  | StringTableSchema
  | RecursiveSchema
  | RecurseSchema;

export type NodeOf<K extends Node["kind"]> = Extract<Node, { kind: K }>;
