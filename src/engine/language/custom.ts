import type { Converted } from "./convert.ts";
import type { Descriptor } from "./descriptor.ts";
import { noChildren, sizeVaries } from "./descriptor.ts";
import type { Typed } from "./infer.ts";

/** The plain data that `custom` returns. */
export interface CustomSchema {
  /** Tells this node from the others. */
  readonly kind: "custom";
  /** The name in the codec's `functions`. */
  readonly name: string;
}

/** Describes the `custom` node. Only reading back shows whether its function ends where its bytes do. */
export const customDescriptor: Descriptor<CustomSchema> = {
  grammar: { name: "string" },
  children: noChildren,
  fixedSize: sizeVaries,
  use: "number",
  converts: true,
  allocates: true,
};

/** Stands for the value that the function of that name finds, until the functions are known. */
export interface Found<Name extends string> extends Converted<Name> {
  readonly "~found": true;
}

/**
 * Data that ends itself, such as a deflate stream. The function `decode` of this name is shown the bytes from here
 * on, and returns `{ value, size }`, "more" or undefined. It does not throw: `codec` checks the finished schema.
 * @example
 * const run = { decode: (bytes: Uint8Array) => (bytes.includes(0) ? { value: bytes.indexOf(0), size: bytes.indexOf(0) + 1 } : "more") };
 * codec(custom("run"), { functions: { run } }).decode(Uint8Array.of(7, 7, 0)); // => 2
 */
export function custom<Name extends string>(name: Name): CustomSchema & Typed<Found<Name>> {
  return { kind: "custom", name };
}
