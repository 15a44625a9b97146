import type { Descriptor } from "./descriptor.ts";
import { always, onlyType, sizeOfType } from "./descriptor.ts";
import type { Schema, Typed } from "./infer.ts";
import { safeRange } from "./integers.ts";
import type { Node } from "./nodes.ts";
import type { Identifier, Rules } from "./reconcile.ts";

/** The plain data that `convert` returns. */
export interface ConvertSchema {
  /** Tells this node from the others. */
  readonly kind: "convert";
  /** The stored form of the value. */
  readonly type: Node;
  /** The name in the codec's `functions`. */
  readonly name: string;
}

/** Describes the `convert` node. */
export const convertDescriptor: Descriptor<ConvertSchema> = {
  grammar: { type: "node", name: "string" },
  children: onlyType,
  fixedSize: sizeOfType,
  use: "number",
  isCertain: always,
  converts: true,
  allocates: true,
  // As a count, its value may be any size. Only the conversion can tell which it takes.
  integer: ({ type }, { integerFormatOf }) => ({
    range: safeRange(false),
    bytes: (value) => integerFormatOf(type)?.bytes(value) ?? new Uint8Array(0),
  }),
  domain: () => undefined,
};

/** Both directions between what is stored and its value. Either refuses by returning undefined. */
export interface Conversion {
  decode(stored: never): unknown;
  /** Without it, the value can only be read. */
  encode?(value: never): unknown;
}

/** What a schema names: conversions, rules, and functions that give a checksum or another integer. */
export type Functions = Readonly<
  Record<string, Conversion | Rules | Identifier | ((value: never) => number | bigint)>
>;

/** Stands for the value of the conversion of that name, until the functions are known. */
export interface Converted<Name extends string> {
  readonly "~converted": Name;
}

/**
 * Passes a value through the conversion that has this name in the codec's `functions`. It does not throw: `codec`
 * checks the finished schema.
 * @example
 * const tenths = { decode: (n: number) => n / 10, encode: (n: number) => Math.round(n * 10) };
 * codec(convert(u8, "tenths"), { functions: { tenths } }).decode(Uint8Array.of(25)); // => 2.5
 */
export function convert<Name extends string>(type: Schema, name: Name): ConvertSchema & Typed<Converted<Name>> {
  return { kind: "convert", type, name };
}
