/** The attempts at writing a region with pointers. */

import { Fault } from "../../../../base/error.ts";
import { isBytes } from "../../../../base/typed-arrays.ts";
import type { Mark } from "../../../io/marks.ts";
import type { Writer } from "../../../io/writer.ts";
import type { Gap } from "../../nodes/pointers/gather.ts";
import { rearrange } from "./arrange.ts";
import type { Claim } from "./claims.ts";
import { existingFinder, notFound } from "./claims.ts";
import { joinParts } from "./join.ts";
import { Layout } from "./layout.ts";
import { furthest } from "./segment.ts";

/** Sharing that an edit has broken comes apart one level of pointers at each attempt. */
const MAX_ATTEMPTS = 128;

export interface LayoutOptions {
  readonly isPinned: boolean;
  readonly isOutermost: boolean;
  /** Whether the decoder takes the bytes past the last target. If not, no kept gap may stay there. */
  readonly takesRest: boolean;
}

/** The true position of each claim. Refuses one whose bytes are missing, unless a change to another may bring them. */
function settleClaims(
  layout: Layout,
  places: Map<Claim, number>,
  region: Uint8Array,
  marks: readonly Mark[],
): number[] {
  const { claims, origin, parts } = layout;
  if (claims.length === 0) return [];
  const find = existingFinder(region, layout, marks);
  const found = claims.map((claim) => places.get(claim) ?? find(claim));
  const settled = found.map((at, i) => (at < 0 ? claims[i].at : at));
  const missing = claims[found.indexOf(-1)];
  if (missing && claims.every(({ at }, i) => at === settled[i]))
    throw notFound(missing, origin, parts[0].path.length);
  return settled;
}

export function layOut(
  writer: Writer,
  gaps: readonly Gap[],
  options: LayoutOptions,
  writeInline: () => void,
): void {
  const { isPinned, isOutermost, takesRest } = options;
  const { pos, origin, markCount } = writer;
  const outer = writer.layout as Layout | undefined;
  const rewind = writer.checkpoint();
  let earlier = outer?.earlier?.nested[outer.nested.length];
  for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
    const layout = new Layout(writer, earlier);
    writer.layout = layout;
    if (isOutermost) writer.outermostLayout = layout;
    writer.open++;
    writeInline();
    const places = layout.finish(gaps, isPinned);
    writer.open--;
    writer.layout = outer;
    if (isOutermost) writer.outermostLayout = undefined;

    const { parts, nested, claims } = layout;
    const positions = earlier?.positions ?? [];
    const joining = { parts, written: writer.bytes, origin, isFirst: positions.length === 0, isPinned };
    const joined = joinParts(joining);
    if (isBytes(joined)) {
      const marks = writer.marks?.list.slice(markCount) ?? [];
      earlier = { positions, claims: settleClaims(layout, places, joined, marks), nested };
      if (earlier.claims.every((at, i) => at === claims[i].at)) {
        outer?.nested.push(earlier);
        const size = takesRest
          ? joined.length
          : claims.reduce(
              (end, { at, bytes }) => Math.max(end, at + bytes.length),
              furthest(parts.filter(({ kind }) => kind !== "gap")),
            );
        writer.replace(pos, size === joined.length ? joined : joined.slice(0, size));
        return;
      }
    } else earlier = { positions: rearrange(joining, joined), claims: earlier?.claims ?? [], nested };
    rewind();
  }
  throw new Fault(
    "bad-offset",
    writer.offset,
    "cannot place the pointers' targets: their sizes keep changing as their offsets change",
  );
}
