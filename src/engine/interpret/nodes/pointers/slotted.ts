import { expected, Fault, plural, within } from "../../../../base/error.ts";
import type { Area } from "../../../io/reader.ts";
import { MORE, NONE, type Reader } from "../../../io/reader.ts";
import { counting } from "../../../io/search.ts";
import type { Writer } from "../../../io/writer.ts";
import { weightOf } from "../../../language/descriptors.ts";
import type { SlottedSchema } from "../../../language/pointer.ts";
import type { Layout, TargetWriter } from "../../encode/layout/layout.ts";
import { ANYWHERE } from "../../encode/layout/segment.ts";
import { slackOf } from "../../encode/retry.ts";
import type { Context } from "../../prepare/context.ts";
import { isSize, keeperOf } from "../../prepare/kept.ts";
import { type Step, step } from "../../prepare/step.ts";
import {
  ANCHORED,
  FROM_END,
  GREEDY,
  JUMPS,
  JUMPS_OUT,
  LATE,
  PASSING,
  PLACES,
  SEES_END,
  withTraits,
} from "../../prepare/traits.ts";
import { located } from "../../prepare/wrappers.ts";
import { claimDerived } from "../derived.ts";
import { Integer, refuseNewOptions } from "../numbers/integer.ts";
import { computedCount, storedCount } from "../sequences/count.ts";
import { asArray, readItem } from "../sequences/items.ts";
import { bounded } from "../sequences/region.ts";
import { countJump } from "./jump.ts";

const isOrder = (kept: unknown): kept is number[] => Array.isArray(kept) && kept.every(isSize);

/** The indexes of `count` items from the highest to the lowest: in the kept order, and new ones after those. */
function orderFor(count: number, kept: readonly number[] = []): number[] {
  return [...new Set([...kept.filter((i) => i < count), ...counting(0, count - 1)])];
}

/**
 * The slotted page of databases: offsets here, and items at the end of the region. Each item may take the bytes from its
 * offset to the next higher one. The encoder packs them downward.
 */
export function slottedStep(node: SlottedSchema, context: Context): Step {
  const count = computedCount(node.count, context, "count", true);
  refuseNewOptions(node.offset, context);
  const offset = storedCount(node.offset, context, "offset");
  const lowest = node.lowest === undefined ? undefined : claimDerived(node.lowest, context);
  const inside = context.member(null);
  const item = inside.wrapped().buildValue(node.item);
  if (item.traits & JUMPS_OUT) context.fail('an item cannot have a pointer with from: "input"');
  // What follows an item is a hole, unless the item itself takes it or asks about it.
  const padded = !(item.traits & (GREEDY | SEES_END | FROM_END | (context.exact ? JUMPS : 0)));
  const content = located(withTraits(inside, () => bounded(item, { length: { rest: true }, padded }, inside)));
  const keeper = keeperOf("order", isOrder, context);
  const [width, raw, weight] = [offset.min, new Integer(node.offset), weightOf(node.item)];
  const needsRegion = (at: number): Fault => new Fault("bad-schema", at, "slotted needs a region around it");

  /** Reads the offsets and their items, and returns the items and the lowest position. */
  function readItems(reader: Reader, length: number): [unknown[], number] {
    const { bound, origin, view, pos } = reader;
    const floor = reader.offset + length * width;
    const starts = Array.from({ length }, (_, i) => Math.min(bound, origin + raw.load(view, pos + i * width)));
    const order = orderFor(length).sort((a, b) => starts[b] - starts[a]);
    const ends: number[] = new Array(length);
    for (const [rank, i] of order.entries()) ends[i] = starts[order[rank - 1]] ?? bound;
    if (order.some((i, rank) => i !== rank)) keeper?.keep(reader, order);

    const read = (): unknown => {
      const [field, end] = [reader.offset, ends[reader.index]];
      const start = origin + offset.read(reader);
      if (start < floor || start > bound)
        throw expected(
          "bad-offset",
          field,
          `an offset from ${floor - origin} to ${bound - origin}`,
          start - origin,
        );
      countJump(reader, reader.area as Area, start, end, weight);
      reader.tracer?.mark({ at: field, target: start });
      Object.assign(reader, { pos: start - reader.base, bound: end });
      const value = content.read(reader);
      Object.assign(reader, { pos: field + width - reader.base, bound }).updateEnd();
      return value;
    };
    const each = step({ read, write: content.write });
    return [Array.from({ length }, (_, i) => readItem(each, reader, i)), starts[order[length - 1]] ?? bound];
  }

  /** Writes each item, and returns where its bytes and its marks end. */
  function writeItems(writer: Writer, items: readonly unknown[]): { pos: number; markCount: number }[] {
    return Array.from(items, (each, i) => {
      try {
        writer.index = i;
        content.write(writer, each);
      } catch (error) {
        throw within(error, i);
      }
      return { pos: writer.pos, markCount: writer.markCount };
    });
  }

  /** The position at which the region ends. If nothing states that, the items are the last thing in it. */
  function endFor(writer: Writer, layout: Layout, needed: number): number {
    const { bound = Number.NaN, origin } = writer;
    if (!Number.isNaN(bound)) return bound - origin;
    layout.assumedEnd ??= layout.top + needed + slack(writer);
    const end = origin + layout.assumedEnd;
    const verify = (actual: number): Fault | undefined =>
      actual === end
        ? undefined
        : expected("bad-length", end, "the end of the region after the slotted items", "more bytes");
    writer.checks?.push({ path: writer.path.slice(), verify });
    return layout.assumedEnd;
  }

  const slack = slackOf(context);
  const packer: TargetWriter = {
    registers: undefined,
    goesLast: true,
    write(writer, layout, value, mark) {
      if (Number.isNaN(writer.bound) && layout.hasEarlierTargets) return void layout.defer(packer, value, mark);
      const { base, pos, markCount, origin } = writer;
      const floor = layout.parts[0].size;
      writer.pretendAt(origin + floor);
      const ends = writeItems(writer, value as unknown[]);
      const needed = writer.pos - pos;
      let top = endFor(writer, layout, needed);
      if (floor + needed > top)
        throw expected("limit", origin + floor, `${plural(top - floor, "byte")} or less`, needed);
      writer.base = base;
      const packed = new Uint8Array(needed);
      const start = top - needed;
      for (const i of orderFor(ends.length, keeper?.find(writer))) {
        const before = ends[i - 1] ?? { pos, markCount };
        top -= ends[i].pos - before.pos;
        packed.set(writer.bytes.subarray(before.pos, ends[i].pos), top - start);
        writer.marks?.move(before.markCount, top - (floor + before.pos - pos), ends[i].markCount);
        offset.settle(writer, mark + i * width, top, "byte");
      }
      layout.add(layout.open({ ...ANYWHERE, given: start }, writer.path), packed, needed);
      if (lowest?.solve(writer, start, origin + floor) === false)
        throw expected("bad-offset", base + mark, `${node.lowest} to be ${start}`, lowest.known(writer));
    },
  };

  return step({
    traits: ANCHORED | JUMPS | PLACES | LATE | (content.traits & PASSING),
    read(reader) {
      const { bound } = reader;
      if (bound === NONE) throw needsRegion(reader.offset);
      const length = count.read(reader);
      reader.admit(length * width);
      if (!reader.has(bound - reader.offset)) return MORE;
      reader.countItems(length);
      const [items, start] = readItems(reader, length);
      const [stated, top] = [context.exact ? lowest?.read(reader, true) : undefined, start - reader.origin];
      if (stated !== undefined && stated !== top)
        throw expected("bad-offset", reader.offset, `${node.lowest} to be ${top}`, stated);
      (reader.area as Area).reach = bound;
      return items;
    },
    write(writer, value) {
      const items = asArray(value, writer);
      if (writer.bound === undefined) throw needsRegion(writer.offset);
      const mark = writer.pos;
      count.settle(writer, mark, items.length, "item");
      writer.countItems(items.length);
      for (let i = 0; i < items.length; i++) offset.reserve(writer);
      (writer.layout as Layout).defer(packer, items, mark);
      return false;
    },
  });
}
