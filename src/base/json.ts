/** JSON for any value that a schema gives. What JSON lacks is written as an object with one "$" key. */

import { hex } from "./binary.ts";
import { CodecError, describe, formatPath, joinPaths, type Key, publish } from "./error.ts";
import { type Fields, getOwn, isFields } from "./objects.ts";
import {
  isBytes,
  TYPED_ARRAYS,
  type TypedArray,
  type TypedArrayClass,
  typedArrayName,
  typedFrom,
} from "./typed-arrays.ts";

const renamed = (
  fields: Fields,
  rename: (key: string) => string,
  convert: (value: unknown, key: string) => unknown,
): Fields => Object.fromEntries(Object.entries(fields).map(([key, value]) => [rename(key), convert(value, key)]));

export const jsonKey = (key: string): string => (key.startsWith("$") ? `$${key}` : key);

/** Nesting that is too deep for the stack becomes a "limit" error. */
function guarded(work: () => unknown): unknown {
  try {
    return work();
  } catch (error) {
    throw publish(error);
  }
}

function jsonOf(value: unknown): unknown {
  if (value === undefined) return { $absent: true };
  if (isBytes(value)) return { $bytes: hex(value, "") };
  const typed = typedArrayName(value);
  if (typed && Object.hasOwn(TYPED_ARRAYS, typed))
    return { [`$${typed}`]: Array.from(value as TypedArray, jsonOf) };
  if (typeof value === "bigint") return { $bigint: String(value) };
  if (Object.is(value, -0)) return { $float: "-0" };
  if (typeof value === "number" && !Number.isFinite(value)) return { $float: String(value) };
  if (Array.isArray(value)) return Array.from(value, jsonOf);
  if (typeof value === "function" || typeof value === "symbol")
    throw new CodecError("unsupported", `a ${typeof value} has no JSON form`);
  if (!isFields(value)) return value;
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  if (tag === "Date") return { $date: jsonOf(Number(value)) };
  // A conversion may give anything, and a Map, a URL or another built-in object would come out empty.
  if (tag !== "Object")
    throw new CodecError("unsupported", `${/^[AEIO]/.test(tag) ? "an" : "a"} ${tag} has no JSON form`);
  return renamed(value, jsonKey, jsonOf);
}

/**
 * Turns a decoded value into data that `JSON.stringify` keeps whole. A field's own leading "$" is doubled. It does
 * not throw on any value that a shipped node decodes.
 * @example
 * toJson({ id: 1n }); // => { id: { $bigint: "1" } }
 */
export function toJson(value: unknown): unknown {
  return guarded(() => jsonOf(value));
}

function bytesOf(text: string): Uint8Array | undefined {
  if (text.length % 2 !== 0 || /[^\da-f]/i.test(text)) return undefined;
  const digit = (at: number): number => (text.charCodeAt(at) & 0xf) + 9 * (text.charCodeAt(at) >> 6);
  const bytes = new Uint8Array(text.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = 16 * digit(2 * i) + digit(2 * i + 1);
  return bytes;
}

function typedOf(Class: TypedArrayClass, json: unknown): TypedArray | undefined {
  const items = Array.isArray(json) ? json.map(valueOfJson) : undefined;
  const type = Class.name.startsWith("Big") ? "bigint" : "number";
  const list = items?.every((item) => typeof item === type) ? typedFrom(Class, items) : undefined;
  return list && (Class.name.startsWith("Float") || items?.every((item, i) => item === list[i])) ? list : undefined;
}

type Form = [wanted: string, read: (json: unknown) => unknown];

const ofText = (pattern: RegExp, read: (text: string) => unknown) => (json: unknown) =>
  typeof json === "string" && pattern.test(json) ? read(json) : undefined;

/** Each gives undefined for what it does not take. */
const FORMS: Readonly<Record<string, Form>> = {
  $bigint: ["decimal digits", ofText(/^-?\d+$/, BigInt)],
  $float: ["NaN, Infinity, -Infinity or -0", ofText(/^(NaN|-?Infinity|-0)$/, Number)],
  $bytes: ["pairs of hex digits", ofText(/^/, bytesOf)],
  $date: [
    "milliseconds",
    (json) => (typeof valueOfJson(json) === "number" ? new Date(valueOfJson(json) as number) : undefined),
  ],
  $absent: ["true", () => undefined],
};

function formOf(key: string): Form | undefined {
  const Class = key[0] === "$" ? getOwn<TypedArrayClass>(TYPED_ARRAYS, key.slice(1)) : undefined;
  return Class
    ? ["a list of numbers that this typed array can hold", (json) => typedOf(Class, json)]
    : getOwn(FORMS, key);
}

function inside(json: unknown, key: Key): unknown {
  try {
    return valueOfJson(json);
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    throw new CodecError(error.code, error.reason, {
      path: joinPaths(formatPath([key]), error.path),
    });
  }
}

function valueOfJson(json: unknown): unknown {
  if (Array.isArray(json)) return json.map(inside);
  if (!isFields(json)) return json;
  const keys = Object.keys(json);
  const form = keys.length === 1 ? formOf(keys[0]) : undefined;
  if (!form) return renamed(json, (key) => (key.startsWith("$$") ? key.slice(1) : key), inside);
  const [[key], [wanted, read]] = [keys, form];
  const value = read(json[key]);
  if (value !== undefined || (key === "$absent" && String(json[key]) === "true")) return value;
  throw new CodecError("bad-value", `expected ${wanted}, found ${describe(json[key])}`, { path: key });
}

/**
 * Turns the result of `toJson` back into the value.
 * @throws CodecError if a tagged value such as `$bytes` is malformed.
 * @example
 * fromJson({ $bytes: "07" }); // => Uint8Array.of(7)
 */
export function fromJson(json: unknown): unknown {
  return guarded(() => valueOfJson(json));
}
