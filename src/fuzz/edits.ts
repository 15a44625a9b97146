/** Changes to a decoded value. Encoding it again keeps its lengths and checksums right. */

import { concat, copy, fromByteString, toByteString } from "../base/binary.ts";
import type { Key } from "../base/error.ts";
import { formatPath } from "../base/error.ts";
import { isFields } from "../base/objects.ts";
import { isBytes } from "../base/typed-arrays.ts";
import { KEPT } from "../engine/language/exact.ts";
import { withoutIndexes } from "./cases.ts";
import type { Random } from "./random.ts";
import { edgy, halvings, oneIn, pick } from "./random.ts";

/** Every part of a value, by its keys. */
function* partsOf(value: unknown, keys: Key[] = []): Generator<[Key[], unknown]> {
  yield [keys, value];
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return;
  for (const [key, part] of Object.entries(value)) {
    if (key !== KEPT) yield* partsOf(part, [...keys, Array.isArray(value) ? Number(key) : key]);
  }
}

function replaced(value: unknown, [key, ...rest]: readonly Key[], part: unknown): unknown {
  if (key === undefined) return part;
  const inner = replaced(Reflect.get(value as object, key), rest, part);
  return Array.isArray(value) ? value.with(key as number, inner) : { ...(value as object), [key]: inner };
}

const EDGES = [0, 1, 0x7f, 0x80, 0xff, 0x7fff, 0xffff, 0x7fffffff, 0xffffffff, -1];

function changedBytes(random: Random, bytes: Uint8Array): [Uint8Array, string] {
  // What a reader looks at is mostly near the start.
  const at = edgy(random, Math.max(0, bytes.length - 1));
  const style = bytes.length === 0 ? 0 : random.nextInt(0, 5);
  if (style === 0) return [concat([bytes, new Uint8Array(1 + edgy(random, 300)).fill(0x61)]), "lengthened"];
  if (style === 1) return [copy(bytes, 0, at), "shortened"];
  const start = bytes.length <= 32 ? random.nextInt(0, bytes.length - 1) : at;
  const byte = pick(random, [0, 0, 0x7f, 0x80, 0xff, random.nextInt(0, 0x7f)]);
  return [copy(bytes).fill(byte, start, start + pick(random, [1, 1, 2, 4])), "overwritten"];
}

function changed(random: Random, part: unknown): [unknown, string] | undefined {
  if (isBytes(part)) return changedBytes(random, part);
  if (typeof part === "boolean") return [!part, "flipped"];
  if (typeof part === "number") return [pick(random, [...EDGES, part + 1, part - 1]), "changed"];
  if (typeof part === "bigint") return [BigInt(pick(random, EDGES)) << BigInt(pick(random, [0, 32])), "changed"];
  if (typeof part === "string") {
    const [bytes, how] = changedBytes(random, fromByteString(part));
    return [toByteString(bytes), how];
  }
  if (!Array.isArray(part) || part.length === 0) return undefined;
  const at = random.nextInt(0, part.length - 1);
  return oneIn(random, 2)
    ? [part.toSpliced(at, 1), "item removed"]
    : [part.toSpliced(at, 0, part[at]), "item repeated"];
}

export interface Edit {
  value: unknown;
  path: string;
  how: string;
}

/** Returns a function that changes one part of `value`. Each field is as likely, however many items have it. */
export function editor(value: unknown): (random: Random) => Edit | undefined {
  const byField = new Map<string, [Key[], unknown][]>();
  for (const [keys, part] of partsOf(value)) {
    const field = withoutIndexes(formatPath(keys));
    if (!isFields(part) || isBytes(part))
      (byField.get(field) ?? byField.set(field, []).get(field))?.push([keys, part]);
  }
  const fields = [...byField.values()];
  return (random) => {
    const [keys = [], part] = fields.length > 0 ? pick(random, pick(random, fields)) : [];
    const [other, how] = changed(random, part) ?? [];
    return how === undefined ? undefined : { value: replaced(value, keys, other), path: formatPath(keys), how };
  };
}

/** Smaller values: without runs of items, the longest first, and then with shorter bytes. */
export function* smallerValues(value: unknown): Generator<unknown> {
  const parts = [...partsOf(value)];
  for (const [keys, part] of parts) {
    for (const size of Array.isArray(part) ? halvings(part.length) : []) {
      const list = part as unknown[];
      for (let at = 0; at < list.length; at += size) yield replaced(value, keys, list.toSpliced(at, size));
    }
  }
  for (const [keys, part] of parts) {
    if (isBytes(part))
      for (const size of halvings(part.length)) yield replaced(value, keys, copy(part, 0, part.length - size));
  }
}
