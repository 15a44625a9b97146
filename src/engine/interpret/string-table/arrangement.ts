import type { Piece } from "../../language/infer.ts";

/**
 * Describes how one list's strings lie in `text` from `base` to `end`. `starts` has each item's position,
 * or -1. Strings end at a NUL, so two that overlap are always a string and its tail.
 */
export function arrange(text: string, starts: readonly number[], base: number, end: number): Piece[] {
  const order = starts.flatMap((start, item) => (start < 0 ? [] : [item]));
  order.sort((a, b) => starts[a] - starts[b]);
  const pieces: Piece[] = [];
  let at = base;
  let host = -1;
  for (const item of order) {
    if (starts[item] < at) {
      pieces.push([item, host]);
      continue;
    }
    if (starts[item] > at) pieces.push(text.slice(at, starts[item]));
    pieces.push(item);
    host = item;
    at = text.indexOf("\0", starts[item]) + 1;
  }
  if (end > at) pieces.push(text.slice(at, end));
  return pieces;
}

function isIndex(value: unknown): boolean {
  return Number.isInteger(value) && (value as number) >= 0;
}

export function isPiece(piece: unknown): piece is Piece {
  if (typeof piece === "string") return !/[^\0-\xff]/.test(piece);
  return Array.isArray(piece) ? piece.length === 2 && piece.every(isIndex) : isIndex(piece);
}

/** For each position, that of the next NUL, or the length if there is none. */
export function endsIn(text: string): Int32Array {
  const ends = new Int32Array(text.length);
  for (let at = text.length - 1, end = text.length; at >= 0; at--) {
    if (text[at] === "\0") end = at;
    ends[at] = end;
  }
  return ends;
}
