import type { Piece } from "../../../language/string-table.ts";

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
