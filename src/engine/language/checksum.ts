import type { Typed } from "./infer.ts";
import type { Endian } from "./numbers.ts";
import { ENDIAN, type Grammar } from "./shape.ts";

export interface ChecksumSchema {
  readonly kind: "checksum";
  readonly algorithm: "crc32";
  readonly endian: Endian;
  readonly over: readonly string[];
}

export const CHECKSUM_GRAMMAR = {
  checksum: { algorithm: { values: ["crc32"] }, endian: ENDIAN, over: { list: "string", least: 1 } },
} satisfies Grammar;

/** The CRC-32 of other fields of the same struct. */
export function checksum(options: Omit<ChecksumSchema, "kind">): ChecksumSchema & Typed<undefined> {
  return { kind: "checksum", ...options };
}
