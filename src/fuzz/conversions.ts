/** Values for the nodes whose values come from the codec's functions. */

import { concat, fromByteString } from "../base/binary.ts";
import { isFields } from "../base/objects.ts";
import { isBytes } from "../base/typed-arrays.ts";
import type { Conversion, ConvertSchema, Functions } from "../engine/language/convert.ts";
import type { CustomSchema } from "../engine/language/custom.ts";
import type { Builder, Site } from "./builder.ts";
import { textValue } from "./leaves.ts";
import { DEAD_END, decided } from "./variables.ts";

/** A function may refuse by throwing, and these arguments are only guesses. */
function tried(conversion: Conversion, direction: keyof Conversion, argument: unknown): unknown {
  try {
    return conversion[direction]?.(argument as never);
  } catch {
    return undefined;
  }
}

export function makeConverted({ type, name }: ConvertSchema, site: Site, builder: Builder): unknown {
  const stored = decided(builder.value(type, { ...site, offers: new Map(), name: undefined }), builder.choices);
  const conversion = builder.survey.functions[name] as Conversion;
  const value = tried(conversion, "decode", stored);
  if (value === undefined && tried(conversion, "encode", stored) === undefined) throw DEAD_END;
  if (value !== undefined) builder.origins.set(value, stored);
  return value === undefined ? stored : value;
}

/** No node says what its bytes are, so it tries random bytes on `decode`, and values of the usual types on `encode`. */
export function makeCustom(
  { name }: CustomSchema,
  _site: Site,
  { survey, choices, space, origins }: Builder,
): unknown {
  const conversion = survey.functions[name] as Conversion;
  const text = textValue(choices, choices.index(2) === 0 ? "ascii" : "bytes", choices.index(24), []);
  const [bytes, number] = [fromByteString(text), choices.integer(0, 0xffff)];
  const encoded = [bytes, text, number, [...bytes], BigInt(number)].map((guess) =>
    tried(conversion, "encode", guess),
  );
  // Most data that ends itself can end with one of these.
  const ended = [0, 0x0a, 0xff].map((last) => concat([bytes, new Uint8Array(8).fill(last)]));
  for (const candidate of [...encoded.filter(isBytes), ...ended]) {
    const found = tried(conversion, "decode", candidate);
    if (!isFields(found) || typeof found.size !== "number" || found.size > candidate.length) continue;
    origins.set(found.value, candidate.subarray(0, found.size));
    space.pos += found.size;
    return found.value;
  }
  throw DEAD_END;
}

/** The functions, with an `encode` for each conversion that has none. It gives back what the value was made from. */
export function withEncoders(functions: Functions, origins: ReadonlyMap<unknown, unknown>): Functions {
  const completed = (each: Functions[string]): Functions[string] =>
    "decode" in each && !each.encode
      ? {
          decode: (stored: never) => (each as Conversion).decode(stored),
          encode: (value: unknown) => origins.get(value),
        }
      : each;
  return Object.fromEntries(Object.entries(functions).map(([name, each]) => [name, completed(each)]));
}
