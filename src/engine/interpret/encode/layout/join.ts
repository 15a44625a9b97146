/** Puts the parts of a region together, and finds those that do not fit. */

import { SMALL } from "../../../../base/binary.ts";
import { expected, Fault, formatPath, within } from "../../../../base/error.ts";
import { KEPT } from "../../../language/exact.ts";
import type { Segment } from "./segment.ts";
import { furthest } from "./segment.ts";

export interface Joining {
  readonly parts: readonly Segment[];
  /** The writer's buffer, and the offset of the region. */
  readonly written: Uint8Array;
  readonly origin: number;
  /** Whether the parts are still where they were first put. */
  readonly isFirst: boolean;
  readonly isPinned: boolean;
}

/** Whether some parts must stay where they are, since their positions may be known elsewhere too. */
export const isAnchored = ({ parts, isPinned }: Joining): boolean =>
  isPinned || parts.some(({ kind }) => kind === "given");

const byPosition = (parts: readonly Segment[]): Segment[] => parts.toSorted((a, b) => a.at - b.at);

/** Copies the parts into `region`. Returns false as soon as two overlap and differ. */
function sweep({ parts, written }: Joining, region: Uint8Array): boolean {
  let covered = 0;
  for (const { at, size, content } of byPosition(parts)) {
    if (content === undefined) continue;
    const [source, start] = typeof content === "number" ? [written, content] : [content, 0];
    const shared = Math.max(0, Math.min(size, covered - at));
    for (let i = 0; i < shared; i++) if (region[at + i] !== source[start + i]) return false;
    if (size > 2 * SMALL) region.set(source.subarray(start + shared, start + size), at + shared);
    else for (let i = shared; i < size; i++) region[at + i] = source[start + i];
    covered = Math.max(covered, at + size);
  }
  return true;
}

/** Where a part disagrees with what is in the region already; -1 if nowhere. */
function clashIn(region: Uint8Array, taken: Uint8Array, at: number, bytes: Uint8Array): number {
  const first = taken.subarray(at, at + bytes.length).indexOf(1);
  for (let i = first; i >= 0 && i < bytes.length; i++)
    if (taken[at + i] && region[at + i] !== bytes[i]) return at + i;
  return -1;
}

function refusal(parts: readonly Segment[], part: Segment, at: number, origin: number): unknown {
  const { length } = parts[0].path;
  const other = parts.find(
    (each) => each !== part && each.kind !== "free" && each.content !== undefined && each.at <= at && at < each.end,
  ) as Segment;
  const [blamed, rival] = part.kind === "gap" ? [other, part] : [part, other];
  const name = { gap: `bytes in ${KEPT}`, inline: "the fields of its region", given: "", free: "" }[rival.kind];
  const reason = `it does not fit at offset ${blamed.at}: it overlaps ${name || formatPath(rival.path.slice(length))}, and they differ`;
  return within(new Fault("bad-offset", origin + at, reason), ...blamed.path.slice(length));
}

/** The parts that are in the way of others, and `moving`. Refuses a clash that no move can mend. */
function clashesIn(joining: Joining, moving: readonly Segment[]): Set<Segment> {
  const { parts, written, origin } = joining;
  const [region, taken] = [new Uint8Array(furthest(parts)), new Uint8Array(furthest(parts))];
  const clashing = new Set(moving);
  const mustStay = isAnchored(joining);
  for (const kind of ["inline", "given", "gap", "free"]) {
    for (const part of parts) {
      const bytes = part.kind === kind && !clashing.has(part) ? part.bytesIn(written) : undefined;
      if (!bytes) continue;
      const clash = clashIn(region, taken, part.at, bytes);
      if (clash >= 0 && mustStay && kind !== "free") throw refusal(parts, part, clash, origin);
      if (clash >= 0) clashing.add(part);
      else {
        region.set(bytes, part.at);
        taken.fill(1, part.at, part.end);
      }
    }
  }
  return clashing;
}

function hasHole(parts: readonly Segment[]): boolean {
  let covered = 0;
  return byPosition(parts).some((part) => {
    if (part.at > covered) return true;
    covered = Math.max(covered, part.end);
    return false;
  });
}

/** Whether a first choice of positions would give a needlessly odd file, though it may be a valid one. */
function isUntidy(joining: Joining): boolean {
  const { parts } = joining;
  if (parts.some((part) => part.kind === "free" && part.placement.was === undefined && part.trailer)) return true;
  return !isAnchored(joining) && parts.some(({ placement }) => placement.was !== undefined) && hasHole(parts);
}

const hasNoPlace = ({ kind, size, placement: { was, wasSize = size } }: Segment): boolean =>
  kind === "free" && (was === undefined || size > wasSize);

/** The region's bytes, or else the parts that must move. */
export function joinParts(joining: Joining): Uint8Array | Set<Segment> {
  const { parts, origin, isFirst, isPinned } = joining;
  const homeless = isPinned && isFirst ? parts.filter(hasNoPlace) : [];
  const region = new Uint8Array(furthest(parts));
  if (homeless.length > 0 || !sweep(joining, region)) return clashesIn(joining, homeless);
  if (isFirst && isUntidy(joining)) return new Set();
  const lost = parts.find(({ placement: { locate }, at }) => locate && locate(region) !== at);
  if (!lost) return region;
  if (isFirst) return new Set();
  const fault = expected(
    "bad-value",
    origin + lost.at,
    "a search from the end to reach this target first",
    "later bytes that match its constant",
  );
  throw within(fault, ...lost.path.slice(parts[0].path.length));
}
