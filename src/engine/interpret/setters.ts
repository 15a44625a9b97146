import { type Fields, setOwn } from "../../base/objects.ts";

export type Setter = (target: Fields, value: unknown) => void;

/**
 * V8 makes `target[key] = value` quick only while that line of source sees a single key. So the first
 * field names that a program meets each get a line of their own, and any later ones share the slow way.
 */
// biome-ignore format: one line for each
const LINES: ((key: string) => Setter)[] = [
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
  (key) => (target, value) => { target[key] = value; },
];

const given = new Map<string, Setter>();

export function setterFor(key: string): Setter {
  if (!given.has(key) && given.size < LINES.length && key !== "__proto__") given.set(key, LINES[given.size](key));
  return given.get(key) ?? ((target, value) => setOwn(target, key, value));
}
