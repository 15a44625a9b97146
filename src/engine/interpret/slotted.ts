import { expected, Fault, plural, within } from "../../base/error.ts";
import { MORE, NONE, type Reader } from "../io/reader.ts";
import type { Writer } from "../io/writer.ts";
import type { SlottedSchema } from "../language/pointer.ts";
import { asArray, readItem } from "./array.ts";
import type { Context } from "./context.ts";
import { computedCount, storedCount } from "./count.ts";
import { Cell } from "./expression.ts";
import { countJump, defer } from "./pointer.ts";
import { bounded } from "./region.ts";
import { ANCHORED, JUMPS, type Step, step } from "./step.ts";

/** The binding of a derived field that a node fills in by a rule of its own. */
export function claimDerived(name: string, context: Context): number {
  const binding = context.binding(name);
  if (!binding.derived || binding.solved) context.fail(`expected ${name} to be a derived field with no other use`);
  binding.solved = true;
  return binding.slot;
}

/**
 * The slotted page of databases: offsets here, and items packed downward from the end of the region,
 * each ending where the one before it starts.
 */
export function slottedStep(node: SlottedSchema, context: Context): Step {
  const count = computedCount(node.count, context);
  const offset = storedCount(node.offset, context, "offset");
  const lowest = node.lowest === undefined ? undefined : claimDerived(node.lowest, context);
  const content = bounded(context.prepareValue(node.item, "item"), { length: { rest: true } }, context);
  const width = offset.min;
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
      countJump(reader, reader.bound - start);
      reader.pos = start - reader.base;
      const value = content.read(reader);
      reader.pos = field + width - reader.base;
      reader.bound = start;
      return value;
    };
  };

  function pack(writer: Writer, items: readonly unknown[], marks: readonly number[]): void {
    if (writer.bound === undefined) throw needsRegion(writer.offset);
    const floor = writer.pos;
    let top = writer.bound - writer.base;
    const packed = items.map((item, i) => {
      try {
        content.write(writer, item);
      } catch (error) {
        throw within(error, i);
      }
      const bytes = writer.bytes.slice(floor, writer.pos);
      writer.pos = floor;
      return bytes;
    });
    const needed = packed.reduce((size, bytes) => size + bytes.length, 0);
    if (floor + needed > top)
      throw expected("limit", writer.offset, `${plural(top - floor, "byte")} or less`, needed);
    writer.zeros(top - floor);
    for (const [i, bytes] of packed.entries()) {
      top -= bytes.length;
      writer.bytes.set(bytes, top);
      offset.settle(writer, marks[i], writer.base + top - writer.origin, "byte");
    }
    const cell = lowest === undefined ? undefined : writer.slots[lowest];
    if (cell instanceof Cell) cell.settle(writer, writer.base + top - writer.origin);
  }

  return step({
    traits: ANCHORED | JUMPS,
    read(reader) {
      const { bound } = reader;
      if (bound === NONE) throw needsRegion(reader.offset);
      const length = count.read(reader);
      reader.admit(length * width);
      if (!reader.has(bound - reader.offset)) return MORE;
      reader.countItems(length);
      const each = step({ read: slot(reader.offset + length * width), write: content.write });
      const items = Array.from({ length }, (_, i) => readItem(each, reader, i));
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
      defer(writer, context, () => pack(writer, items, marks));
      return false;
    },
  });
}
