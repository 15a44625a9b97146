/** Under `open`: a region with both pointers and lazy parts, which is too large to hold. Its pointers seek. */

import { expected, plural, within } from "../../../base/error.ts";
import type { Area, Reader } from "../../io/reader.ts";
import { MORE, NONE } from "../../io/reader.ts";
import { AFTER_VALUE } from "../decoder.ts";
import type { Gathering } from "../nodes/pointers/gather.ts";
import { takesRestOf } from "../nodes/pointers/gather.ts";
import type { Context } from "../prepare/context.ts";
import type { Step } from "../prepare/step.ts";
import { around } from "../prepare/step.ts";
import type { Part } from "./part.ts";
import type { Piece } from "./piece.ts";

export class SeekingArea implements Area {
  /** The run that has entered the region. */
  readonly piece: Piece;
  reach = 0;
  readonly visited = undefined;
  /** How many parts with pointers have not been read. Until they have, `reach` may yet grow. */
  unread = 0;
  /** Refuses bytes past the last target. Set if the region had to be left before `reach` was known. */
  checkEnd: (() => void) | undefined;
  /** The parts up to the end of the region, whose faults come before that one. */
  parts: readonly Part[] = [];

  constructor(piece: Piece) {
    this.piece = piece;
  }

  visit(reader: Reader, target: number): () => void {
    const piece = reader.opening as Piece;
    const { bytes, base, view, final, hold, limit, limitSize, offset, limits } = reader;
    const at = Math.min(target, piece.size as number);
    if (at < base || at > base + reader.filled) piece.seek(reader, at);
    reader.pos = at - reader.base;
    reader.hold = NONE;
    reader.setLimit(target + limits.maxBytes, limits.maxBytes);
    piece.jumps++;
    return () => {
      piece.jumps--;
      reader.show(bytes, base, view);
      Object.assign(reader, { final, hold, pos: offset - base }).setLimit(limit, limitSize);
    };
  }
}

type Outside = [outer: Area | undefined, value: unknown, isDrained: boolean];

/** `held` is the ordinary step, for when the lazy parts are read at once. */
export function seekingArea(inner: Step, held: Step, context: Context, options: Gathering): Step {
  const takesRest = takesRestOf(inner, context, options);
  const { node } = context;
  const isPadded = node?.kind === "region" && node.padded === true;
  const hasStatedEnd = options.isOutermost || node?.kind === "region" || node?.kind === "array";

  function trailing(area: SeekingArea, { offset, path, bound, looseBound }: Reader, end: number): () => void {
    const keys = [...path];
    return () => {
      const at = Math.max(offset, area.reach);
      if (at >= end || isPadded) return;
      const left = options.isOutermost
        ? AFTER_VALUE
        : bound === looseBound
          ? "more bytes"
          : plural(end - at, "more byte");
      throw within(
        expected("trailing", at, `the end of the ${options.isOutermost ? "input" : "region"}`, left),
        ...keys,
      );
    };
  }

  return around(held, {
    read(reader) {
      const piece = reader.opening as Piece;
      if (piece.isHolding) return held.read(reader);
      const isNew = reader.frames.length === 0;
      let [outer, value, isDrained] = (reader.frames.pop() ?? [reader.area, MORE, false]) as Outside;
      if (isNew) reader.area = new SeekingArea(piece);
      if (isNew && options.isOutermost) reader.outermostArea = reader.area;
      if (value === MORE) value = inner.read(reader);
      if (value === MORE) {
        reader.frames.push([outer, value, false]);
        return MORE;
      }
      const [area, { offset }] = [reader.area as SeekingArea, reader];
      const stated = offset + reader.remaining();
      const isUnknown = area.unread > 0 && !takesRest && !isDrained;
      if (isUnknown && !(hasStatedEnd && stated <= (piece.size as number))) {
        // What follows starts after the last target, so every target must be found first.
        piece.drainParts();
        reader.frames.push([outer, value, true]);
        return MORE;
      }
      if (isUnknown) Object.assign(area, { checkEnd: trailing(area, reader, stated), parts: [...piece.parts] });
      const end = takesRest || isUnknown ? stated : Math.max(offset, area.reach);
      reader.skipTo(end, offset);
      piece.passed(end - offset);
      reader.area = outer;
      return value;
    },
  });
}
