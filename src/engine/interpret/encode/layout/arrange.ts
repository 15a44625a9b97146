/** Where the parts of a region go if they do not fit together. */

import { sameBytes } from "../../../../base/binary.ts";
import type { Joining } from "./join.ts";
import { isAnchored } from "./join.ts";
import type { Segment } from "./segment.ts";
import { firstPosition, furthest } from "./segment.ts";

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
export const lcm = (a: number, b: number): number => (a * b) / gcd(a, b);

/** Parts keep the order that they had. A new one goes last, or before the trailer's part that points at it. */
function inOrderOfPlace(parts: readonly Segment[], moving: readonly Segment[]): Segment[] {
  const last = parts.find(({ placement }) => placement.locate)?.placement.was ?? Number.MAX_VALUE;
  const place = ({ placement, parent }: Segment): number =>
    placement.was ?? (parent?.trailer ? place(parent) : last);
  const level = (part: Segment | undefined): number => (part ? 1 + level(part.parent) : 0);
  const rank = (part: Segment): number => (part.trailer ? -level(part) : -Number.MAX_SAFE_INTEGER);
  const keyed = moving.map((part) => ({ part, place: place(part), rank: rank(part) }));
  return keyed.sort((a, b) => a.place - b.place || a.rank - b.rank).map(({ part }) => part);
}

/**
 * A new position for each part. They close up, unless some must stay: then only what is in the way moves, to the
 * end.
 */
export function rearrange(joining: Joining, clashing: ReadonlySet<Segment>): number[] {
  const { parts, written, isPinned } = joining;
  const mustStay = isAnchored(joining);
  const moves = (part: Segment): boolean =>
    mustStay
      ? part.kind === "free" &&
        (clashing.has(part) || (isPinned ? part.placement.locate : part.trailer) !== undefined)
      : part.kind !== "inline";
  let cursor = furthest(parts.filter((part) => !moves(part)));
  const places = new Map<Segment, number>();
  const sharers = new Map<number, Segment[]>();
  for (const part of inOrderOfPlace(parts, parts.filter(moves))) {
    const { at, placement } = part;
    const others = sharers.get(at) ?? [];
    const bytes = others.length > 0 && part.size > 0 ? part.bytesIn(written) : undefined;
    const twin = bytes && others.find((other) => sameBytes(other.bytesIn(written) ?? new Uint8Array(0), bytes));
    if (twin) {
      places.set(part, places.get(twin) as number);
      continue;
    }
    sharers.set(at, [...others.slice(-3), part]);
    const next = firstPosition(
      placement,
      cursor + (placement.skip ?? 0),
      lcm(placement.align, placement.grain),
      at,
    );
    places.set(part, next);
    cursor = next + part.size;
  }
  return parts.map((part) => places.get(part) ?? part.at);
}
