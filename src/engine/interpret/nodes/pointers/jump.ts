/** Reads a pointer's target, and comes back. */

import type { Key } from "../../../../base/error.ts";
import { expected, Fault } from "../../../../base/error.ts";
import type { Area, Reader } from "../../../io/reader.ts";
import { MORE, NONE } from "../../../io/reader.ts";
import { weightOf } from "../../../language/descriptors.ts";
import type { PointerSchema } from "../../../language/pointer.ts";
import type { Keeper } from "../../prepare/kept.ts";
import type { Step } from "../../prepare/step.ts";
import type { Address } from "./address.ts";
import type { Anchorage } from "./anchors.ts";

/** Checks that `offset` lies in the region. Returns false until the input has reached it. */
function reaches(reader: Reader, offset: number, field: number): boolean {
  const target = reader.origin + offset;
  const filled = reader.base + reader.filled;
  const outside = (size: number): Fault => expected("bad-offset", field, `an offset of at most ${size}`, offset);
  if (reader.bound !== NONE && target > reader.bound) throw outside(reader.bound - reader.origin);
  if (target > reader.limit) throw reader.overLimit(`an offset of ${offset}`);
  if (target > filled && reader.final) throw outside(filled - reader.origin);
  reader.wanted = target;
  return target <= filled;
}

/** Notes a target that has been read. Many pointers to one could make a small input decode to a huge value. */
export function countJump(
  reader: Reader,
  area: Area,
  start: number,
  end: number,
  weight: number,
  isOwn = true,
): void {
  if (isOwn) area.visited?.push([start, end]);
  area.reach = Math.max(area.reach, end);
  reader.countObjects(weight, end - reader.offset);
  reader.jumped += end - start;
  if (reader.jumped <= reader.limits.maxBytes) return;
  throw new Fault("limit", reader.offset, `pointers lead to more than ${reader.limits.maxBytes} bytes (maxBytes)`);
}

/** Lets the reader see the whole input. Returns a function that confines it to its region again. */
function leaveRegion(reader: Reader): () => void {
  const { origin, bound, limit, limitSize, first, limits } = reader;
  Object.assign(reader, { origin: first, bound: NONE }).setLimit(first + limits.maxBytes, limits.maxBytes);
  return () => Object.assign(reader, { origin, bound }).setLimit(limit, limitSize);
}

/** What `exact` keeps of a target. */
export interface TargetKeepers {
  at: Keeper<number> | undefined;
  size: Keeper<number> | undefined;
  /** That there is a target, where its value is null like that of no target. */
  present: Keeper<true> | undefined;
  anchorage: Keeper<Anchorage> | undefined;
}

const inTurn = (first: () => void, second?: () => void) => (): void => {
  first();
  second?.();
};

type Jump = [field: number, back: number, start: number, comeBack: (() => void) | undefined];

export function jumpReader(
  node: PointerSchema,
  address: Address,
  target: Step,
  keepers: TargetKeepers,
  sourcesIn?: (reader: Reader) => Key[][],
): Step["read"] {
  const weight = weightOf(node.type);
  const leaves = node.from === "input";

  function jump(reader: Reader): Jump | null | typeof MORE {
    const at = address.read(reader);

    if (at === null) return null;
    if (at === MORE) return MORE;
    const [field, back] = [reader.offset - address.min, reader.offset];
    const reenter = leaves ? leaveRegion(reader) : undefined;
    const leave = (leaves ? reader.outermostArea : reader.area)?.visit?.(reader, reader.origin + at);
    const comeBack = leave ? inTurn(leave, reenter) : reenter;
    reader.tracer?.mark({ at: field, target: reader.origin + at, sources: sourcesIn?.(reader) });
    if (!reaches(reader, at, field)) {
      comeBack?.();
      reader.pos = field - reader.base;
      return MORE;
    }
    keepers.at?.keep(reader, at);
    const start = reader.origin + at;
    if (node.existing === "earlier" && start > field) throw notEarlier(reader, field, at);
    reader.pos = start - reader.base;
    return [field, back, start, comeBack];
  }

  return (reader) => {
    const made = (reader.frames.pop() as Jump | undefined) ?? jump(reader);
    // The address may have frames of its own.
    if (made === MORE && reader.frames.length > 0) reader.frames.push(undefined);
    if (made === null || made === MORE) return made;
    const [field, back, start, comeBack] = made;
    const value = target.read(reader);
    if (value === MORE) {
      reader.frames.push(made);
      return MORE;
    }
    if (node.existing === "earlier" && reader.offset > field)
      throw notEarlier(reader, field, start - reader.origin);
    if (value === null) keepers.present?.keep(reader, true);
    keepers.size?.keep(reader, reader.offset - start);
    countJump(
      reader,
      (leaves ? reader.outermostArea : reader.area) as Area,
      start,
      reader.offset,
      weight,
      !node.existing,
    );
    comeBack?.();
    reader.pos = back - reader.base;
    return value;
  };
}

function notEarlier({ origin }: Reader, field: number, at: number): Fault {
  return expected("bad-offset", field, `a target that ends by offset ${field - origin}`, `one at ${at}`);
}
