/** Places in the output that the encoder comes back to. They move when the bytes in front of them grow. */

import { expected, plural } from "../../base/error.ts";

export interface Mark {
  offset: number;
  /** For an `announce`: how many bytes its region or limit must still have room for. NaN while that is not known. */
  announced?(): number;
  /** For a field that an `existing` pointer leads into: the number by which that pointer knows it. */
  anchor?: number;
  /** For a lazy part whose bytes `encodeStream` sends later: what it needs for that. */
  hole?: object;
  /** Set if it is in a target outside the open regions, which can neither move it nor end before it. */
  isOutside?: boolean;
}

export class Marks {
  readonly list: Mark[] = [];

  /** The bytes of those from index `from` up to `to` have moved. */
  move(from: number, distance: number, to = this.list.length): void {
    for (let i = from; i < to; i++) if (!this.list[i].isOutside) this.list[i].offset += distance;
  }

  release(from: number): void {
    for (const each of this.list.slice(from)) each.isOutside = true;
  }

  /** Checks the announcements from index `from` on against `end`, at which a region ends or a limit falls. */
  cut(from: number, end: number, isLimit = false): void {
    for (const each of this.list.splice(from)) {
      const size = each.isOutside ? undefined : each.announced?.();
      if (size !== undefined && each.offset + size > end)
        throw expected("limit", each.offset, `room for the ${plural(size, "byte")} announced`, end - each.offset);
      // What fits in a region fits in all around it, but a limit may reach past its region's end.
      if (isLimit || size === undefined) this.list.push(each);
    }
  }
}
