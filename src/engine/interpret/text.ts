import { copy } from "../../base/binary.ts";
import { describe, expected } from "../../base/error.ts";
import { MORE, type Reader } from "../io/reader.ts";
import type { Writer } from "../io/writer.ts";
import { BYTE } from "../language/length.ts";
import type { BytesSchema, TextSchema } from "../language/text.ts";
import type { Context } from "./context.ts";
import { WAIT } from "./count.ts";
import { textCoding } from "./encodings.ts";
import { type Extent, extentOf } from "./extent.ts";
import { type Step, step } from "./step.ts";

/** A run of bytes that is read in one piece. */
function whole(
  extent: Extent,
  decode: (reader: Reader, size: number) => unknown,
  encode: (writer: Writer, value: unknown) => void,
): Step {
  const { tail } = extent;
  return step({
    min: extent.min,
    size: extent.size,
    traits: extent.traits,
    read(reader) {
      const start = reader.pos;
      const size = extent.read(reader);
      if (size === WAIT || !reader.has(size)) {
        reader.pos = start;
        return MORE;
      }
      const value = decode(reader, size);
      reader.tracer?.note("value", reader.offset, reader.offset + size, { value });
      reader.tracer?.note("terminator", reader.offset + size, reader.offset + size + tail);
      reader.pos += size + tail;
      return value;
    },
    write(writer, value) {
      const mark = extent.open(writer);
      encode(writer, value);
      extent.close(writer, mark);
      return false;
    },
  });
}

export function textStep(node: TextSchema, context: Context): Step {
  const { unit, decode, encode } = textCoding(node.encoding);
  return whole(extentOf(node.length, unit, context), decode, (writer, value) => {
    if (typeof value !== "string") throw expected("bad-value", writer.offset, "a string", describe(value));
    encode(writer, value);
  });
}

export function bytesStep(node: BytesSchema, context: Context): Step {
  const decode = ({ bytes, pos }: Reader, size: number): Uint8Array =>
    context.job.mode === "view" ? bytes.subarray(pos, pos + size) : copy(bytes, pos, pos + size);
  return whole(extentOf(node.length, BYTE, context), decode, (writer, value) => {
    if (!(value instanceof Uint8Array)) throw expected("bad-value", writer.offset, "a Uint8Array", describe(value));
    writer.put(value);
  });
}
