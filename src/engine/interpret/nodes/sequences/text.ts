import { copy, matches } from "../../../../base/binary.ts";
import { describe, expected } from "../../../../base/error.ts";
import { isBytes } from "../../../../base/typed-arrays.ts";
import { MORE, type Reader, WAIT } from "../../../io/reader.ts";
import type { Writer } from "../../../io/writer.ts";
import { BYTE, terminatorBytes } from "../../../language/length.ts";
import type { BytesSchema, TextSchema } from "../../../language/text.ts";
import type { Context } from "../../prepare/context.ts";
import { keeperOf } from "../../prepare/kept.ts";
import { type Step, step } from "../../prepare/step.ts";
import { textCoding } from "./encodings.ts";
import { type Extent, extentOf } from "./extent.ts";

/** A run of bytes that is read in one piece. */
export function whole(
  extent: Extent,
  decode: (reader: Reader, size: number) => unknown,
  encode: (writer: Writer, value: unknown, mark: number) => void,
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
      encode(writer, value, mark);
      extent.close(writer, mark);
      return false;
    },
  });
}

export function asString(value: unknown, writer: Writer): string {
  if (typeof value === "string") return value;
  throw expected("bad-value", writer.offset, "a string", describe(value));
}

/** Text ends at its first NUL, or before its last spaces. */
function paddedText({ encoding, pad = "\0" }: TextSchema, extent: Extent, context: Context): Step {
  if (extent.tail > 0) context.fail("text with a terminator cannot also be padded");
  const { unit, decode, encode } = textCoding(encoding);
  const filler = terminatorBytes(pad.charCodeAt(0), unit);
  const sizeFor = extent.padded();
  const keeper = keeperOf("pad", isBytes, context);

  function isFilled(bytes: Uint8Array, from: number, to: number): boolean {
    const [first, last] = [filler[0], filler[unit.size - 1]];
    for (let at = from; at < to; at++) if (bytes[at] !== ((at - from) & 1 ? last : first)) return false;
    return true;
  }

  function textSize(bytes: Uint8Array, from: number, size: number): number {
    if (size % unit.size !== 0) return size;
    let used = pad === " " ? size : 0;
    if (pad === " ") while (used > 0 && matches(bytes, from + used - unit.size, filler)) used -= unit.size;
    else if (unit.size === 1) while (used < size && bytes[from + used] !== 0) used++;
    else while (used < size && !matches(bytes, from + used, filler)) used += unit.size;
    return used;
  }

  const read = (reader: Reader, size: number): string => {
    const { bytes, pos } = reader;
    const used = textSize(bytes, pos, size);
    if (keeper && used < size && !(extent.isGiven && isFilled(bytes, pos + used, pos + size)))
      keeper.keep(reader, copy(bytes, pos + used, pos + size));
    return used === 0 ? "" : decode(reader, used);
  };

  return whole(extent, read, (writer, value, mark) => {
    const text = asString(value, writer);
    const { offset } = writer;
    if (pad === " " ? text.endsWith(pad) : text.includes(pad)) {
      throw expected(
        "bad-value",
        offset,
        pad === " " ? "text that does not end in a space" : "text with no NUL",
        describe(text),
      );
    }
    encode(writer, text);
    const kept = keeper?.find(writer);
    const used = writer.offset - offset;
    const room = sizeFor(writer, mark, used + (kept?.length ?? 0)) - used;
    if (kept?.length === room && textSize(kept, 0, room) === 0) writer.put(kept);
    else if (room > 0) {
      const at = writer.claim(room - (room % unit.size));
      writer.bytes.fill(filler[0], at, writer.pos);
      if (filler[0] !== filler.at(-1)) for (let i = at + 1; i < writer.pos; i += 2) writer.bytes[i] = filler[1];
    }
  });
}

export function textStep(node: TextSchema, context: Context): Step {
  const { unit, decode, encode } = textCoding(node.encoding);
  const extent = extentOf(node.length, unit, context);
  if (node.pad) return paddedText(node, extent, context);
  return whole(extent, decode, (writer, value) => encode(writer, asString(value, writer)));
}

/** From this size, a target's bytes are not copied until their place is known. */
const WORTH_LENDING = 4096;

export function bytesStep(node: BytesSchema, context: Context): Step {
  const decode = (reader: Reader, size: number): Uint8Array => {
    const { bytes, pos, lends } = reader;
    reader.countBuffer();
    if (context.lazy) return bytes.subarray(pos, pos + size);
    return lends ? new Uint8Array(bytes.buffer, bytes.byteOffset + pos, size) : copy(bytes, pos, pos + size);
  };
  const extent = extentOf(node.length, BYTE, context);
  const verbatim: Step["verbatim"] = (writer, value) => {
    if (!isBytes(value) || value.length < WORTH_LENDING) return undefined;
    extent.close(writer, writer.pos, value.length);
    return value;
  };
  const own = whole(extent, decode, (writer, value) => {
    if (!isBytes(value)) throw expected("bad-value", writer.offset, "a Uint8Array", describe(value));
    writer.put(value);
  });
  return "count" in node.length ? step({ ...own, verbatim }) : own;
}
