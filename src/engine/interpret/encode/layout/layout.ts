/**
 * Encodes a region with pointers. The targets are written after the inline fields, each as if at a first choice of
 * position, and the parts are then joined. If they do not fit together, `rearrange` chooses again, and all is written anew.
 */

import type { Key } from "../../../../base/error.ts";
import { within } from "../../../../base/error.ts";
import { tooLarge } from "../../../io/limits.ts";
import type { Surroundings, TargetQueue, Writer } from "../../../io/writer.ts";
import type { Gap } from "../../nodes/pointers/gather.ts";
import type { Claim } from "./claims.ts";
import type { Placement } from "./segment.ts";
import { ANYWHERE, firstPosition, Segment } from "./segment.ts";

/** The positions that the last attempt arrived at. */
export interface Positions {
  readonly positions: readonly number[];
  readonly claims: readonly number[];
  /** Those of the regions inside, in order, so that another attempt here need not search for them again. */
  readonly nested: readonly Positions[];
}

/** Writes a target that was deferred. `mark` is where its offset stands in the writer. */
export interface TargetWriter {
  /** The registers that it needs; undefined for all. */
  readonly registers: readonly number[] | undefined;
  /** Whether it may wait until every other target has its place. */
  readonly goesLast?: boolean;
  write(writer: Writer, layout: Layout, value: unknown, mark: number): void;
}

export interface Deferred {
  readonly target: TargetWriter;
  readonly value: unknown;
  readonly mark: number;
  readonly base: number;
  readonly parent: Segment;
  readonly surroundings: Surroundings;
  isWritten: boolean;
}

/** Puts the writer back where a target was met. */
export function resume(writer: Writer, { target, surroundings, base }: Deferred, scratch: unknown[]): void {
  const { registers } = target;
  Object.assign(writer, surroundings);
  writer.base = base;
  if (!registers) return;
  for (let i = 0; i < registers.length; i++) scratch[registers[i]] = surroundings.registers[i];
  writer.registers = scratch;
}

export class Layout implements TargetQueue {
  readonly parts: Segment[] = [];
  readonly claims: Claim[] = [];
  readonly nested: Positions[] = [];
  readonly earlier: Positions | undefined;
  readonly origin: number;
  /** The end of the furthest part. */
  top = 0;
  /** Where a `slotted` has taken the region to end, if its size was not known. */
  assumedEnd: number | undefined = undefined;
  private total = 0;
  private readonly writer: Writer;
  private readonly queue: (Deferred | undefined)[] = [];
  private written = 0;
  private readonly shared = new Map<string, Segment>();
  private current: Segment;

  constructor(writer: Writer, earlier?: Positions) {
    this.writer = writer;
    this.earlier = earlier;
    this.origin = writer.origin;
    this.current = new Segment("inline", ANYWHERE, 0, writer.path.slice());
    this.current.content = writer.pos;
    this.parts.push(this.current);
  }

  checkpoint(): () => void {
    const lists = [this.queue, this.claims, this.nested];
    const lengths = lists.map(({ length }) => length);
    return () => {
      for (const [i, list] of lists.entries()) list.length = lengths[i];
    };
  }

  /** Has the target written when the region ends, with the fields as they are now. */
  defer(target: TargetWriter, value: unknown, mark: number): Deferred {
    const { writer } = this;
    const surroundings = writer.surroundings(target.registers?.map((register) => writer.registers[register]));
    const deferred = {
      target,
      value,
      mark,
      base: writer.base,
      parent: this.current,
      surroundings,
      isWritten: false,
    };
    this.queue.push(deferred);
    return deferred;
  }

  /** Whether a target is waiting that does not go last. */
  get hasEarlierTargets(): boolean {
    return this.queue.findLast((each) => each && !each.target.goesLast) !== undefined;
  }

  private positionFor(placement: Placement, twin: Segment | undefined): number {
    const first = this.earlier?.positions[this.parts.length] ?? placement.was ?? twin?.at;
    if (first !== undefined && placement.next(first) === first) return first;
    return firstPosition(placement, this.top + (placement.skip ?? 0), placement.align);
  }

  /** Chooses a target's position. The caller gives the part its content, and then calls `add`. */
  open(placement: Placement, path: readonly Key[], parent = this.current): Segment {
    const { key, given } = placement;
    const twin =
      parent.twin?.children?.[parent.children?.length ?? 0] ??
      (key === undefined ? undefined : this.shared.get(key));
    const part = new Segment(
      given === undefined ? "free" : "given",
      placement,
      given ?? this.positionFor(placement, twin),
      path,
      parent,
    );
    if (twin?.at === part.at) part.twin = twin;
    else if (key !== undefined) this.shared.set(key, part);
    if (key !== undefined || parent.children) part.children = [];
    parent.children?.push(part);
    this.current = part;
    return part;
  }

  add(part: Segment, content: Segment["content"], size: number): void {
    const { maxBytes } = this.writer.limits;
    part.content = content;
    part.size = size;
    this.parts.push(part);
    this.top = Math.max(this.top, part.end);
    if (part.kind !== "gap") this.total += size;
    const largest = Math.max(this.top, this.total);
    if (largest > maxBytes) throw tooLarge(this.origin + maxBytes, maxBytes, largest);
  }

  /** Writes the targets, level by level. Returns the position that each claim for a place of its own has got. */
  finish(gaps: readonly Gap[], isPinned: boolean): Map<Claim, number> {
    const { writer, parts, queue } = this;
    const [inline] = parts;
    this.top = inline.size = writer.offset - this.origin;
    for (const [was, content] of gaps) {
      const gap = new Segment(
        "gap",
        { ...ANYWHERE, was },
        this.earlier?.positions[parts.length] ?? was,
        inline.path,
      );
      this.add(gap, undefined, typeof content === "number" ? content : content.length);
      if (isPinned || typeof content !== "number")
        gap.content = typeof content === "number" ? new Uint8Array(content) : content;
    }
    const [outer, { base }, scratch] = [writer.surroundings(), writer, []];
    // The loop also reaches the targets that these targets add.
    while (this.written < queue.length) {
      const deferred = queue[this.written] as Deferred;
      queue[this.written++] = undefined;
      deferred.isWritten = true;
      this.current = deferred.parent;
      resume(writer, deferred, scratch);
      // A step that fails leaves its keys on the path.
      const { length } = writer.path;
      try {
        deferred.target.write(writer, this, deferred.value, deferred.mark);
      } catch (error) {
        throw within(error, ...deferred.surroundings.path.slice(inline.path.length, length));
      }
    }
    Object.assign(writer, outer).pretendAt(base + writer.pos);

    const places = new Map<Claim, number>();
    for (const claim of this.claims.filter(({ existing }) => !existing)) {
      const part = this.open(claim.placement, claim.path, inline);
      this.add(part, claim.bytes, claim.bytes.length);
      places.set(claim, part.at);
    }
    return places;
  }
}
