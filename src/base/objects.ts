/** Keys come from schemas and from input, so `__proto__` and `constructor` must be keys like any other. */

import { sameBytes } from "./binary.ts";
import { isBytes } from "./typed-arrays.ts";

export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** An object as a literal or the decoder makes it, and not an instance of a class. */
export function isPlainFields(value: unknown): value is Fields {
  return isFields(value) && Object.getPrototypeOf(value) === Object.prototype;
}

export function getOwn<T>(object: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

export function setOwn<T, V extends T>(object: Record<string, T>, key: string, value: V): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Puts off making something until it is needed, which keeps start-up short. */
export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

function isPlain(object: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(object);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Whether two decoded values are equal. An absent field equals an undefined one. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return Object.is(a, b);
  if (isBytes(a) && isBytes(b)) return sameBytes(a, b);
  const tag = Object.prototype.toString.call(a);
  if (tag !== Object.prototype.toString.call(b)) return false;
  if (tag === "[object Date]") return Object.is(Number(a), Number(b));
  if (Symbol.iterator in a && Symbol.iterator in b) {
    const [left, right] = [a, b].map((each) => [...(each as Iterable<unknown>)]);
    return left.length === right.length && left.every((item, i) => sameValue(item, right[i]));
  }
  // What another class holds cannot be seen from here.
  if (!isPlain(a) || !isPlain(b)) return a === b;
  for (const key in a) if (!sameValue((a as Fields)[key], getOwn(b as Fields, key))) return false;
  for (const key in b) if (!Object.hasOwn(a, key) && (b as Fields)[key] !== undefined) return false;
  return true;
}

/** A field of a value. It may be inherited, as a class's getters are, but not from Object. */
export function getField(value: Fields, name: string): unknown {
  return name in Object.prototype ? getOwn(value, name) : value[name];
}
