/** PNG files, whole or as a stream of chunks. */

import { type Chunks, codec, type Infer } from "termcodec/engine";
import { partSchema, png } from "../../../schema/png.ts";

export const options = {};

export default png;

export { partSchema };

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
