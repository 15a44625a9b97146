/** The decoder sometimes looks past the node that it is reading. The encoder checks those bytes once they exist. */

import { matches } from "../../base/binary.ts";
import { expected, Fault, plural } from "../../base/error.ts";

/** A union's case that is read wrongly if an earlier case's constant stands at `offset`. */
interface Rival {
  offset: number;
  pattern: Uint8Array;
  fault(offset: number): Fault;
}

/** An `announce`, whose region or limit must not end within `size()` bytes of `offset`. */
interface Announcement {
  offset: number;
  /** NaN while that is not known. */
  size(): number;
}

type Lookahead = (Rival | Announcement) & { serial: number; isOutside?: boolean };

/** Thrown when a rival's constant turns out to stand in the output. */
export class Misread extends Fault {
  readonly serial: number;

  constructor({ code, offset, reason }: Fault, serial: number) {
    super(code, offset, reason);
    this.serial = serial;
  }
}

export class Lookaheads {
  list: Lookahead[];
  /** The one that failed in an earlier run. It fails at once in this one, where the path to it is known. */
  doomed = -1;
  private count = 0;

  constructor(earlier: readonly Lookahead[] = []) {
    this.list = earlier.map((each) => ({ ...each, serial: Number.NaN }));
  }

  add(lookahead: Rival | Announcement): void {
    const serial = this.count++;
    if (serial === this.doomed && "fault" in lookahead) throw lookahead.fault(lookahead.offset);
    this.list.push(Object.assign(lookahead, { serial }));
  }

  /** The bytes of those from index `from` up to `to` have moved. */
  move(from: number, distance: number, to = this.list.length): void {
    for (let i = from; i < to; i++) if (!this.list[i].isOutside) this.list[i].offset += distance;
  }

  /** Those from index `from` on are in a target outside the open regions, which can neither move them nor cut them. */
  release(from: number): void {
    for (const each of this.list.slice(from)) each.isOutside = true;
  }

  /** Those from index `from` on can see no further than `end`, at which a region ends or a limit falls. */
  cut(from: number, end: number, isLimit = false): void {
    for (const each of this.list.splice(from)) {
      if (each.isOutside) {
        this.list.push(each);
        continue;
      }
      const size = "pattern" in each ? each.pattern.length : each.size();
      const isBeyond = each.offset + size > end;
      if (isBeyond && !("pattern" in each))
        throw expected("limit", each.offset, `room for the ${plural(size, "byte")} announced`, end - each.offset);
      // What fits in a region fits in all around it, but a limit may reach past its region's end.
      if (!isBeyond && (isLimit || "pattern" in each)) this.list.push(each);
    }
  }

  /** Checks the rivals against final bytes that start at `base`. What lies past them is left for the next call. */
  verify(bytes: Uint8Array, base: number): void {
    const waiting: Lookahead[] = [];
    for (const each of this.list) {
      if (!("pattern" in each)) continue;
      const { offset, pattern, serial } = each;
      const seen = Math.max(0, Math.min(pattern.length, base + bytes.length - offset));
      if (!matches(bytes, offset - base, pattern, seen)) continue;
      if (seen === pattern.length) throw new Misread(each.fault(offset), serial);
      waiting.push({ ...each, offset: offset + seen, pattern: pattern.subarray(seen) });
    }
    this.list = waiting;
  }
}
