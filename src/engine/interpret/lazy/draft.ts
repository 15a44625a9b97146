/** Under `encodeStream`: writes one piece, which is the whole value, an item or a lazy part, around its holes. */

import type { Key } from "../../../base/error.ts";
import { Fault, publish, within } from "../../../base/error.ts";
import type { Limits } from "../../io/limits.ts";
import type { Mark } from "../../io/marks.ts";
import type { Surroundings } from "../../io/writer.ts";
import { Writer } from "../../io/writer.ts";
import { afterFailure } from "../encode/encoder.ts";
import type { OutputCheck, Program } from "../prepare/prepare.ts";
import type { Step } from "../prepare/step.ts";
import type { Hole } from "./holes.ts";
import { HoleCrossing, MUST_HOLD } from "./holes.ts";

/** Where a piece stands in the schema and the output. */
export interface Spot {
  readonly offset: number;
  /** Undefined for the whole value. */
  readonly surroundings: Surroundings | undefined;
  readonly path: readonly Key[];
}

export interface Draft {
  /** The bytes before each hole, and then those after the last. */
  readonly segments: Uint8Array[];
  readonly holes: Hole[];
  readonly writer: Writer;
  /** Set if reading back has yet to see the bytes that follow the piece. */
  readonly check: OutputCheck | undefined;
}

function draftOf(program: Program, step: Step, value: unknown, writer: Writer): Draft {
  let from = writer.offset;
  const check = program.readBack?.(writer, step);
  step.write(writer, value);
  writer.marks?.cut(0, writer.ceiling, true);

  const marks = (writer.marks?.list.filter(({ hole }) => hole) ?? []) as { offset: number; hole: Hole }[];
  const segments: Uint8Array[] = [];
  const crossing = check && marks.length > 0 ? new HoleCrossing() : undefined;
  if (check) check.reader.opening = crossing;
  let pos = 0;
  for (const mark of marks) {
    const segment = writer.bytes.subarray(pos, pos + mark.offset - from);
    segments.push(segment);
    [pos, from] = [pos + segment.length, mark.offset + mark.hole.assumed];
    if (!check || !crossing) continue;
    Object.assign(crossing, { next: mark, isWaiting: false });
    check.see(segment, false);
    // Otherwise the decoder would look into the hole before it decides something.
    if (!crossing.isWaiting) throw MUST_HOLD;
    const { reader } = check;
    reader.base += mark.hole.assumed;
    reader.wanted = 0;
    reader.setLimit(reader.limit + mark.hole.assumed, reader.limitSize);
    crossing.next = undefined;
  }
  const last = writer.bytes.subarray(pos, writer.pos);
  segments.push(last);
  const isChecked = check?.see(last, step === program.root) ?? true;
  return { segments, holes: marks.map(({ hole }) => hole), writer, check: isChecked ? undefined : check };
}

/** Without `sizes`, it leaves no hole. It may throw `MUST_HOLD`. */
export function writeDraft(
  program: Program,
  limits: Limits,
  step: Step,
  value: unknown,
  spot: Spot,
  sizes?: Map<unknown, number>,
): Draft {
  function start(): Writer {
    const { offset, surroundings } = spot;
    const writer = new Writer(limits);
    writer.base = offset;
    writer.beginRecord();
    writer.streamSizes = sizes;
    if (!surroundings) return writer;
    const { origin, index, holder, depth, path, registers } = surroundings;
    return Object.assign(writer, {
      origin,
      index,
      holder,
      depth,
      path: path.slice(),
      registers: registers.slice(),
    });
  }

  const first = start();
  try {
    return draftOf(program, step, value, first);
  } catch (error) {
    // The fault may be due to a size that was only assumed.
    const isAssumed = ({ hole }: Mark): boolean => hole !== undefined && (hole as Hole).size === undefined;
    if (error instanceof Fault && sizes?.size === 0 && first.marks?.list.some(isAssumed)) throw MUST_HOLD;
    try {
      let draft: Draft | undefined;
      afterFailure(program, error, start(), (writer) => {
        draft = draftOf(program, step, value, writer);
      });
      return draft as Draft;
    } catch (failure) {
      throw publish(within(failure, ...spot.path), first.offset);
    }
  }
}
