/** UTF-8 text that may hold any bytes. A stray byte is half a surrogate pair, as with Python's "surrogateescape". */

import { utf8Text } from "../../../../base/binary.ts";
import { describe, expected } from "../../../../base/error.ts";
import { BYTE } from "../../../language/length.ts";
import type { TextSchema } from "../../../language/text.ts";
import type { Context } from "../../prepare/context.ts";
import type { Step } from "../../prepare/step.ts";
import { textCoding } from "./encodings.ts";
import { extentOf } from "./extent.ts";
import { asString, textStep, whole } from "./text.ts";

const ESCAPE = 0xdc00;
const STRAY = /([\udc80-\udcff])/u;

function decodeLossless(bytes: Uint8Array, start: number, end: number): string {
  const valid = utf8Text(bytes, start, end);
  if (valid !== undefined) return valid;
  const pieces: string[] = [];
  let from = start;
  for (let at = start; at < end; ) {
    const size = characterSize(bytes, at, end);
    if (size === 0) {
      pieces.push(utf8Text(bytes, from, at) as string, String.fromCharCode(ESCAPE + bytes[at]));
      from = at + 1;
    }
    at += size || 1;
  }
  return pieces.join("") + utf8Text(bytes, from, end);
}

/** The size of the character that starts at `at`, or 0 if that is not valid UTF-8. */
function characterSize(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  const size = lead < 0xc2 || lead > 0xf4 ? 0 : Math.clz32(~lead << 24);
  if (size === 0 || at + size > end) return 0;
  let code = lead & (0x7f >> size);
  for (let i = 1; i < size; i++) {
    if (bytes[at + i] >> 6 !== 2) return 0;
    code = (code << 6) | (bytes[at + i] & 0x3f);
  }
  const isShortest = code >= [0x80, 0x800, 0x10000][size - 2];
  return isShortest && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? size : 0;
}

export function anyTextStep(node: TextSchema, context: Context): Step {
  if (!node.lossless) return textStep(node, context);
  if (node.encoding !== "utf-8" || node.pad) context.fail('"lossless" is for UTF-8 text with no pad');
  const { encode } = textCoding("utf-8");
  return whole(
    extentOf(node.length, BYTE, context),
    ({ bytes, pos }, size) => decodeLossless(bytes, pos, pos + size),
    (writer, value) => {
      const [{ pos, offset }, pieces] = [writer, asString(value, writer).split(STRAY)];
      for (const [i, piece] of pieces.entries()) {
        if (i % 2 === 0) encode(writer, piece);
        else writer.put(Uint8Array.of(piece.charCodeAt(0) - ESCAPE));
      }
      if (pieces.length > 1 && decodeLossless(writer.bytes, pos, writer.pos) !== value)
        throw expected("bad-value", offset, "stray bytes that do not spell a character", describe(value));
    },
  );
}
