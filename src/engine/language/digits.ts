import { concat, fromByteString } from "../../base/binary.ts";
import type { Descriptor } from "./descriptor.ts";
import { always, noChildren } from "./descriptor.ts";
import type { Typed } from "./infer.ts";
import { type Length, lengthOf, statedSize, tailOf } from "./length.ts";
import { optionsOf } from "./shape.ts";

/** The plain data that `digits` returns. */
export interface DigitsSchema {
  /** Tells this node from the others. */
  readonly kind: "digits";
  /** How its end is found. */
  readonly length: Length;
  /** The base. Default: 10. */
  readonly radix?: number;
  /** What fills a field before the first digit. Default: "zeros". */
  readonly fill?: "zeros" | "spaces";
  /** The spaces or NULs that are written after the digits. */
  readonly end?: string;
}

/** Describes the `digits` node. */
export const digitsDescriptor: Descriptor<DigitsSchema> = {
  grammar: { length: "length", "radix?": "size", "fill?": { values: ["zeros", "spaces"] }, "end?": "string" },
  children: noChildren,
  fixedSize: ({ length }) => statedSize(length, 1),
  use: "number",
  isCertain: always,
  integer: (node) => ({
    range: digitsRange(node),
    bytes: (value) => concat([fromByteString(digitsText(node, Number(value))), tailOf(node.length)]),
  }),
};

/**
 * A number that is written as text, in a field of fixed width or up to a terminator. It does not throw: `codec`
 * checks the finished schema.
 * @example
 * codec(digits(2, { radix: 8 })).decode(Uint8Array.of(0x31, 0x31)); // => 9
 */
export function digits(
  length: number | Extract<Length, { terminator: unknown }>,
  options?: Omit<DigitsSchema, "kind" | "length">,
): DigitsSchema & Typed<number> {
  return { kind: "digits", length: lengthOf(length), ...optionsOf(options) };
}

export function digitsRange({ length, radix = 10 }: DigitsSchema): [number, number] {
  const width = "count" in length ? Number(length.count) : Number.POSITIVE_INFINITY;
  return [0, Math.min(radix ** width - 1, Number.MAX_SAFE_INTEGER)];
}

/** The usual spelling of a number, without the terminator. Digits that need the room take that of `end`. */
export function digitsText({ length, radix = 10, fill, end = "" }: DigitsSchema, value: number): string {
  const width = "count" in length ? Number(length.count) - end.length : 0;
  const text = value.toString(radix);
  const whole = (fill === "spaces" ? text.padEnd(width) : text.padStart(width, "0")) + end;
  return "count" in length ? whole.slice(0, Number(length.count)) : whole;
}
