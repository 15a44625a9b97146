/** Deflate where Node's zlib is absent. */

import { deflateSync, Inflate } from "fflate";

/** Inflating gives at most about 1,000 times as much, so a bomb is stopped within 16 MB of the limit. */
const PIECE = 1 << 14;

/** fflate's codes for an early end, and for a bad block, length or distance. */
const DAMAGED = [0, 1, 2, 3];

/** Undefined if the data is damaged, or gives more than `most` bytes. */
export function inflate(stored: Uint8Array, most: number): Uint8Array | undefined {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const inflater = new Inflate((piece) => {
    pieces.push(piece);
    size += piece.length;
  });
  try {
    for (let at = 0; at < stored.length && size <= most; at += PIECE)
      inflater.push(stored.subarray(at, at + PIECE), at + PIECE >= stored.length);
  } catch (error) {
    if (DAMAGED.includes((error as { code: number }).code)) return undefined;
    throw error;
  }
  if (size > most || stored.length === 0) return undefined;
  const whole = new Uint8Array(size);
  size = 0;
  for (const piece of pieces) {
    whole.set(piece, size);
    size += piece.length;
  }
  return whole;
}

export const deflate = (data: Uint8Array): Uint8Array => deflateSync(data);

/** The engine's own CRC-32 serves. */
export const checksums: { crc32?: (data: Uint8Array) => number } = {};
