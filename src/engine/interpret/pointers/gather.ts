/** The region that pointers count from: their targets are part of it, and count toward its size. */

import { copy } from "../../../base/binary.ts";
import { isBytes } from "../../../base/typed-arrays.ts";
import { MORE, NONE, type Reader, WAIT } from "../../io/reader.ts";
import type { Context } from "../context.ts";
import { isSize, keeperOf } from "../kept.ts";
import { seal } from "../names.ts";
import { around, type Step } from "../step.ts";
import { FROM_END, GREEDY, JUMPS } from "../traits.ts";
import { layOut } from "./layout.ts";

/** Bytes that nothing points at: where they start, and the bytes, or how many if they are all 0. */
export type Gap = [at: number, content: Uint8Array | number];

function areGaps(kept: unknown): kept is Gap[] {
  const isGap = (gap: unknown): boolean =>
    Array.isArray(gap) && isSize(gap[0]) && (isBytes(gap[1]) || isSize(gap[1]));
  return Array.isArray(kept) && kept.every(isGap);
}

/** The gaps that `visited` leaves between the origin and the reader's position. */
function gapsIn(reader: Reader, visited: [number, number][]): Gap[] {
  const gaps: Gap[] = [];
  let covered = reader.origin;
  for (const [start, end] of [...visited.sort((a, b) => a[0] - b[0]), [reader.offset, reader.offset]]) {
    if (start > covered) {
      const bytes = reader.bytes.subarray(covered - reader.base, start - reader.base);
      gaps.push([covered - reader.origin, bytes.some(Boolean) ? copy(bytes) : bytes.length]);
      reader.tracer?.note("unused", covered, start);
    }
    covered = Math.max(covered, end);
  }
  return gaps;
}

/** What a suspended region had outside it, and its value if only the rest of its bytes are still to come. */
type Outside = [hold: number, reach: number, visited: Reader["visited"], value: unknown];

/** With `mayTakeRest`, an exact region also takes the bytes past its last target. */
export function gathered(inner: Step, context: Context, mayTakeRest = false): Step {
  if (!(inner.traits & JUMPS)) return inner;
  if (inner.traits & GREEDY) context.fail("what reads to the end cannot share a region with a pointer");
  seal(context);
  const keeper = keeperOf("gaps", areGaps, context);
  const takesRest = (mayTakeRest && keeper !== undefined) || (inner.traits & FROM_END) !== 0;
  return around(inner, {
    size: undefined,
    traits: (inner.traits & ~(JUMPS | FROM_END)) | (takesRest ? GREEDY : 0),
    read(reader) {
      const { frames } = reader;
      let [hold, reach, visited, value]: Outside = [reader.hold, reader.reach, reader.visited, MORE];
      if (frames.length > 0) [hold, reach, visited, value] = frames.pop() as Outside;
      else {
        reader.reach = 0;
        reader.visited = keeper && [];
        if (hold === NONE) reader.hold = reader.origin;
      }
      if (value === MORE) value = inner.read(reader);
      const rest = value === MORE ? WAIT : takesRest ? reader.remaining() : 0;
      if (rest === WAIT || !reader.has(rest)) {
        frames.push([hold, reach, visited, value]);
        return MORE;
      }
      reader.visited?.push([reader.origin, reader.offset]);
      reader.pos = Math.max(reader.pos + rest, reader.reach - reader.base);
      const gaps = reader.visited ? gapsIn(reader, reader.visited) : [];
      if (gaps.length > 0) keeper?.keep(reader, gaps);
      Object.assign(reader, { hold, reach, visited });
      return value;
    },
    write(writer, value) {
      layOut(writer, keeper?.find(writer) ?? [], () => inner.write(writer, value));
      return false;
    },
  });
}
