import { expected, Fault } from "../../base/error.ts";
import { MORE, NONE, type Reader } from "../io/reader.ts";
import type { Writer } from "../io/writer.ts";
import { isStored, type PointerSchema } from "../language/pointer.ts";
import type { Context } from "./context.ts";
import { computedCount, storedCount, WAIT } from "./count.ts";
import { ANCHORED, GREEDY, JUMPS, type Step, step } from "./step.ts";

/** Runs `write` when the enclosing region ends, seeing the fields as they are now. */
export function defer(writer: Writer, context: Context, write: () => void): void {
  const slots = writer.slots.slice();
  const { depth } = writer;
  const later = (): void => {
    Object.assign(writer, { slots, depth });
    write();
  };
  writer.queue.push({ write: later, keys: context.keys });
}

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

/** Many pointers to one target could make a small input decode to a huge value. */
export function countJump(reader: Reader, size: number): void {
  reader.jumped += size;
  if (reader.jumped <= reader.limits.maxBytes) return;
  throw new Fault("limit", reader.offset, `pointers lead to more than ${reader.limits.maxBytes} bytes (maxBytes)`);
}

export function pointerStep(node: PointerSchema, context: Context): Step {
  const offset = isStored(node.offset)
    ? storedCount(node.offset, context, "offset")
    : computedCount(node.offset, context, "offset");
  const target = context.prepareValue(node.type);
  if (target.traits & GREEDY) context.fail("a pointer's target cannot read to the end");
  return step({
    min: offset.min,
    size: offset.size,
    traits: ANCHORED | JUMPS,
    read(reader) {
      let back: number;
      let start: number;
      if (reader.frames.length > 0) [back, start] = reader.frames.pop() as number[];
      else {
        const field = reader.offset;
        const distance = offset.read(reader);
        if (distance === WAIT || !reaches(reader, distance, field)) {
          reader.pos = field - reader.base;
          return MORE;
        }
        [back, start] = [reader.offset, reader.origin + distance];
        reader.pos = start - reader.base;
      }
      const value = target.read(reader);
      if (value === MORE) reader.frames.push([back, start]);
      else {
        countJump(reader, reader.offset - start);
        reader.reach = Math.max(reader.reach, reader.offset);
        reader.pos = back - reader.base;
      }
      return value;
    },
    write(writer, value) {
      const at = offset.reserve(writer);
      defer(writer, context, () => {
        const gap = writer.origin + offset.known(writer) - writer.offset;
        if (gap < 0) throw expected("bad-offset", writer.offset, "a target past what is written", "an overlap");
        if (Number.isInteger(gap)) writer.zeros(gap);
        offset.settle(writer, at, writer.offset - writer.origin, "byte");
        target.write(writer, value);
      });
      return false;
    },
  });
}
