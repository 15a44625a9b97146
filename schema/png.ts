/** PNG files, chunk by chunk. */

import { array, bytes, checksum, constant, derived, struct, text, u32be, union } from "termcodec/engine";

const signature = { magic: constant("\x89PNG\r\n\x1a\n") };

const chunk = struct({
  size: derived(u32be),
  type: text("ascii", 4),
  data: bytes("size"),
  crc: checksum({ algorithm: "crc32", endian: "big", over: ["type", "data"] }),
});

export const png = struct({
  ...signature,
  chunks: array(chunk, { until: ["is", "item.type", "IEND"] }),
  after: bytes({ rest: true }),
});

/** A file is also a stream of these: the signature, then the chunks. */
export const partSchema = union("part", { signature: struct(signature), chunk });
