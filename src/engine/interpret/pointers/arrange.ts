/** Whether the parts of a region fit together, and where they go if they do not. */

import { sameBytes } from "../../../base/binary.ts";
import { expected, Fault, formatPath, within } from "../../../base/error.ts";
import { KEPT } from "../../language/exact.ts";
import type { Part } from "./layout.ts";

const endOf = ({ at, size }: Part): number => at + size;
const furthest = (parts: readonly Part[]): number => parts.reduce((end, part) => Math.max(end, endOf(part)), 0);
const isGiven = ({ kind }: Part): boolean => kind === "given";

/** The record found from the end that leads to a part, if one does. */
function trailerOf(part: Part | undefined): Part | undefined {
  return !part || part.locate ? part : trailerOf(part.parent);
}

/** Where a part disagrees with what is in the region already; -1 if nowhere. */
function clashIn(region: Uint8Array, taken: Uint8Array, at: number, bytes: Uint8Array): number {
  const first = taken.subarray(at, at + bytes.length).indexOf(1);
  for (let i = first; i >= 0 && i < bytes.length; i++)
    if (taken[at + i] && region[at + i] !== bytes[i]) return at + i;
  return -1;
}

function refusal(parts: readonly Part[], part: Part, at: number, origin: number): unknown {
  const { length } = parts[0].path;
  const other = parts.find(
    (each) => each !== part && each.kind !== "free" && each.at <= at && at < endOf(each),
  ) as Part;
  const [blamed, rival] = part.kind === "gap" ? [other, part] : [part, other];
  const name = { gap: `bytes in ${KEPT}`, inline: "the fields of its region", given: "", free: "" }[rival.kind];
  const reason = `it does not fit at offset ${blamed.at}: it overlaps ${name || formatPath(rival.path.slice(length))}, and they differ`;
  return within(new Fault("bad-offset", origin + at, reason), ...blamed.path.slice(length));
}

function hasHole(parts: readonly Part[]): boolean {
  let covered = 0;
  return parts
    .toSorted((a, b) => a.at - b.at)
    .some((part) => {
      if (part.at > covered) return true;
      covered = Math.max(covered, endOf(part));
      return false;
    });
}

/** Whether a first choice of positions would give a needlessly odd file, though it may be a valid one. */
function isUntidy(parts: readonly Part[]): boolean {
  if (parts.some((part) => part.kind === "free" && part.was === undefined && trailerOf(part))) return true;
  return parts.some(({ was }) => was !== undefined) && !parts.some(isGiven) && hasHole(parts);
}

/** The region's bytes, or else the parts that are in the way of others. Refuses a clash that no move can mend. */
export function joinParts(parts: readonly Part[], origin: number, isFirst: boolean): Uint8Array | Set<Part> {
  const size = furthest(parts);
  const [region, taken] = [new Uint8Array(size), new Uint8Array(size)];
  const clashing = new Set<Part>();
  const isAnchored = parts.some(isGiven);
  for (const kind of ["inline", "given", "gap", "free"]) {
    for (const part of parts) {
      const bytes = part.kind === kind ? part.bytes?.() : undefined;
      if (!bytes) continue;
      const clash = clashIn(region, taken, part.at, bytes);
      if (clash >= 0 && isAnchored && kind !== "free") throw refusal(parts, part, clash, origin);
      if (clash >= 0) clashing.add(part);
      else {
        region.set(bytes, part.at);
        taken.fill(1, part.at, endOf(part));
      }
    }
  }
  if (clashing.size > 0 || (isFirst && isUntidy(parts))) return clashing;
  const lost = parts.find(({ locate, at }) => locate && locate(region) !== at);
  if (!lost) return region;
  if (isFirst) return clashing;
  const fault = expected(
    "bad-value",
    origin + lost.at,
    "a record that is found from the end",
    "a later one like it",
  );
  throw within(fault, ...lost.path.slice(parts[0].path.length));
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
export const lcm = (a: number, b: number): number => (a * b) / gcd(a, b);

/** Parts keep the order that they had. A new one goes last, or before the trailer's part that points at it. */
function inOrderOfPlace(parts: readonly Part[], moving: readonly Part[]): Part[] {
  const last = parts.find(({ locate }) => locate)?.was ?? Number.MAX_VALUE;
  const place = (part: Part): number =>
    part.was ?? (part.parent && trailerOf(part.parent) ? place(part.parent) : last);
  const level = (part: Part | undefined): number => (part ? 1 + level(part.parent) : 0);
  const rank = (part: Part): number => (trailerOf(part) ? -level(part) : -Number.MAX_SAFE_INTEGER);
  const keyed = moving.map((part) => ({ part, place: place(part), rank: rank(part) }));
  return keyed.sort((a, b) => a.place - b.place || a.rank - b.rank).map(({ part }) => part);
}

/**
 * A new position for each part. They close up, unless some have positions given by plain fields: those may be
 * known elsewhere too, so then only what is in the way moves, to the end.
 */
export function rearrange(parts: readonly Part[], clashing: ReadonlySet<Part>): number[] {
  const isAnchored = parts.some(isGiven);
  const moves = (part: Part): boolean =>
    isAnchored
      ? part.kind === "free" && (clashing.has(part) || trailerOf(part) !== undefined)
      : part.kind !== "inline";
  let cursor = furthest(parts.filter((part) => !moves(part)));
  const places = new Map<Part, number>();
  const sharers = new Map<number, Part[]>();
  for (const part of inOrderOfPlace(parts, parts.filter(moves))) {
    const { bytes, at, floor = 0, align = 1, grain = 1 } = part;
    const others = sharers.get(at) ?? [];
    const twin = bytes && part.size > 0 && others.find((other) => other.bytes && sameBytes(other.bytes(), bytes()));
    if (twin) {
      places.set(part, places.get(twin) as number);
      continue;
    }
    sharers.set(at, [...others.slice(-3), part]);
    const stride = lcm(align, grain);
    const next = at + Math.ceil((Math.max(cursor, floor) - at) / stride) * stride;
    places.set(part, next === part.avoid ? next + stride : next);
    cursor = (places.get(part) as number) + part.size;
  }
  return parts.map((part) => places.get(part) ?? part.at);
}
