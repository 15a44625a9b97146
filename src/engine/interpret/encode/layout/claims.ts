/**
 * A pointer that leaves its region, or that leads to bytes which other fields write, cannot have its offset filled in
 * later: by then its bytes may have moved, or have gone into a checksum. So it writes a position at once, which is a
 * claim. If a claim turns out wrong, the region is written again with the right one.
 */

import { briefHex, matches } from "../../../../base/binary.ts";
import type { Key } from "../../../../base/error.ts";
import { expected, within } from "../../../../base/error.ts";
import type { PointerSchema } from "../../../language/pointer.ts";
import type { Placement } from "./segment.ts";

export interface Claim {
  readonly at: number;
  readonly placement: Placement;
  readonly existing: PointerSchema["existing"];
  /** The position of the pointer itself. */
  readonly field: number;
  readonly path: readonly Key[];
  /** The target's bytes, once they are written. */
  bytes: Uint8Array;
}

function indexOf(region: Uint8Array, { bytes, placement }: Claim, from: number, last: number): number {
  for (let at = from; at >= 0 && at <= last; at = bytes.length > 0 ? region.indexOf(bytes[0], at + 1) : at + 1)
    if (matches(region, at, bytes) && placement.next(at) === at) return at;
  return -1;
}

/** Returns a function that gives, for each `existing` claim in turn, where its bytes stand in `region`, or -1. */
export function existingFinder(region: Uint8Array): (claim: Claim) => number {
  let [shift, previousEnd] = [0, 0];
  return (claim) => {
    const { at, bytes, existing, field, placement } = claim;
    const last = (existing === "earlier" ? field : region.length) - bytes.length;
    const standsAt = (place: number): boolean =>
      place >= 0 && indexOf(region, claim, place, Math.min(place, last)) === place;
    let found = standsAt(at) ? at : -1;
    // Targets mostly follow one another, and an edit moves them all by the same distance.
    if (found < 0 && placement.given === undefined) {
      if (placement.was !== undefined && standsAt(at + shift)) found = at + shift;
      if (found < 0 && placement.was !== undefined) found = indexOf(region, claim, at, last);
      if (found < 0 && existing === "anywhere") found = indexOf(region, claim, previousEnd, last);
      if (found < 0) found = indexOf(region, claim, 0, last);
    }
    if (found >= 0) [shift, previousEnd] = [found - at, found + bytes.length];
    return found;
  };
}

export function notFound({ existing, field, bytes, path }: Claim, origin: number, depth: number): unknown {
  const wanted = `a target whose bytes (${briefHex(bytes)}) another field writes${existing === "earlier" ? " before this" : ""}`;
  return within(expected("bad-offset", origin + field, wanted, "no such bytes"), ...path.slice(depth));
}
