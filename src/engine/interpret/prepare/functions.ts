/** The functions that a schema names and its caller supplies. */

import { describe, Fault, guardCallback, quote } from "../../../base/error.ts";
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

interface Directions {
  decode(stored: unknown): unknown;
  /** `offset` is for the error, if the conversion has no `encode`. */
  encode(value: unknown, offset?: number): unknown;
}

export function conversion(name: string, context: Context, mustEncode = false): Directions {
  const found = getOwn(context.job.functions ?? {}, name) as Conversion | undefined;
  if (
    typeof found?.decode !== "function" ||
    (typeof found.encode !== "function" && (mustEncode || found.encode !== undefined))
  ) {
    context.fail(
      `expected { decode, encode } named ${quote(name)} in the codec's functions, found ${describe(found)}`,
    );
  }
  const encode = guardCallback((value) => found.encode?.(value as never));
  return {
    decode: guardCallback((stored) => found.decode(stored as never)),
    encode(value, offset = 0) {
      if (found.encode) return encode(value);
      throw new Fault(
        "unsupported",
        offset,
        `${quote(name)} has no encode function, so this value can only be read`,
      );
    },
  };
}
