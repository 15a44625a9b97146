/** The functions that a schema names and its caller supplies. */

import { describe, guardCallback, quote } from "../../../base/error.ts";
import { getOwn } from "../../../base/objects.ts";
import { isBytes } from "../../../base/typed-arrays.ts";
import type { Conversion } from "../../language/convert.ts";
import { crc32 } from "../nodes/crc32.ts";
import type { Context } from "./context.ts";

/** A checksum, or what "call" calls. */
export function integerFunction(name: string, context: Context): (value: unknown) => unknown {
  const found = getOwn(context.job.functions ?? {}, name);
  if (typeof found === "function") return guardCallback(found as (value: unknown) => unknown);
  if (name === "crc32" && found === undefined) return (value) => (isBytes(value) ? crc32(value) : undefined);
  return context.fail(
    `expected a function named ${quote(name)} in the codec's functions, found ${describe(found)}`,
  );
}

export function conversion(name: string, context: Context): Record<keyof Conversion, (value: unknown) => unknown> {
  const found = getOwn(context.job.functions ?? {}, name) as Conversion | undefined;
  if (typeof found?.decode !== "function" || typeof found.encode !== "function") {
    context.fail(
      `expected { decode, encode } named ${quote(name)} in the codec's functions, found ${describe(found)}`,
    );
  }
  return {
    decode: guardCallback((stored) => found.decode(stored as never)),
    encode: guardCallback((value) => found.encode(value as never)),
  };
}
