import type { Descriptor } from "./descriptor.ts";
import { noChildren } from "./descriptor.ts";
import type { DigitsSchema } from "./digits.ts";
import type { Typed } from "./infer.ts";
import type { BigIntegerSchema, CountSchema, Endian, IntegerSchema } from "./numbers.ts";
import { ENDIAN } from "./shape.ts";

export interface ChecksumSchema {
  readonly kind: "checksum";
  /** "crc32", or the name of one of the codec's functions. */
  readonly algorithm: string;
  /** Short for a `type` of 32 bits in that order. */
  readonly endian?: Endian;
  readonly type?: IntegerSchema | BigIntegerSchema | DigitsSchema;
  readonly over: readonly string[];
  /** The byte that the checksum's own field is taken to be filled with, where it covers itself. */
  readonly blank?: number;
}

/** Describes the `checksum` node. */
export const checksumDescriptor: Descriptor<ChecksumSchema> = {
  grammar: {
    algorithm: "string",
    "endian?": ENDIAN,
    "type?": { kinds: ["integer", "bigInteger", "digits"] },
    over: { list: "string", least: 1 },
    "blank?": "size",
  },
  children: noChildren,
  fixedSize: (node, { fixedSize }) => fixedSize(checksumType(node)),
  use: "any",
};

/** A checksum of the bytes of fields of the same struct. */
export function checksum(options: Omit<ChecksumSchema, "kind">): ChecksumSchema & Typed<undefined> {
  return { kind: "checksum", ...options };
}

export function checksumType({ type, endian = "big" }: ChecksumSchema): CountSchema {
  return type ?? { kind: "integer", bits: 32, signed: false, endian };
}
