/** The functions that zip's schemas name. */

import { array, bytes, codec, type Infer, struct, u16le, u64le } from "termcodec/engine";
import { checksums, deflate, inflate } from "#deflate";
import type { layouts } from "../../../schema/zip.ts";
import { decodedBy } from "../notes.ts";

const MAX_BYTES = 2 ** 30;
const ZIP64 = 1;

const extraFields = codec(
  struct({
    fields: array(struct({ id: u16le, data: bytes({ prefix: u16le }) }), { rest: true }),
  }),
);
const wideNumbers = codec(struct({ numbers: array(u64le, ["//", ["remaining"], 8]), disk: bytes({ rest: true }) }));

/** Some writers pad the extra fields with bytes that are none. */
const fieldsIn = (extra: Uint8Array) => decodedBy(extraFields, extra)?.fields;

export function withoutZip64(extra: Uint8Array): Uint8Array {
  const fields = fieldsIn(extra);
  return fields?.some(({ id }) => id === ZIP64)
    ? extraFields.encode({ fields: fields.filter(({ id }) => id !== ZIP64) })
    : extra;
}

const zip64Number =
  (index: number) =>
  (extra: Uint8Array): bigint | number => {
    const field = fieldsIn(extra)?.find(({ id }) => id === ZIP64);
    return (field && wideNumbers.decode(field.data).numbers[index]) ?? Number.NaN;
  };

export const layoutOptions = {
  maxBytes: MAX_BYTES,
  functions: {
    inflate: {
      decode: (stored: Uint8Array): Uint8Array | undefined => inflate(stored, MAX_BYTES),
      encode: (data: Uint8Array): Uint8Array => deflate(data),
    },
    ...(checksums as Record<never, never>),
    length: (data: Uint8Array): number => data.length,
    zip64Number0: zip64Number(0),
    zip64Number1: zip64Number(1),
    zip64Number2: zip64Number(2),
  },
};

export type Zip = Infer<typeof layouts, typeof layoutOptions.functions>;
