/** The schema language. Every node is plain data and survives `JSON.stringify`. */

import type { ArraySchema } from "./array.ts";
import type { BitsSchema, FlagsSchema } from "./bits.ts";
import type { BitFieldSchema, BitwiseSchema, ExpGolombSchema } from "./bitwise.ts";
import type { ChecksumSchema } from "./checksum.ts";
import type { ComputedSchema } from "./computed.ts";
import type { OptionalSchema, WhenSchema } from "./conditional.ts";
import type { ConvertSchema } from "./convert.ts";
import type { CustomSchema } from "./custom.ts";
import type { DerivedSchema } from "./derived.ts";
import type { DigitsSchema } from "./digits.ts";
import type { EitherOrderSchema } from "./either-order.ts";
import type { ExactSchema } from "./exact.ts";
import type { FloatSchema } from "./float.ts";
import type { AlignSchema, AnnounceSchema, ConstantSchema } from "./markers.ts";
import type { EnumerationSchema, SentinelsSchema } from "./named.ts";
import type { BigIntegerSchema, IntegerSchema } from "./numbers.ts";
import type { PointerSchema, SlottedSchema } from "./pointer.ts";
import type { ReconcileSchema } from "./reconcile.ts";
import type { RecurseSchema, RecursiveSchema } from "./recursive.ts";
import type { LimitSchema, RegionSchema } from "./region.ts";
import type { StringTableSchema } from "./string-table.ts";
import type { StructSchema } from "./struct.ts";
import type { BytesSchema, TextSchema } from "./text.ts";
import type { UnionSchema } from "./union.ts";
import type { VarintSchema } from "./varint.ts";

export type Node =
  | IntegerSchema
  | BigIntegerSchema
  | FloatSchema
  | VarintSchema
  | DigitsSchema
  | ComputedSchema
  | ConvertSchema
  | ReconcileSchema
  | ExactSchema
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
  | RecurseSchema
  | BitwiseSchema
  | BitFieldSchema
  | ExpGolombSchema
  | CustomSchema;

export type NodeOf<K extends Node["kind"]> = Extract<Node, { kind: K }>;
