/** The bytes that the page holds, as rows. A row of its own stands for each stretch that was left out. */

import { type PageData, PER_ROW } from "../inspect/page-data.ts";

/** The last index below `count` for which `holds`, or -1. It must hold for all the earlier ones too. */
export function lastWhere(count: number, holds: (index: number) => boolean): number {
  let [low, high] = [-1, count - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (holds(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A place counts the cells of all the rows, as an offset counts the bytes of the file. */
export class Content {
  /** The offset at which each row starts, and whether it stands for bytes that were left out. */
  readonly starts: number[] = [];
  readonly gaps = new Set<number>();
  /** One character for each place. */
  readonly text: string;

  constructor({ pieces, size, error }: PageData) {
    const texts: string[] = [];
    let end = 0;
    for (const [start, base64] of [...pieces, [size, ""] as const]) {
      if (start > end) {
        this.gaps.add(this.starts.push(end) - 1);
        texts.push(" ".repeat(PER_ROW));
      }
      const text = atob(base64);
      for (let at = 0; at < text.length; at += PER_ROW) this.starts.push(start + at);
      texts.push(text);
      end = start + text.length;
    }
    // A file that is cut short fails at a byte that it does not have.
    if (error?.at === size && size % PER_ROW === 0) this.starts.push(size);
    this.text = texts.join("");
  }

  rowOf(at: number): number {
    return lastWhere(this.starts.length, (row) => this.starts[row] <= at);
  }

  /** A byte that was left out has the first place of its row. */
  placeOf(at: number): number {
    const row = this.rowOf(at);
    return row < 0 ? -1 : row * PER_ROW + (this.gaps.has(row) ? 0 : at - this.starts[row]);
  }

  offsetOf(place: number): number {
    return this.starts[Math.floor(place / PER_ROW)] + (place % PER_ROW);
  }
}
