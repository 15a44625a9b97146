/** The pieces of a region with pointers. Positions count from the origin. */

import type { Key } from "../../../../base/error.ts";

/** What a pointer asks for its target. */
export interface Placement {
  /** Where a plain offset says that it goes. */
  given?: number | undefined;
  /** Where it was when it was decoded exactly, and with `pinned` how large. */
  was?: number | undefined;
  wasSize?: number | undefined;
  /** The first position from `at` on that the offset can express and that does not mean null. */
  next(at: number): number;
  align: number;
  /** Moving it by a multiple of this leaves its size as it is. */
  grain: number;
  /** Targets with the same key are stored once. */
  key?: string | undefined;
  /** For a record that is found from the end: where the decoder would look for it. */
  locate?: ((region: Uint8Array) => number) | undefined;
  /** How many bytes to leave free before it. */
  skip?: number;
}

export const ANYWHERE: Placement = { next: (at) => at, align: 1, grain: 1 };

/** A stretch of the region: its inline fields, a target, or a gap that was kept. */
export class Segment {
  readonly kind: "inline" | "given" | "free" | "gap";
  readonly placement: Placement;
  readonly at: number;
  readonly path: readonly Key[];
  readonly parent: Segment | undefined;
  size = 0;
  /** Its bytes, or where they start in the writer. Undefined for a gap of zeros, which anything may take. */
  content: Uint8Array | number | undefined = undefined;
  /** Kept only under a shared target, so that the targets of an equal one can be shared too. */
  children: Segment[] | undefined = undefined;
  twin: Segment | undefined = undefined;

  constructor(kind: Segment["kind"], placement: Placement, at: number, path: readonly Key[], parent?: Segment) {
    this.kind = kind;
    this.placement = placement;
    this.at = at;
    this.path = path;
    this.parent = parent;
  }

  get end(): number {
    return this.at + this.size;
  }

  /** `written` is the writer's buffer. */
  bytesIn(written: Uint8Array): Uint8Array | undefined {
    const { content } = this;
    return typeof content === "number" ? written.subarray(content, content + this.size) : content;
  }

  /** The record found from the end that leads to it, if one does. */
  get trailer(): Segment | undefined {
    return this.placement.locate ? this : this.parent?.trailer;
  }
}

export const furthest = (parts: readonly Segment[]): number =>
  parts.reduce((end, part) => Math.max(end, part.end), 0);

/** How often to look for a position that is both aligned and one that the offset can express. */
const MAX_ROUNDS = 64;

/** The first position from `least` on that suits a placement, among those that are `phase` modulo `stride`. */
export function firstPosition({ next }: Placement, least: number, stride: number, phase = 0): number {
  let at = least;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const aligned = phase + Math.ceil((at - phase) / stride) * stride;
    at = next(aligned);
    if (at === aligned) break;
  }
  return at;
}
