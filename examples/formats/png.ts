/** PNG files, chunk by chunk. */

import {
  array,
  bytes,
  type Chunks,
  checksum,
  codec,
  constant,
  derived,
  type Infer,
  struct,
  text,
  u32be,
  union,
} from "termcodec/engine";

const signature = { magic: constant("\x89PNG\r\n\x1a\n") };

const chunk = struct({
  size: derived(u32be),
  type: text("ascii", 4),
  data: bytes("size"),
  crc: checksum({ algorithm: "crc32", endian: "big", over: ["type", "data"] }),
});

export const options = {};

export default struct({
  ...signature,
  chunks: array(chunk, { until: ["is", "item.type", "IEND"] }),
  after: bytes({ rest: true }),
});

/** A file is also a stream of these: the signature, then the chunks. */
export const partSchema = union("part", { signature: struct(signature), chunk });

export const parts = codec(partSchema);

/** Adds a comment to an image, holding only one chunk at a time. */
export function withComment(png: Chunks, comment: string): AsyncIterable<Uint8Array> {
  async function* edited(): AsyncGenerator<Infer<typeof partSchema>> {
    for await (const part of parts.decodeRecords(png)) {
      if (part.part === "chunk" && part.type === "IEND") {
        yield { part: "chunk", type: "iTXt", data: new TextEncoder().encode(`Comment\0\0\0\0\0${comment}`) };
      }
      yield part;
    }
  }
  return parts.encodeRecords(edited());
}

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
