/** Deflate where Node runs. `package.json` gives everything else fflate.ts, which has the same exports. */

import * as zlib from "node:zlib";

const DAMAGED = ["Z_DATA_ERROR", "Z_BUF_ERROR", "ERR_BUFFER_TOO_LARGE"];

/** Undefined if the data is damaged, or gives more than `most` bytes. */
export function inflate(stored: Uint8Array, most: number): Uint8Array | undefined {
  try {
    // A buffer of zlib's usual size for each small member would cost more than inflating it.
    const chunkSize = Math.min(1 << 16, Math.max(64, 4 * stored.length));
    return new Uint8Array(zlib.inflateRawSync(stored, { maxOutputLength: most, chunkSize }));
  } catch (error) {
    if (DAMAGED.includes((error as { code: string }).code)) return undefined;
    throw error;
  }
}

export const deflate = (data: Uint8Array): Uint8Array => zlib.deflateRawSync(data);

/** Faster than the engine's own. Node has it from 20.15. */
export const checksums: { crc32?: (data: Uint8Array) => number } =
  "crc32" in zlib ? { crc32: (data) => zlib.crc32(data) } : {};
