/** The region that pointers count from: their targets are part of it, and count toward its size. */

import { copy } from "../../../../base/binary.ts";
import { isBytes } from "../../../../base/typed-arrays.ts";
import type { Area } from "../../../io/reader.ts";
import { MORE, NONE, type Reader, WAIT } from "../../../io/reader.ts";
import { layOut } from "../../encode/layout/lay-out.ts";
import type { Context } from "../../prepare/context.ts";
import { isSize, keeperOf } from "../../prepare/kept.ts";
import { seal } from "../../prepare/names.ts";
import { around, type Step } from "../../prepare/step.ts";
import { FROM_END, GREEDY, JUMPS, JUMPS_OUT, PLACES, PLACES_OUT } from "../../prepare/traits.ts";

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
type Outside = [hold: number, area: Area | undefined, value: unknown];

export interface Gathering {
  /** Lets an exact region also take the bytes past its last target. */
  mayTakeRest?: boolean;
  /** Whether it is the whole value, which takes the pointers that count from the start of the input. */
  isOutermost?: boolean;
}

/** Whether the region goes on to its end, however far its targets reach. */
export function takesRestOf(
  { traits }: Step,
  { exact }: Context,
  { mayTakeRest, isOutermost }: Gathering,
): boolean {
  const places = isOutermost ? PLACES | PLACES_OUT : PLACES;
  return (mayTakeRest === true && exact && (traits & places) !== 0) || (traits & FROM_END) !== 0;
}

export function gathered(
  inner: Step,
  context: Context,
  { mayTakeRest, isOutermost = false }: Gathering = {},
): Step {
  const [jumps, places] = isOutermost ? [JUMPS | JUMPS_OUT, PLACES | PLACES_OUT] : [JUMPS, PLACES];
  if (!(inner.traits & jumps)) return inner;
  if (inner.traits & GREEDY && inner.traits & places) {
    context.fail(
      "a node that reads to the end cannot share a region with a pointer or a slotted list, even in another case; put a region around one of them",
    );
  }
  seal(context);
  const keeper = keeperOf("gaps", areGaps, context);
  const takesRest = takesRestOf(inner, context, { mayTakeRest, isOutermost });
  const options = { isPinned: context.pinned, isOutermost, takesRest };
  return around(inner, {
    size: undefined,
    traits: (inner.traits & ~(jumps | places | FROM_END)) | (takesRest ? GREEDY : 0),
    read(reader) {
      const { frames } = reader;
      let [hold, outer, value]: Outside = [reader.hold, reader.area, MORE];
      if (frames.length > 0) [hold, outer, value] = frames.pop() as Outside;
      else {
        reader.area = { reach: 0, visited: keeper && [] };
        if (isOutermost) reader.outermostArea = reader.area;
        if (hold === NONE) reader.hold = reader.origin;
      }
      if (value === MORE) value = inner.read(reader);
      const rest = value === MORE ? WAIT : takesRest ? reader.remaining() : 0;
      if (rest === WAIT || !reader.has(rest)) {
        frames.push([hold, outer, value]);
        return MORE;
      }
      const { reach, visited } = reader.area as Area;
      visited?.push([reader.origin, reader.offset]);
      reader.pos = Math.max(reader.pos + rest, reach - reader.base);
      const gaps = visited ? gapsIn(reader, visited) : [];
      if (gaps.length > 0) keeper?.keep(reader, gaps);
      reader.hold = hold;
      reader.area = outer;
      return value;
    },
    write(writer, value) {
      layOut(writer, keeper?.find(writer) ?? [], options, () => inner.write(writer, value));
      return false;
    },
  });
}
