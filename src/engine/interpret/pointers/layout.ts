/**
 * Encodes a region with pointers. Each target is written apart, at a first choice of position, and the parts
 * are then joined. If they do not fit together, `rearrange` chooses again, and all is written anew.
 */

import { Fault, type Key, within } from "../../../base/error.ts";
import { isBytes } from "../../../base/typed-arrays.ts";
import { tooLarge } from "../../io/limits.ts";
import type { TargetQueue, Writer } from "../../io/writer.ts";
import { joinParts, rearrange } from "./arrange.ts";
import type { Gap } from "./gather.ts";

/** What a pointer asks for its target. Positions count from the origin. */
export interface Placement {
  /** Where a plain offset says that it goes. */
  given?: number;
  /** Where it was when it was decoded exactly. */
  was?: number | undefined;
  floor?: number;
  /** The position whose offset would mean null. */
  avoid?: number;
  align?: number;
  /** Moving it by a multiple of this leaves its size as it is. */
  grain?: number;
  /** Targets with the same key are stored once. */
  key?: string | undefined;
  /** For a record that is found from the end: where the decoder would look for it. */
  locate?: (region: Uint8Array) => number;
}

/** A stretch of the region: its inline fields, a target, or a gap that was kept. */
export interface Part extends Placement {
  kind: "inline" | "given" | "free" | "gap";
  at: number;
  size: number;
  /** Undefined for a gap of zeros, which anything may take. */
  bytes?: () => Uint8Array;
  path: readonly Key[];
  parent?: Part;
  children: Part[];
  twin?: Part | undefined;
}

/** Sharing that an edit has broken comes apart one level of pointers at each attempt. */
const MAX_ATTEMPTS = 128;

export class Layout implements TargetQueue {
  readonly parts: Part[] = [];
  /** The end of the inline fields, and of the furthest part. */
  inline = 0;
  private top = 0;
  private total = 0;
  private readonly main: Writer;
  private readonly plan: readonly number[];
  private readonly queue: (() => void)[] = [];
  private readonly shared = new Map<string, Part>();
  private current: Part;

  constructor(main: Writer, plan: readonly number[]) {
    this.main = main;
    this.plan = plan;
    const start = main.pos;
    const bytes = (): Uint8Array => main.bytes.subarray(start, main.pos);
    this.current = { kind: "inline", at: 0, size: 0, bytes, path: main.path.slice(), children: [] };
    this.parts.push(this.current);
  }

  /** Runs `lay` when the region ends, with `writer` seeing the fields as they are now. */
  defer(writer: Writer, lay: () => void): void {
    const state = writer.surroundings();
    const parent = this.current;
    const keys = state.path.slice(this.parts[0].path.length);
    this.queue.push(() => {
      Object.assign(writer, state);
      this.current = parent;
      try {
        lay();
      } catch (error) {
        throw within(error, ...keys);
      }
    });
  }

  private positionFor(placement: Placement, twin: Part | undefined): number {
    const { floor = 0, align = 1 } = placement;
    const first = this.plan[this.parts.length] ?? placement.was ?? twin?.at;
    const at = first !== undefined && first >= floor ? first : Math.ceil(Math.max(this.top, floor) / align) * align;
    return at === placement.avoid ? at + align : at;
  }

  /** Adds a target. `write` gets a writer that stands at its position, and that position. */
  place(owner: Writer, placement: Placement, write: (writer: Writer, at: number) => void): void {
    const { main, current: parent } = this;
    const twin =
      parent.twin?.children[parent.children.length] ??
      (placement.key === undefined ? undefined : this.shared.get(placement.key));
    const at = placement.given ?? this.positionFor(placement, twin);
    const writer = owner.branch(main.origin + at);
    const bytes = (): Uint8Array => writer.bytes.subarray(0, writer.pos);
    const kind = placement.given === undefined ? "free" : "given";
    const part: Part = { ...placement, kind, at, size: 0, bytes, path: owner.path.slice(), parent, children: [] };
    if (twin?.at === at) part.twin = twin;
    else if (placement.key !== undefined) this.shared.set(placement.key, part);
    parent.children.push(part);
    this.current = part;
    writer.items = main.items;
    writer.changes = main.changes;
    write(writer, at);
    main.items = writer.items;
    part.size = writer.pos;
    this.total += part.size;
    this.add(part);
  }

  private add(part: Part): void {
    const { origin, limits } = this.main;
    this.parts.push(part);
    this.top = Math.max(this.top, part.at + part.size);
    const size = Math.max(this.top, this.total);
    if (size > limits.maxBytes) throw tooLarge(origin + limits.maxBytes, limits.maxBytes, size);
  }

  /** Writes the targets, level by level. */
  finish(gaps: readonly Gap[]): void {
    const { main, parts } = this;
    const outer = main.surroundings();
    parts[0].size = main.offset - main.origin;
    this.inline = this.top = parts[0].size;
    for (const [was, content] of gaps) {
      const place = {
        kind: "gap" as const,
        was,
        at: this.plan[parts.length] ?? was,
        path: parts[0].path,
        children: [],
      };
      this.add(
        typeof content === "number"
          ? { ...place, size: content }
          : { ...place, size: content.length, bytes: () => content },
      );
    }
    // The loop also reaches the targets that these targets add.
    for (const lay of this.queue) lay();
    Object.assign(main, outer);
  }
}

export function layOut(writer: Writer, gaps: readonly Gap[], writeInline: () => void): void {
  const { layout: outer, pos } = writer;
  const rewind = writer.checkpoint();
  let plan: number[] = [];
  for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
    const layout = new Layout(writer, plan);
    writer.layout = layout;
    writer.open++;
    writeInline();
    layout.finish(gaps);
    writer.open--;
    writer.layout = outer;
    const joined = joinParts(layout.parts, writer.origin, attempt === 1);
    if (isBytes(joined)) {
      writer.pos = pos;
      writer.put(joined);
      return;
    }
    plan = rearrange(layout.parts, joined);
    rewind();
  }
  throw new Fault("bad-offset", writer.offset, "found no places for the targets: their sizes change as they move");
}
