/** The quick ways to read a string table that is all here. They return undefined to give up. */

import { toByteString } from "../../binary.ts";
import type { List, Piece } from "../../infer.ts";
import { type Fields, setOwn } from "../../objects.ts";
import type { Reader } from "../../reader.ts";
import { position } from "../array.ts";
import type { Integer } from "../integer.ts";
import { arrange } from "./arrangement.ts";
import type { Table } from "./table.ts";

function startsOf(offset: Integer, view: DataView, at: number, count: number, base: number): number[] {
  const offsets = offset.getMany(view, at, count) ?? [];
  return offsets.map((value) => (typeof value === "number" ? base + value : -1));
}

export function readStrings(table: Table, reader: Reader, counts: number[], start: number, size: number) {
  const { view } = reader;
  const text = toByteString(reader.bytes, start, start + size);
  const result: Fields = {};
  let arrangement: Record<string, Piece[]> | undefined;
  let [at, base, stored, slots] = [reader.pos, 0, 0, 0];
  for (let l = 0; l < counts.length; l++) {
    const { name, offset } = table.lists[l];
    const count = counts[l];
    const items = new Array<unknown>(count);
    let end = base;
    let inOrder = true;
    for (let i = 0; i < count; i++) {
      const raw = offset.load(view, at + i * offset.size);
      const meaning = offset.meaning(raw);
      if (meaning !== undefined) {
        items[i] = meaning;
        continue;
      }
      const nul = raw < 0 || raw < offset.min || raw > offset.max ? -1 : text.indexOf("\0", base + raw);
      if (nul < 0) return undefined;
      items[i] = text.slice(base + raw, nul);
      if (base + raw !== end) inOrder = false;
      if (nul >= end) end = nul + 1;
      stored++;
    }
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
  const tally = table.tally === undefined ? stored : Number(reader.slots[table.tally]);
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
