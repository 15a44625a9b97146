/** JSON for any value that a schema gives. What JSON lacks is written as an object with one "$" key. */

import { hex } from "./binary.ts";
import { CodecError, describe } from "./error.ts";
import { type Fields, getOwn, isFields } from "./objects.ts";
import {
  isBytes,
  TYPED_ARRAYS,
  type TypedArray,
  type TypedArrayClass,
  typedArrayName,
  typedFrom,
} from "./typed-arrays.ts";

const renamed = (fields: Fields, rename: (key: string) => string, convert: (value: unknown) => unknown): Fields =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [rename(key), convert(value)]));

/** Returns data that `JSON.stringify` keeps whole. A field's own leading "$" is doubled. */
export function toJson(value: unknown): unknown {
  if (value === undefined) return { $absent: true };
  if (isBytes(value)) return { $bytes: hex(value, "") };
  const typed = typedArrayName(value);
  if (typed && Object.hasOwn(TYPED_ARRAYS, typed))
    return { [`$${typed}`]: Array.from(value as TypedArray, toJson) };
  if (typeof value === "bigint") return { $bigint: String(value) };
  if (Object.is(value, -0)) return { $float: "-0" };
  if (typeof value === "number" && !Number.isFinite(value)) return { $float: String(value) };
  if (Array.isArray(value)) return value.map(toJson);
  return isFields(value) ? renamed(value, (key) => (key.startsWith("$") ? `$${key}` : key), toJson) : value;
}

const FORMS = new Map<string, [wanted: string, RegExp, (text: string) => unknown]>([
  ["$absent", ["true", /^true$/, () => undefined]],
  ["$bigint", ["decimal digits", /^-?\d+$/, BigInt]],
  ["$float", ["NaN, Infinity, -Infinity or -0", /^(NaN|-?Infinity|-0)$/, Number]],
  [
    "$bytes",
    [
      "pairs of hex digits",
      /^[\da-f]*$/i,
      (text) =>
        Uint8Array.from({ length: text.length / 2 }, (_, i) => Number.parseInt(text.slice(2 * i, 2 * i + 2), 16)),
    ],
  ],
]);

function typedFromJson(Class: TypedArrayClass, json: unknown): TypedArray {
  const items = Array.isArray(json) ? json.map(fromJson) : undefined;
  const type = Class.name.startsWith("Big") ? "bigint" : "number";
  const list = items?.every((item) => typeof item === type) ? typedFrom(Class, items) : undefined;
  if (list && (Class.name.startsWith("Float") || items?.every((item, i) => item === list[i]))) return list;
  throw new CodecError("bad-value", "expected a list of numbers that it can hold", {
    path: `$${Class.name}`,
  });
}

/** The inverse of `toJson`. */
export function fromJson(json: unknown): unknown {
  if (Array.isArray(json)) return json.map(fromJson);
  if (!isFields(json)) return json;
  const [only, ...others] = Object.keys(json);
  const Class =
    others.length === 0 && only?.startsWith("$") ? getOwn<TypedArrayClass>(TYPED_ARRAYS, only.slice(1)) : undefined;
  if (Class) return typedFromJson(Class, json[only]);
  const form = others.length === 0 ? FORMS.get(only) : undefined;
  if (!form) return renamed(json, (key) => (key.startsWith("$$") ? key.slice(1) : key), fromJson);
  const [wanted, pattern, convert] = form;
  const text = json[only] === true ? "true" : json[only];
  if (typeof text === "string" && pattern.test(text) && (only !== "$bytes" || text.length % 2 === 0)) {
    return convert(text);
  }
  throw new CodecError("bad-value", `expected ${wanted}, found ${describe(json[only])}`, { path: only });
}
