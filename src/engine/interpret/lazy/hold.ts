/** Reads the streams in a value into memory, for a piece that cannot be written without them. */

import { copy, isBinary } from "../../../base/binary.ts";
import { CodecError, formatPath, type Key, plural } from "../../../base/error.ts";
import type { Fields } from "../../../base/objects.ts";
import { isPlainFields, setOwn } from "../../../base/objects.ts";
import { isBytes } from "../../../base/typed-arrays.ts";
import type { Limits } from "../../io/limits.ts";
import type { Sequence } from "../../io/streams.ts";
import { iterate } from "../../io/streams.ts";
import { KEPT } from "../../language/exact.ts";
import { isSize } from "../prepare/kept.ts";
import { ValueHandle } from "./handles.ts";

/** Arrays, sets, maps and typed arrays are values in their own right. */
export function isIterable(value: unknown): value is Sequence<unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value) || ArrayBuffer.isView(value))
    return false;
  if (value instanceof Set || value instanceof Map) return false;
  return Symbol.asyncIterator in value || Symbol.iterator in value || "getReader" in value;
}

export function undelivered(
  noun: string,
  promised: number,
  found: number | "more",
  path: readonly Key[],
  offset: number,
): CodecError {
  const reason = `expected ${plural(promised, noun)} from the iterable, found ${found}`;
  return new CodecError("bad-length", reason, { path: formatPath(path), offset });
}

/** Whether there is a handle or an iterable anywhere in a value. */
export function hasStream(value: unknown, seen = new Set<unknown>()): boolean {
  if (value instanceof ValueHandle || isIterable(value)) return true;
  if (!(Array.isArray(value) || isPlainFields(value)) || seen.has(value)) return false;
  seen.add(value);
  return Object.values(value).some((part) => hasStream(part, seen));
}

function firstSerial(value: unknown): number {
  if (value instanceof ValueHandle) return ValueHandle.partOf(value).serial;
  return isPlainFields(value)
    ? Math.min(Number.MAX_VALUE, ...Object.values(value).map(firstSerial))
    : Number.MAX_VALUE;
}

/** A struct's fields, with its handles in the order of the input. JavaScript moves a key such as "10" to the front. */
export function inTurn(value: Fields): [string, unknown][] {
  const entries = Object.entries(value);
  return /^\d+$/.test(entries[0]?.[0]) ? entries.sort((a, b) => firstSerial(a[1]) - firstSerial(b[1])) : entries;
}

/** A copy of `whole` with plain values in place of its handles and iterables. Chunks of bytes stay a list of those. */
export async function held(
  whole: unknown,
  { maxBytes, maxItems }: Limits,
  start: readonly Key[],
  offset: number,
): Promise<unknown> {
  let [bytes, items] = [0, 0];
  const path = [...start];
  const open = new Set<unknown>();

  function count(value: unknown): void {
    if (isBinary(value)) bytes += value.byteLength;
    else items++;
    if (bytes <= maxBytes && items <= maxItems) return;
    const most = bytes > maxBytes ? `${maxBytes} bytes (maxBytes)` : `${maxItems} items (maxItems)`;
    throw new CodecError("limit", `this part cannot be streamed here, and has more than ${most}`, {
      path: formatPath(path),
      offset,
    });
  }

  async function at(key: Key, value: unknown): Promise<unknown> {
    path.push(key);
    const plain = await visit(value);
    path.pop();
    return plain;
  }

  async function collect(source: Sequence<unknown> & { size?: unknown; length?: unknown }): Promise<unknown[]> {
    const all: unknown[] = [];
    const before = bytes;
    for await (const item of iterate(source)) {
      count(item);
      // A source may use its buffer again.
      all.push(isBytes(item) ? copy(item) : await at(all.length, item));
    }
    const { size, length } = source;
    if (isSize(length) && length !== all.length) throw undelivered("item", length, all.length, path, offset);
    if (isSize(size) && !isSize(length) && all.every(isBinary) && size !== bytes - before)
      throw undelivered("byte", size, bytes - before, path, offset);
    return all;
  }

  async function visit(value: unknown): Promise<unknown> {
    if (value instanceof ValueHandle) {
      const content = await value.read();
      count(content);
      return visit(content);
    }
    if (isIterable(value)) return collect(value);
    const isContainer = Array.isArray(value) || isPlainFields(value);
    // A value that holds itself is left for the encoder to refuse.
    if (!isContainer || open.has(value)) return value;
    open.add(value);
    const result = (Array.isArray(value) ? [...value] : { ...value }) as Fields;
    for (const [key, part] of Array.isArray(value) ? value.entries() : inTurn(value))
      if (typeof part === "object" && key !== KEPT) setOwn(result, key as string, await at(key, part));
    open.delete(value);
    return result;
  }

  return visit(whole);
}
