import { fromByteString } from "../../../../base/binary.ts";
import { describe, expected, within } from "../../../../base/error.ts";
import { type Fields, getOwn, isFields } from "../../../../base/objects.ts";
import type { Writer } from "../../../io/writer.ts";
import type { Piece } from "../../../language/string-table.ts";
import { badCharacter } from "../sequences/encodings.ts";
import { asArray } from "../sequences/items.ts";
import { isPiece } from "./arrangement.ts";
import type { Table, TableList } from "./table.ts";

/** Appends a string and its NUL, and returns where it starts. */
function append(writer: Writer, text: string): number {
  const { length } = text;
  const at = writer.claim(length + 1);
  const { bytes } = writer;
  for (let i = 0; i < length; i++) {
    const code = text.charCodeAt(i);
    if (code === 0 || code > 0xff)
      throw badCharacter(writer.base + at + i, "characters from 0x01 to 0xFF", text, i);
    bytes[at + i] = code;
  }
  bytes[at + length] = 0;
  return at;
}

/** Writes the strings that `pieces` still describe truly, and returns where each went. */
function place(writer: Writer, items: readonly unknown[], pieces: readonly Piece[]): number[] {
  const starts: number[] = [];
  for (const piece of pieces) {
    if (typeof piece === "string") {
      writer.put(fromByteString(piece));
      continue;
    }
    const [item, host] = typeof piece === "number" ? [piece, -1] : piece;
    const [text, whole] = [items[item], items[host]];
    if (typeof text !== "string" || starts[item] !== undefined) continue;
    const shared = typeof whole === "string" && starts[host] !== undefined && whole.endsWith(text);
    try {
      starts[item] = shared ? starts[host] + whole.length - text.length : append(writer, text);
    } catch (error) {
      throw within(error, item);
    }
  }
  return starts;
}

interface Progress {
  /** Where the next offset goes. */
  field: number;
  /** What the next list's offsets count from. */
  base: number;
  stored: number;
}

function writeList(
  writer: Writer,
  { offset }: TableList,
  items: unknown[],
  placed: number[] | undefined,
  progress: Progress,
): void {
  const { base } = progress;
  const { size } = offset;
  let { field, stored } = progress;
  let end = base;
  // Most items of a sparse list repeat the sentinel before them.
  let sentinel: unknown;
  let storedAs: number | undefined;
  let i = 0;
  try {
    for (; i < items.length; i++, field += size) {
      const item = items[i];
      if (item !== sentinel || storedAs === undefined) {
        if (typeof item === "string") {
          const start = placed?.[i] ?? append(writer, item);
          if (start + item.length >= end) end = start + item.length + 1;
          stored++;
          if (offset.set(writer.view, field, start - base)) continue;
          throw expected("limit", writer.base + field, offset.wanted(), start - base);
        }
        sentinel = item;
        storedAs = typeof item === "number" ? undefined : offset.rawOf(item);
        if (storedAs === undefined) throw expected("bad-value", writer.base + field, "a string", describe(item));
      }
      offset.store(writer.view, field, storedAs);
    }
  } catch (error) {
    throw within(error, i);
  }
  progress.field = field;
  progress.base = end;
  progress.stored = stored;
}

function piecesOf({ arrangement }: Fields, name: string, writer: Writer): Piece[] | undefined {
  if (arrangement === undefined) return undefined;
  const pieces = isFields(arrangement) ? getOwn(arrangement, name) : null;
  if (pieces === undefined || (Array.isArray(pieces) && pieces.every(isPiece))) return pieces;
  const wanted = "a list of indexes, byte strings and pairs of indexes";
  throw within(expected("bad-value", writer.offset, wanted, "something else"), "arrangement", name);
}

export function writeStrings(table: Table, writer: Writer, value: unknown): void {
  if (!isFields(value)) throw expected("bad-value", writer.offset, "an object", describe(value));
  const field = writer.pos;
  let slots = 0;
  for (const { name, count, offset } of table.lists) {
    try {
      const { length } = asArray(getOwn(value, name), writer);
      count.settle(writer, field, length, "item");
      writer.claim(length * offset.size);
      slots += length;
    } catch (error) {
      throw within(error, name);
    }
  }
  writer.countItems(slots);
  const start = writer.pos;
  const progress = { field, base: start, stored: 0 };
  for (const list of table.lists) {
    const items = value[list.name] as unknown[];
    const pieces = piecesOf(value, list.name, writer);
    try {
      writeList(writer, list, items, pieces && place(writer, items, pieces), progress);
    } catch (error) {
      throw within(error, list.name);
    }
  }
  table.size.settle(writer, field, writer.pos - start, "byte");

  if (table.tally === undefined) return;
  const tally = value.tally === "slots" ? slots : (value.tally ?? progress.stored);
  if (!Number.isInteger(tally)) {
    throw within(expected("bad-value", writer.offset, 'an integer or "slots"', describe(tally)), "tally");
  }
  if (!table.tally.solve(writer, tally as number, writer.offset))
    throw within(
      expected("bad-value", writer.offset, `${table.tally.known(writer)}${table.tally.source}`, describe(tally)),
      "tally",
    );
}
