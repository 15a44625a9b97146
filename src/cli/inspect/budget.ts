/** Chooses which bytes of a large file go into its page. */

import { PER_ROW } from "./page-data.ts";

export const MAX_BYTES = 4 << 20;

/** So many rows on each side of an error come before all others. */
const AROUND_ERROR = 256;
const FAR = 0xffff;

/** Keeps the rows that are nearest to where a field starts or ends, so it is the middle of long fields that goes. */
export class Budget {
  /** For each row: 1 if it has an edge of a field, and one more for each row further from an edge. */
  private readonly ranks: Uint16Array;

  constructor(size: number) {
    this.ranks = new Uint16Array(Math.ceil(size / PER_ROW)).fill(FAR);
    this.addField(0, size);
  }

  addField(start: number, end: number): void {
    if (end > start) this.ranks[Math.floor(start / PER_ROW)] = this.ranks[Math.floor((end - 1) / PER_ROW)] = 1;
  }

  /** 1 for each row that is kept. */
  keptRows(failing: number): Uint8Array {
    const { ranks } = this;
    const last = ranks.length - 1;
    for (let row = 1; row <= last; row++) ranks[row] = Math.min(ranks[row], ranks[row - 1] + 1);
    for (let row = last - 1; row >= 0; row--) ranks[row] = Math.min(ranks[row], ranks[row + 1] + 1);
    const failingRow = Math.floor(failing / PER_ROW);
    if (failing >= 0) ranks.fill(0, Math.max(0, failingRow - AROUND_ERROR), failingRow + AROUND_ERROR);

    const counts = new Uint32Array(FAR + 1);
    for (const rank of ranks) counts[rank]++;
    let [room, limit] = [MAX_BYTES / PER_ROW, 0];
    for (; limit <= FAR && counts[limit] <= room; limit++) room -= counts[limit];
    // Of the rank that does not all fit, half come from each end, where formats have their headers and directories.
    let seen = 0;
    const fits = (): boolean => ++seen <= room / 2 || seen > counts[limit] - Math.floor(room / 2);
    const kept = new Uint8Array(ranks.length);
    for (let row = 0; row <= last; row++)
      kept[row] = Number(ranks[row] < limit || (ranks[row] === limit && fits()));
    return kept;
  }
}
