import type { Expression } from "./expression.ts";
import type { Typed } from "./infer.ts";
import { BYTE, type Length, lengthOf, type Unit } from "./length.ts";
import type { Grammar } from "./shape.ts";

export type Encoding = "bytes" | "ascii" | "utf-8" | "utf-16le" | "utf-16be";

export interface BytesSchema {
  readonly kind: "bytes";
  readonly length: Length;
}

export interface TextSchema {
  readonly kind: "text";
  readonly encoding: Encoding;
  readonly length: Length;
}

export const TEXT_GRAMMAR = {
  bytes: { length: "length" },
  text: { encoding: { values: ["bytes", "ascii", "utf-8", "utf-16le", "utf-16be"] }, length: "length" },
} satisfies Grammar;

export function bytes(length: Length | Expression): BytesSchema & Typed<Uint8Array> {
  return { kind: "bytes", length: lengthOf(length) };
}

/** The encoding "bytes" gives one character for each byte. */
export function text(encoding: Encoding, length: Length | Expression): TextSchema & Typed<string> {
  return { kind: "text", encoding, length: lengthOf(length) };
}

export function unitOf(encoding: Encoding): Unit {
  return encoding.startsWith("utf-16") ? { size: 2, little: encoding === "utf-16le" } : BYTE;
}
