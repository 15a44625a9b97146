import type { Descriptor } from "./descriptor.ts";
import { always, noChildren } from "./descriptor.ts";
import type { DigitsSchema } from "./digits.ts";
import type { Typed } from "./infer.ts";
import type { BigIntegerSchema, CountSchema, Endian, IntegerSchema } from "./numbers.ts";
import { ENDIAN } from "./shape.ts";

/** The plain data that `checksum` returns. */
export interface ChecksumSchema {
  /** Tells this node from the others. */
  readonly kind: "checksum";
  /** "crc32", or the name of one of the codec's functions. */
  readonly algorithm: string;
  /** Another function whose result the decoder also accepts. The encoder writes that of `algorithm`. */
  readonly alternative?: string;
  /** Short for a `type` of 32 bits in that order. */
  readonly endian?: Endian;
  /** How the checksum is stored. */
  readonly type?: IntegerSchema | BigIntegerSchema | DigitsSchema;
  /** The names of the fields that it covers. */
  readonly over: readonly string[];
  /** The byte that the checksum's own field is taken to be filled with, where it covers itself. */
  readonly blank?: number;
}

/** Describes the `checksum` node. */
export const checksumDescriptor: Descriptor<ChecksumSchema> = {
  grammar: {
    algorithm: "string",
    "alternative?": "string",
    "endian?": ENDIAN,
    "type?": { kinds: ["integer", "bigInteger", "digits"] },
    over: { list: "string", least: 1 },
    "blank?": "size",
  },
  children: noChildren,
  fixedSize: (node, { fixedSize }) => fixedSize(checksumType(node)),
  use: "any",
  isCertain: always,
};

/**
 * A checksum of other fields of the same struct. The decoder verifies it, and the encoder computes it. It does not
 * throw: `codec` checks the finished schema.
 * @example
 * const crc = checksum({ algorithm: "crc32", endian: "big", over: ["a"] });
 * codec(struct({ a: u8, crc })).encode({ a: 0 }); // => Uint8Array.of(0, 0xd2, 0x02, 0xef, 0x8d)
 */
export function checksum(options: Omit<ChecksumSchema, "kind">): ChecksumSchema & Typed<undefined> {
  return { kind: "checksum", ...options };
}

export function checksumType({ type, endian = "big" }: ChecksumSchema): CountSchema {
  return type ?? { kind: "integer", bits: 32, signed: false, endian };
}
