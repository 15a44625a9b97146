/** The quick ways to read a string table that is all here. They return undefined to give up. */

import { toByteString } from "../../../../base/binary.ts";
import { type Fields, setOwn } from "../../../../base/objects.ts";
import type { Reader } from "../../../io/reader.ts";
import type { List } from "../../../language/infer.ts";
import { arrange, type Piece } from "../../../language/string-table.ts";
import type { Integer } from "../numbers/integer.ts";
import { position } from "../sequences/array.ts";
import { endsIn } from "./arrangement.ts";
import type { Table } from "./table.ts";

function startsOf(offset: Integer, view: DataView, at: number, count: number, base: number): number[] {
  const offsets = offset.getMany(view, at, count) ?? [];
  return offsets.map((value) => (typeof value === "number" ? base + value : -1));
}

interface Text {
  text: string;
  /** Where it starts in the reader's bytes. */
  from: number;
  ends: Int32Array | undefined;
}

function readList(offset: Integer, reader: Reader, at: number, count: number, table: Text, base: number) {
  const { view, bytes } = reader;
  const { text, from } = table;
  const items = new Array<unknown>(count);
  const { size, max, little } = offset;
  const isInt16 = offset.form === -2;
  const min = Math.max(offset.min, 0);
  let end = base;
  let stored = 0;
  let inOrder = true;
  // Most items of a sparse list repeat the sentinel before them.
  let sentinel = -1;
  let meaning = offset.meaning(sentinel);
  for (let i = 0; i < count; i++) {
    const raw = isInt16 ? view.getInt16(at + 2 * i, little) : offset.load(view, at + i * size);
    if (raw !== sentinel || meaning === undefined) {
      const other = offset.meaning(raw);
      if (other === undefined) {
        const start = base + raw;
        if (raw < min || raw > max || start >= text.length) return undefined;
        // Strings are short, so a loop beats indexOf. Ones that overlap must not each be searched.
        if (start !== end) table.ends ??= endsIn(text);
        const nul = table.ends ? table.ends[start] : endOf(bytes, from + start) - from;
        if (nul >= text.length) return undefined;
        items[i] = text.slice(start, nul);
        if (start !== end) inOrder = false;
        if (nul >= end) end = nul + 1;
        stored++;
        continue;
      }
      sentinel = raw;
      meaning = other;
    }
    items[i] = meaning;
  }
  return { items, end, inOrder, stored };
}

export function readStrings(table: Table, reader: Reader, counts: number[], start: number, size: number) {
  const { view } = reader;
  const text = toByteString(reader.bytes, start, start + size);
  const whole: Text = { text, from: start, ends: undefined };
  const result: Fields = {};
  let arrangement: Record<string, Piece[]> | undefined;
  let at = reader.pos;
  let base = 0;
  let stored = 0;
  let slots = 0;
  for (let l = 0; l < counts.length; l++) {
    const { name, offset } = table.lists[l];
    const count = counts[l];
    const list = readList(offset, reader, at, count, whole, base);
    if (!list) return undefined;
    const { items, end, inOrder } = list;
    stored += list.stored;
    const last = l === counts.length - 1;
    if (!inOrder || (last && end < size)) {
      arrangement ??= {};
      setOwn(arrangement, name, arrange(text, startsOf(offset, view, at, count, base), base, last ? size : end));
    }
    setOwn(result, name, items);
    at += count * offset.size;
    slots += count;
    base = end;
  }
  if (arrangement) result.arrangement = arrangement;
  const tally = table.tally?.read(reader, true) ?? stored;
  if (tally !== stored) result.tally = tally === slots ? "slots" : tally;
  return result;
}

/** Strings that are read when asked for. */
class LazyStrings implements List<unknown> {
  readonly length: number;
  private readonly offset: Integer;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly offsets: number;
  private readonly base: number;

  constructor(offset: Integer, reader: Reader, offsets: number, length: number, base: number) {
    this.length = length;
    this.offset = offset;
    this.bytes = reader.bytes;
    this.view = reader.view;
    this.offsets = offsets;
    this.base = base;
  }

  at(index: number): unknown {
    const i = position(index, this.length);
    const value = i < 0 ? undefined : this.offset.get(this.view, this.offsets + i * this.offset.size);
    if (typeof value !== "number") return value;
    const start = this.base + value;
    return toByteString(this.bytes, start, endOf(this.bytes, start));
  }
}

function endOf(bytes: Uint8Array, start: number): number {
  let end = start;
  while (bytes[end] > 0) end++;
  return end;
}

/** The largest offset; -1 if there is none, Infinity if one is invalid. */
function largest(offset: Integer, view: DataView, at: number, count: number): number {
  let most = -1;
  for (let i = 0; i < count; i++) {
    const raw = offset.load(view, at + i * offset.size);
    if (offset.meaning(raw) !== undefined) continue;
    if (raw < 0 || raw < offset.min || raw > offset.max) return Number.POSITIVE_INFINITY;
    if (raw > most) most = raw;
  }
  return most;
}

/** If the furthest string has its NUL then all have, so no other needs to be looked at. */
export function viewStrings(table: Table, reader: Reader, counts: number[], start: number, size: number) {
  const result: Fields = {};
  let at = reader.pos;
  let base = start;
  for (let l = 0; l < counts.length; l++) {
    const { name, offset } = table.lists[l];
    setOwn(result, name, new LazyStrings(offset, reader, at, counts[l], base));
    // Nothing counts from the end of the last list, so it is enough that the table ends with a NUL.
    const isClosed = l === counts.length - 1 && (size === 0 || reader.bytes[start + size - 1] === 0);
    if (isClosed && offset.allUpTo(reader.view, at, counts[l], start + size - 1 - base)) break;
    const most = largest(offset, reader.view, at, counts[l]);
    if (most >= 0) {
      if (base + most >= start + size) return undefined;
      base = endOf(reader.bytes, base + most) + 1;
      if (base > start + size) return undefined;
    }
    at += counts[l] * offset.size;
  }
  return result;
}
