/**
 * A pointer that leaves its region, or that leads to bytes which other fields write, cannot have its offset filled in
 * later: by then its bytes may have moved, or have gone into a checksum. So it writes a position at once, which is a
 * claim. If a claim turns out wrong, the region is written again with the right one.
 */

import { briefHex, matches } from "../../../../base/binary.ts";
import type { Key } from "../../../../base/error.ts";
import { expected, within } from "../../../../base/error.ts";
import type { Mark } from "../../../io/marks.ts";
import type { PointerSchema } from "../../../language/pointer.ts";
import type { Anchorage } from "../../nodes/pointers/anchors.ts";
import { Finder, firstFrom } from "./finder.ts";
import type { Layout } from "./layout.ts";
import type { Placement } from "./segment.ts";

export interface Claim {
  readonly at: number;
  readonly placement: Placement;
  readonly existing: PointerSchema["existing"];
  readonly anchorage: Anchorage | undefined;
  /** The position of the pointer itself. */
  readonly field: number;
  readonly path: readonly Key[];
  /** The target's bytes, once they are written. */
  bytes: Uint8Array;
}

/** Where the field or the kept gap that a claim led into has taken its target, or -1. */
function follower(marks: readonly Mark[], { origin, parts }: Layout): (claim: Claim) => number {
  const anchors = new Map(marks.toReversed().map(({ anchor, offset }) => [anchor, offset - origin]));
  const gaps = parts.filter(({ kind }) => kind === "gap");
  const starts = gaps.map(({ placement }) => placement.was as number);
  return ({ anchorage, placement: { was = -1 } }) => {
    if (anchorage) return (anchors.get(anchorage[0]) ?? Number.NEGATIVE_INFINITY) + anchorage[1];
    const i = firstFrom(starts, was + 1) - 1;
    return i >= 0 && was < starts[i] + gaps[i].size ? gaps[i].at + was - starts[i] : -1;
  };
}

/** Returns a function that gives, for each `existing` claim in turn, where its bytes stand in `region`, or -1. */
export function existingFinder(
  region: Uint8Array,
  layout: Layout,
  marks: readonly Mark[],
): (claim: Claim) => number {
  const finder = new Finder(
    region,
    layout.claims.flatMap(({ existing, bytes }) => (existing ? [bytes] : [])),
  );
  const follow = follower(marks, layout);
  let [shift, previousEnd] = [0, 0];
  return (claim) => {
    const { at, bytes, existing, field, placement } = claim;
    const last = (existing === "earlier" ? field : region.length) - bytes.length;
    const suits = (place: number): boolean => placement.next(place) === place;
    const standsAt = (place: number): boolean =>
      place >= 0 && place <= last && suits(place) && matches(region, place, bytes);
    const search = (from: number): number => finder.find(bytes, from, last, suits);
    const isFree = placement.given === undefined;
    let found = [isFree ? follow(claim) : -1, at].find(standsAt) ?? -1;
    // Targets mostly follow one another, and an edit moves them all by the same distance.
    if (found < 0 && isFree) {
      if (placement.was !== undefined) found = standsAt(at + shift) ? at + shift : search(at);
      if (found < 0 && existing === "anywhere") found = search(previousEnd);
      if (found < 0) found = search(0);
    }
    if (found >= 0) [shift, previousEnd] = [found - at, found + bytes.length];
    return found;
  };
}

export function notFound({ existing, field, bytes, path }: Claim, origin: number, depth: number): unknown {
  const wanted = `a target whose bytes (${briefHex(bytes)}) another field writes${existing === "earlier" ? " before this" : ""}`;
  return within(expected("bad-offset", origin + field, wanted, "no such bytes"), ...path.slice(depth));
}
