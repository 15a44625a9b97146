/** The functions that zip's schemas name. */

import { deflateRawSync, inflateRawSync } from "node:zlib";
import { array, bytes, codec, type Infer, struct, u16le, u64le } from "termcodec/engine";
import type { layouts } from "../../../schema/zip.ts";

const MAX_BYTES = 2 ** 30;
const ZIP64 = 1;

function inflate(stored: Uint8Array): Uint8Array | undefined {
  try {
    // A buffer of zlib's usual size for each small member would cost more than inflating it.
    const chunkSize = Math.min(1 << 16, Math.max(64, 4 * stored.length));
    return new Uint8Array(inflateRawSync(stored, { maxOutputLength: MAX_BYTES, chunkSize }));
  } catch {
    return undefined;
  }
}

const extraFields = codec(
  struct({
    fields: array(struct({ id: u16le, data: bytes({ prefix: u16le }) }), { rest: true }),
  }),
);
const wideNumbers = codec(struct({ numbers: array(u64le, ["//", ["remaining"], 8]), disk: bytes({ rest: true }) }));

/** Some writers pad the extra fields with bytes that are none. */
const fieldsIn = (extra: Uint8Array) => extraFields.trace(extra).value?.fields;

export function withoutZip64(extra: Uint8Array): Uint8Array {
  const fields = fieldsIn(extra)?.filter(({ id }) => id !== ZIP64);
  return fields ? extraFields.encode({ fields }) : extra;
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
    inflate: { decode: inflate, encode: (data: Uint8Array): Uint8Array => deflateRawSync(data) },
    length: (data: Uint8Array): number => data.length,
    zip64Number0: zip64Number(0),
    zip64Number1: zip64Number(1),
    zip64Number2: zip64Number(2),
  },
};

export type Zip = Infer<typeof layouts, typeof layoutOptions.functions>;
