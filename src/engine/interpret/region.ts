/** Nodes that start a new origin for alignment and pointers: regions, limits and the record itself. */

import { expected, plural, within } from "../../base/error.ts";
import { MORE, NONE } from "../io/reader.ts";
import { tooLarge } from "../io/writer.ts";
import { BYTE } from "../language/length.ts";
import type { LimitSchema, RegionSchema } from "../language/region.ts";
import type { Context } from "./context.ts";
import { WAIT } from "./count.ts";
import { extentOf } from "./extent.ts";
import { ANCHORED, around, GREEDY, JUMPS, type Step, step } from "./step.ts";

/** Gathers the pointers in `inner`: their targets follow it, and count toward its size. */
export function gathered(inner: Step, context: Context): Step {
  if (!(inner.traits & JUMPS)) return inner;
  if (inner.traits & GREEDY) context.fail("what reads to the end cannot share a region with a pointer");
  return around(inner, {
    size: undefined,
    traits: ANCHORED,
    read(reader) {
      const { frames } = reader;
      const resumed = frames.length > 0;
      const outer = resumed ? (frames.pop() as number[]) : [reader.hold, reader.reach];
      if (!resumed) reader.reach = 0;
      if (reader.hold === NONE) reader.hold = reader.origin;
      const value = inner.read(reader);
      if (value === MORE) frames.push(outer);
      else {
        reader.pos = Math.max(reader.pos, reader.reach - reader.base);
        [reader.hold, reader.reach] = outer;
      }
      return value;
    },
    write(writer, value) {
      const { queue, slots, depth } = writer;
      writer.queue = [];
      writer.open++;
      inner.write(writer, value);
      // The loop also reaches the targets that these targets add.
      for (const target of writer.queue) {
        try {
          target.write();
        } catch (error) {
          // The nodes between have returned by now, so the place in the schema stands in for the path.
          throw within(error, ...target.keys.slice(context.keys.length));
        }
      }
      writer.open--;
      Object.assign(writer, { queue, slots, depth });
      return false;
    },
  });
}

function checkFits({ min }: Step, size: number, context: Context): void {
  if (min > size) context.fail(`its content takes at least ${plural(min, "byte")}, and it has ${size}`);
}

/** What a suspended region had outside it, and its value if only the padding is still to come. */
type Outside = [bound: number, origin: number, value: unknown];

/** Reads `inner` from exactly the bytes that the length gives. */
export function bounded(inner: Step, node: Pick<RegionSchema, "length" | "padded">, context: Context): Step {
  const extent = extentOf(node.length, BYTE, context);
  const content = gathered(inner, context);
  if (extent.size !== undefined) checkFits(content, extent.size, context);
  if (node.padded && content.traits & GREEDY) context.fail("what reads to the end would take in the padding");
  return step({
    min: extent.size ?? extent.min + content.min,
    size: extent.size,
    traits: extent.traits,
    hidden: content.hidden,

    read(reader) {
      let { bound, origin } = reader;
      let value: unknown = MORE;
      if (reader.frames.length > 0) [bound, origin, value] = reader.frames.pop() as Outside;
      else {
        const size = extent.read(reader);
        if (size === WAIT) return MORE;
        reader.admit(size);
        reader.origin = reader.offset;
        reader.bound = reader.offset + size;
        reader.updateEnd();
      }
      if (value === MORE) value = content.read(reader);
      const left = reader.bound - reader.offset;
      if (value === MORE || !reader.has(left)) {
        reader.frames.push([bound, origin, value]);
        return MORE;
      }
      if (left > 0 && !node.padded) {
        throw expected("trailing", reader.offset, "the end of the region", plural(left, "more byte"));
      }
      reader.tracer?.note("unused", reader.offset, reader.bound);
      reader.tracer?.note("terminator", reader.bound, reader.bound + extent.tail);
      reader.pos += left + extent.tail;
      reader.bound = bound;
      reader.origin = origin;
      reader.updateEnd();
      return value;
    },
    write(writer, value) {
      const { bound, origin } = writer;
      const mark = extent.open(writer);
      const end = writer.offset + extent.known(writer);
      writer.origin = writer.offset;
      writer.bound = Number.isInteger(end) ? end : undefined;
      writer.open++;
      content.write(writer, value);
      if (node.padded && writer.bound !== undefined && end > writer.offset) writer.zeros(end - writer.offset);
      writer.open--;
      writer.bound = bound;
      writer.origin = origin;
      extent.close(writer, mark);
      return false;
    },
  });
}

export function limitStep({ type, bytes }: LimitSchema, context: Context): Step {
  const inner = gathered(context.prepareWrapped(type), context);
  checkFits(inner, bytes, context);
  return around(inner, {
    traits: inner.traits & ~ANCHORED,
    read(reader) {
      let { limit, limitSize, origin } = reader;
      if (reader.frames.length > 0) [limit, limitSize, origin] = reader.frames.pop() as number[];
      else {
        reader.origin = reader.offset;
        if (reader.offset + bytes < limit) reader.setLimit(reader.offset + bytes, bytes);
      }
      const value = inner.read(reader);
      if (value === MORE) reader.frames.push([limit, limitSize, origin]);
      else {
        reader.origin = origin;
        reader.setLimit(limit, limitSize);
      }
      return value;
    },
    write(writer, value) {
      let { origin } = writer;
      if (writer.frames.length > 0) origin = writer.frames.pop() as number;
      else writer.origin = writer.offset;
      const paused = inner.write(writer, value);
      const size = writer.offset - writer.origin;
      if (size > bytes) throw tooLarge(writer.origin + bytes, bytes, size);
      if (paused) writer.frames.push(origin);
      else writer.origin = origin;
      return paused;
    },
  });
}
