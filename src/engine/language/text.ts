import type { Descriptor } from "./descriptor.ts";
import { noChildren } from "./descriptor.ts";
import type { Expression } from "./expression.ts";
import type { Typed } from "./infer.ts";
import { BYTE, type Length, lengthOf, statedSize, type Unit } from "./length.ts";
import { optionsOf } from "./shape.ts";

export type Encoding = "bytes" | "ascii" | "utf-8" | "utf-16le" | "utf-16be";

export interface BytesSchema {
  readonly kind: "bytes";
  readonly length: Length;
}

export interface TextSchema {
  readonly kind: "text";
  readonly encoding: Encoding;
  readonly pad?: "\0" | " ";
  readonly length: Length;
}

/** Describes the `bytes` node. */
export const bytesDescriptor: Descriptor<BytesSchema> = {
  grammar: { length: "length" },
  children: noChildren,
  fixedSize: ({ length }) => statedSize(length, 1),
  use: "any",
  allocates: true,
};

/** Describes the `text` node. */
export const textDescriptor: Descriptor<TextSchema> = {
  grammar: {
    encoding: { values: ["bytes", "ascii", "utf-8", "utf-16le", "utf-16be"] },
    length: "length",
    "pad?": { values: ["\0", " "] },
  },
  children: noChildren,
  fixedSize: ({ length, encoding }) => statedSize(length, unitOf(encoding).size),
  use: "test",
  allocates: true,
  domain: () => ({ named: [], isText: true }),
};

export function bytes(length: Length | Expression): BytesSchema & Typed<Uint8Array> {
  return { kind: "bytes", length: lengthOf(length) };
}

/** The encoding "bytes" gives one character for each byte. With `pad`, the text may be shorter than its field. */
export function text(
  encoding: Encoding,
  length: Length | Expression,
  options?: Pick<TextSchema, "pad">,
): TextSchema & Typed<string> {
  return { kind: "text", encoding, length: lengthOf(length), ...optionsOf(options) };
}

export function unitOf(encoding: Encoding): Unit {
  return encoding.startsWith("utf-16") ? { size: 2, little: encoding === "utf-16le" } : BYTE;
}
