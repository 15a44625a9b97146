import { toByteString, utf8Text } from "../../../../base/binary.ts";
import { expected, type Fault } from "../../../../base/error.ts";
import type { Reader } from "../../../io/reader.ts";
import type { Writer } from "../../../io/writer.ts";
import { BYTE, type Unit } from "../../../language/length.ts";
import type { Encoding } from "../../../language/text.ts";

interface TextCoding {
  unit: Unit;
  /** Decodes the `size` bytes at the reader's position. */
  decode(reader: Reader, size: number): string;
  encode(writer: Writer, text: string): void;
}

export function badCharacter(offset: number, wanted: string, text: string, index: number): Fault {
  const code = (text.codePointAt(index) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return expected("bad-value", offset, wanted, `U+${code} at index ${index}`);
}

function narrow(max: number): TextCoding {
  const wanted = `characters up to 0x${max.toString(16).toUpperCase()}`;
  return {
    unit: BYTE,
    decode({ bytes, pos, base }, size) {
      for (let at = pos; max < 0xff && at < pos + size; at++) {
        if (bytes[at] > max)
          throw expected("bad-value", base + at, "ASCII", `the byte 0x${bytes[at].toString(16)}`);
      }
      return toByteString(bytes, pos, pos + size);
    },
    encode(writer, text) {
      const at = writer.claim(text.length);
      for (let i = 0; i < text.length; i++) {
        const code = text.charCodeAt(i);
        if (code > max) throw badCharacter(writer.base + at + i, wanted, text, i);
        writer.bytes[at + i] = code;
      }
    },
  };
}

function utf8(): TextCoding {
  const encoder = new TextEncoder();
  return {
    unit: BYTE,
    decode({ bytes, pos, offset }, size) {
      let ascii = 0;
      while (ascii < size && bytes[pos + ascii] < 0x80) ascii++;
      if (ascii === size) return toByteString(bytes, pos, pos + size);
      const text = utf8Text(bytes, pos, pos + size);
      if (text === undefined) throw expected("bad-value", offset, "UTF-8", "bytes that are not valid UTF-8");
      return text;
    },
    encode(writer, text) {
      // TextEncoder would quietly turn half a surrogate pair into U+FFFD.
      const lone = text.search(/\p{Surrogate}/u);
      if (lone >= 0) throw badCharacter(writer.offset, "whole characters", text, lone);
      // Three bytes for each code unit are always enough, and no array need be made.
      if (3 * text.length > writer.room - writer.pos) writer.put(encoder.encode(text));
      else writer.pos += encoder.encodeInto(text, writer.bytes.subarray(writer.pos)).written;
    },
  };
}

const UNITS_AT_ONCE = 4096;

function utf16(little: boolean): TextCoding {
  return {
    unit: { size: 2, little },
    decode({ view, pos, offset }, size) {
      if (size % 2 !== 0) throw expected("bad-length", offset, "an even number of bytes of UTF-16", size);
      let text = "";
      // In pieces, since a string that grows by one character at a time takes 32 bytes for each.
      for (let from = 0; from < size; from += 2 * UNITS_AT_ONCE) {
        const units = new Array<number>(Math.min(UNITS_AT_ONCE, (size - from) / 2));
        for (let i = 0; i < units.length; i++) units[i] = view.getUint16(pos + from + 2 * i, little);
        text += String.fromCharCode(...units);
      }
      return text;
    },
    encode(writer, text) {
      const at = writer.claim(2 * text.length);
      for (let i = 0; i < text.length; i++) writer.view.setUint16(at + 2 * i, text.charCodeAt(i), little);
    },
  };
}

const CODINGS: Record<Encoding, () => TextCoding> = {
  bytes: () => narrow(0xff),
  ascii: () => narrow(0x7f),
  "utf-8": utf8,
  "utf-16le": () => utf16(true),
  "utf-16be": () => utf16(false),
};

export const textCoding = (encoding: Encoding): TextCoding => CODINGS[encoding]();
