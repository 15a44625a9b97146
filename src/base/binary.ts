import { CodecError, describe } from "./error.ts";

/** Binary input. A Node Buffer is a Uint8Array. */
export type Bytes = Uint8Array | ArrayBuffer;

/**
 * Bytes with a buffer of their own. It is written this way for the sake of TypeScript before 5.7, whose arrays take
 * no parameter.
 */
export type OwnBytes = ReturnType<Uint8Array["slice"]>;

export function isBinary(value: unknown): value is Bytes {
  // Not instanceof: a buffer may come from another realm.
  return ArrayBuffer.isView(value) || /ArrayBuffer]$/.test(Object.prototype.toString.call(value));
}

export function toBytes(input: Bytes): Uint8Array {
  if (input instanceof Uint8Array) return input;
  const other: unknown = input;
  if (ArrayBuffer.isView(other)) return new Uint8Array(other.buffer, other.byteOffset, other.byteLength);
  if (isBinary(other)) return new Uint8Array(input);
  throw new CodecError("bad-argument", `expected a Uint8Array or an ArrayBuffer, found ${describe(other)}`);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Up to this many bytes, a loop costs less than a call into the runtime. */
export const SMALL = 32;

/** `Buffer.prototype.slice` shares memory, so it will not do. */
export function copy(bytes: Uint8Array, start = 0, end = bytes.length): OwnBytes {
  const size = Math.min(end, bytes.length) - start;
  if (size > SMALL) return new Uint8Array(bytes.subarray(start, end));
  const own = new Uint8Array(Math.max(0, size));
  for (let i = 0; i < size; i++) own[i] = bytes[start + i];
  return own;
}

export function concat(parts: readonly Uint8Array[]): OwnBytes {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function matches(bytes: Uint8Array, at: number, pattern: Uint8Array, length = pattern.length): boolean {
  for (let i = 0; i < length; i++) if (bytes[at + i] !== pattern[i]) return false;
  return true;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && matches(a, 0, b);
}

export function hex(bytes: Uint8Array, separator = " "): string {
  if (separator === "" && native?.hexSlice) return native.hexSlice.call(bytes, 0, bytes.length);
  const pieces: string[] = [];
  // A piece at a time, since a string for each byte of a large field would not fit in memory.
  for (let at = 0; at < bytes.length; at += 4096) {
    pieces.push(
      Array.from(bytes.subarray(at, at + 4096), (byte) => byte.toString(16).padStart(2, "0")).join(separator),
    );
  }
  return pieces.join(separator);
}

/** For messages: the first bytes in hex, and how many there are if those are not all. */
export function briefHex(bytes: Uint8Array): string {
  return bytes.length <= 16 ? hex(bytes) : `${hex(bytes.subarray(0, 8))} ... (${bytes.length} bytes)`;
}

type Slicer = (this: Uint8Array, start: number, end: number) => string;
type Slicers = Partial<Record<"latin1Slice" | "utf8Slice" | "hexSlice", Slicer>>;
/** Node's ways from bytes to text, which are several times quicker than the standard ones. */
const native = (globalThis as { Buffer?: { prototype: Slicers } }).Buffer?.prototype;
const nativeSlice = native?.latin1Slice;
const nativeUtf8 = native?.utf8Slice;

let strictUtf8: { decode(bytes: Uint8Array): string } | undefined;

/** Undefined if the bytes are not UTF-8. */
export function utf8Text(bytes: Uint8Array, start: number, end: number): string | undefined {
  const lenient = nativeUtf8?.call(bytes, start, end);
  if (lenient !== undefined && !lenient.includes("\ufffd")) return lenient;
  strictUtf8 ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    // A copy, since browsers decode from no shared or resizable buffer.
    return strictUtf8.decode(copy(bytes, start, end));
  } catch {
    return undefined;
  }
}

/** One character per byte. `TextDecoder("latin1")` is windows-1252 and would change 0x80 to 0x9F. */
export function toByteString(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (nativeSlice) return nativeSlice.call(bytes, start, end);
  let text = "";
  for (let at = start; at < end; at += 4096) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, Math.min(end, at + 4096)));
  }
  return text;
}

/** The caller has checked that no character is above 0xFF. */
export function fromByteString(text: string): OwnBytes {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
