/** What generated code calls. */

import { matches, SMALL, toByteString } from "../../base/binary.ts";
import { type Fields, once } from "../../base/objects.ts";
import type { Writer } from "../io/writer.ts";

/** Thrown to give up from inside an expression, or from inside a step that generated code called. */
export const GIVE_UP = Symbol("give up");

/** Generated code counts only in safe integers. */
export function safe(value: number): number {
  if (Number.isSafeInteger(value)) return value;
  throw GIVE_UP;
}

export function numeric(value: unknown): number {
  return safe(
    typeof value === "number"
      ? value
      : typeof value === "boolean" || typeof value === "bigint"
        ? Number(value)
        : Number.NaN,
  );
}

/** For an input with no DataView: one of our own, holding the number's bytes. */
export const scratch = once(() => new DataView(new ArrayBuffer(8)));

export function borrowed(bytes: Uint8Array, at: number, size: number): DataView {
  const view = scratch();
  for (let i = 0; i < size; i++) view.setUint8(i, bytes[at + i]);
  return view;
}

export function copyScratch(bytes: Uint8Array, at: number, size: number): void {
  const view = scratch();
  for (let i = 0; i < size; i++) bytes[at + i] = view.getUint8(i);
}

/** The first place from `from` that holds the terminator; -1 if none does. */
export function terminatorAt(bytes: Uint8Array, from: number, end: number, terminator: Uint8Array): number {
  const [first, last] = [terminator[0], end - terminator.length];
  for (let at = from; at <= last; at++) if (bytes[at] === first && matches(bytes, at, terminator)) return at;
  return -1;
}

export function varintSize(value: number, signed: boolean): number {
  let size = 1;
  for (let rest = signed ? 2 * (value < 0 ? -1 - value : value) : value; rest >= 128; rest /= 128) size++;
  return size;
}

export function putVarint(bytes: Uint8Array, at: number, value: number, size: number): void {
  let rest = value;
  for (let i = 0; i < size - 1; i++, rest = Math.floor(rest / 128)) bytes[at + i] = (rest & 0x7f) | 0x80;
  bytes[at + size - 1] = rest & 0x7f;
}

export function asciiText(bytes: Uint8Array, start: number, end: number): string | undefined {
  for (let at = start; at < end; at++) if (bytes[at] > 0x7f) return undefined;
  return toByteString(bytes, start, end);
}

/** The size of a text in UTF-8; -1 if it has half a surrogate pair. */
export function utf8Size(text: string): number {
  let size = text.length;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 0x80) continue;
    size += code < 0x800 ? 1 : 2;
    if ((code & 0xf800) === 0xd800 && (code >= 0xdc00 || (text.charCodeAt(++i) & 0xfc00) !== 0xdc00)) return -1;
  }
  return size;
}

/** From this length, the runtime's encoder makes up for the cost of calling it. */
export const LONG_TEXT = 64;
const encoder = once(() => new TextEncoder());

/** Writes text that is long or not all ASCII at `at`, and returns where it ends. */
export function putUtf8(writer: Writer, at: number, text: string): number {
  if (text.length >= LONG_TEXT) {
    const { read, written } = encoder().encodeInto(text, writer.bytes.subarray(at, writer.room));
    if (read === text.length && (written === read || !/\p{Surrogate}/u.test(text))) return at + written;
  }
  const size = utf8Size(text);
  if (size < 0) throw GIVE_UP;
  writer.pos = at;
  writer.claim(size);
  const { bytes } = writer;
  for (let i = 0, to = at; i < text.length; i++) {
    const code = text.codePointAt(i) as number;
    const more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes[to++] = more === 0 ? code : (0xff80 >> more) | (code >> (6 * more));
    for (let shift = 6 * (more - 1); shift >= 0; shift -= 6) bytes[to++] = 0x80 | ((code >> shift) & 0x3f);
    if (more === 3) i++;
  }
  return at + size;
}

type ShortText = (bytes: Uint8Array, at: number, size: number, most: number) => string | undefined;

/** Makes a text of up to `SMALL` bytes in one call, with an argument for each. Undefined if one is above `most`. */
export const shortText = once((): ShortText => {
  const cases = Array.from({ length: SMALL + 1 }, (_, size) => {
    const codes = Array.from({ length: size }, (_, i) => `b[p + ${i}]`);
    return `case ${size}: return String.fromCharCode(${codes.join(", ")});`;
  });
  const check = "for (let i = 0; i < size; i++) if (b[p + i] > most) return;";
  return new Function("b", "p", "size", "most", `${check} switch (size) { ${cases.join("\n")} }`) as ShortText;
});

/** Runs generated text, which sees `constants` by their names. */
export function compiled<T>(text: string, constants: Fields): T {
  return new Function(
    "constants",
    `"use strict"; const { ${Object.keys(constants).join(", ")} } = constants;\n${text}`,
  )(constants);
}

/** A content security policy or a runtime flag may ban it. */
export function mayGenerate(): boolean {
  try {
    return compiled("return true;", {});
  } catch {
    return false;
  }
}
