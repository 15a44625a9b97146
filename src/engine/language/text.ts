import type { Descriptor } from "./descriptor.ts";
import { always, noChildren } from "./descriptor.ts";
import type { Expression } from "./expression.ts";
import type { Typed } from "./infer.ts";
import type { Unsized } from "./lazy.ts";
import { BYTE, type Length, lengthOf, statedSize, type Unit } from "./length.ts";
import { optionsOf } from "./shape.ts";

/** How text is stored. "bytes" has one character for each byte. */
export type Encoding = "bytes" | "ascii" | "utf-8" | "utf-16le" | "utf-16be";

const UNITS: Record<Encoding, Unit> = {
  bytes: BYTE,
  ascii: BYTE,
  "utf-8": BYTE,
  "utf-16le": { size: 2, little: true },
  "utf-16be": { size: 2, little: false },
};

/** The plain data that `bytes` returns. */
export interface BytesSchema {
  /** Tells this node from the others. */
  readonly kind: "bytes";
  /** How its end is found. */
  readonly length: Length;
}

/** The plain data that `text` returns. */
export interface TextSchema {
  /** Tells this node from the others. */
  readonly kind: "text";
  /** How characters become bytes. */
  readonly encoding: Encoding;
  /** The character that fills the rest of the field. */
  readonly pad?: "\0" | " ";
  /** For UTF-8: a byte that is not valid reads as the character U+DC00 plus its value, and is written back. */
  readonly lossless?: boolean;
  /** How its end is found. */
  readonly length: Length;
}

/** Describes the `bytes` node. */
export const bytesDescriptor: Descriptor<BytesSchema> = {
  grammar: { length: "length" },
  children: noChildren,
  fixedSize: ({ length }) => statedSize(length, 1),
  use: "any",
  isCertain: always,
  allocates: true,
};

/** Describes the `text` node. */
export const textDescriptor: Descriptor<TextSchema> = {
  grammar: {
    encoding: { values: Object.keys(UNITS) },
    length: "length",
    "pad?": { values: ["\0", " "] },
    "lossless?": "boolean",
  },
  children: noChildren,
  fixedSize: ({ length, encoding }) => statedSize(length, unitOf(encoding).size),
  use: "test",
  isCertain: always,
  allocates: true,
  domain: () => ({ named: [], isText: true }),
};

/**
 * Raw bytes up to the end of the region or the input, as a Uint8Array. It does not throw: `codec` checks the finished schema.
 * @example
 * codec(bytes({ rest: true })).decode(Uint8Array.of(7)); // => Uint8Array.of(7)
 */
export function bytes(length: Extract<Length, { rest: true }>): BytesSchema & Typed<Uint8Array> & Unsized;
/**
 * Raw bytes, as a Uint8Array. It does not throw: `codec` checks the finished schema.
 * @example
 * codec(bytes({ prefix: u8 })).decode(Uint8Array.of(1, 7)); // => Uint8Array.of(7)
 */
export function bytes(length: Length | Expression): BytesSchema & Typed<Uint8Array>;
export function bytes(length: Length | Expression): BytesSchema {
  return { kind: "bytes", length: lengthOf(length) };
}

/**
 * A string. The encoding "bytes" gives one character for each byte. With `pad`, the text may be shorter than its
 * field. It does not throw: `codec` checks the finished schema.
 * @example
 * codec(text("ascii", 2, { pad: " " })).encode("A"); // => Uint8Array.of(65, 32)
 */
export function text(
  encoding: Encoding,
  length: Length | Expression,
  options?: Pick<TextSchema, "pad" | "lossless">,
): TextSchema & Typed<string> {
  return { kind: "text", encoding, length: lengthOf(length), ...optionsOf(options) };
}

export const unitOf = (encoding: Encoding): Unit => UNITS[encoding];
