import { concat } from "../../../base/binary.ts";
import { expected, Fault, plural, within } from "../../../base/error.ts";
import { MORE, NONE, type Reader } from "../../io/reader.ts";
import type { Writer } from "../../io/writer.ts";
import { weightOf } from "../../language/descriptors.ts";
import type { SlottedSchema } from "../../language/pointer.ts";
import type { Context } from "../context.ts";
import { computedCount, storedCount } from "../count.ts";
import { claimDerived } from "../derived.ts";
import { asArray, readItem } from "../items.ts";
import { bounded } from "../region.ts";
import { type Step, step } from "../step.ts";
import { ANCHORED, JUMPS, KEEPS, withTraits } from "../traits.ts";
import { located } from "../wrappers.ts";
import type { Layout } from "./layout.ts";
import { countJump } from "./pointer.ts";

/**
 * The slotted page of databases: offsets here, and items packed downward from the end of the region,
 * each ending where the one before it starts.
 */
export function slottedStep(node: SlottedSchema, context: Context): Step {
  const count = computedCount(node.count, context, "count", true);
  const offset = storedCount(node.offset, context, "offset");
  const lowest = node.lowest === undefined ? undefined : claimDerived(node.lowest, context);
  const inside = context.member(null);
  const item = inside.wrapped().buildValue(node.item);
  const content = located(withTraits(inside, () => bounded(item, { length: { rest: true } }, inside)));
  const width = offset.min;
  const weight = weightOf(node.item);
  const needsRegion = (at: number): Fault => new Fault("bad-schema", at, "slotted needs a region of known size");

  /** Reads one offset and its item, which ends at `reader.bound`. Leaves the bound at the item's start. */
  const slot = (floor: number): Step["read"] => {
    return (reader: Reader) => {
      const field = reader.offset;
      const start = reader.origin + offset.read(reader);
      if (start < floor || start > reader.bound) {
        const range = `an offset from ${floor - reader.origin} to ${reader.bound - reader.origin}`;
        throw expected("bad-offset", field, range, start - reader.origin);
      }
      countJump(reader, start, reader.bound, weight);
      reader.tracer?.mark({ at: field, target: start });
      reader.pos = start - reader.base;
      const value = content.read(reader);
      reader.pos = field + width - reader.base;
      reader.bound = start;
      return value;
    };
  };

  function pack(writer: Writer, layout: Layout, items: readonly unknown[], marks: readonly number[]): void {
    if (writer.bound === undefined) throw needsRegion(writer.offset);
    const floor = writer.origin + layout.inline;
    const packed = items.map((item, i) => {
      const own = Object.assign(writer.branch(floor), { index: i });
      try {
        content.write(own, item);
      } catch (error) {
        throw within(error, i);
      }
      writer.items = own.items;
      return own.bytes.subarray(0, own.pos);
    });
    const needed = packed.reduce((size, bytes) => size + bytes.length, 0);
    if (floor + needed > writer.bound)
      throw expected("limit", floor, `${plural(writer.bound - floor, "byte")} or less`, needed);
    let top = writer.bound - writer.origin;
    for (const [i, bytes] of packed.entries()) {
      top -= bytes.length;
      offset.settle(writer, marks[i], top, "byte");
    }
    layout.place(writer, { given: top }, (own) => own.put(concat(packed.reverse())));
    lowest?.solve(writer, top, floor);
  }

  return step({
    traits: ANCHORED | JUMPS | (content.traits & KEEPS),
    read(reader) {
      const { bound } = reader;
      if (bound === NONE) throw needsRegion(reader.offset);
      const length = count.read(reader);
      reader.admit(length * width);
      if (!reader.has(bound - reader.offset)) return MORE;
      reader.countItems(length);
      const each = step({ read: slot(reader.offset + length * width), write: content.write });
      const items = Array.from({ length }, (_, i) => readItem(each, reader, i));
      const [stated, top] = [context.exact ? lowest?.read(reader, true) : undefined, reader.bound - reader.origin];
      if (stated !== undefined && stated !== top)
        throw expected("bad-offset", reader.offset, `${node.lowest} to be ${top}`, stated);
      reader.bound = bound;
      reader.reach = bound;
      reader.updateEnd();
      return items;
    },
    write(writer, value) {
      const items = asArray(value, writer);
      count.settle(writer, writer.pos, items.length, "item");
      writer.countItems(items.length);
      const marks = items.map(() => offset.reserve(writer));
      const layout = writer.layout as Layout;
      layout.defer(writer, () => pack(writer, layout, items, marks));
      return false;
    },
  });
}
