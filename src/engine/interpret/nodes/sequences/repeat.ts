/** Arrays with no count: up to a terminator, an item that says so, or the end. */

import { briefHex, matches } from "../../../../base/binary.ts";
import { expected, within } from "../../../../base/error.ts";
import { MORE, type Reader } from "../../../io/reader.ts";
import type { Writer } from "../../../io/writer.ts";
import type { Context } from "../../prepare/context.ts";
import type { Formula } from "../../prepare/formula/solving.ts";
import { keeperOf } from "../../prepare/kept.ts";
import { around, type Step, step } from "../../prepare/step.ts";
import { GREEDY } from "../../prepare/traits.ts";
import { confirm } from "../conditional.ts";
import { asArray, type Items, itemWriter, readBulk, readItem, trimmed } from "./items.ts";
import { unterminated } from "./terminator.ts";

const EMPTY = "an item that takes at least one byte";

/** Reads items until `ended` says so. */
function readUntil({ item, weight }: Items, ended: Ended, toEnd = false): Step["read"] {
  const { fixed: quick, many } = toEnd && weight === 0 ? item : { fixed: undefined, many: undefined };
  return (reader) => {
    const { frames } = reader;
    let [items, inItem] = frames.length > 0 ? (frames.pop() as [unknown[], boolean]) : [[], false];
    for (let bulk = quick; ; inItem = false) {
      if (bulk && !inItem) {
        const before = items.length;
        if (!readBulk(bulk, reader, items, reader.limits.maxItems - reader.items)) bulk = undefined;
        reader.countItems(items.length - before);
      }
      if (!inItem) many?.(reader, items, reader.limits.maxItems, "uncounted");
      const end = !inItem && ended(reader, items.length);
      if (end) return trimmed(items);
      const value = end === undefined ? MORE : readItem(item, reader, items.length);
      if (value === MORE) {
        frames.push([items, end !== undefined]);
        return MORE;
      }
      reader.countItems(1);
      if (weight > 0) reader.countObjects(weight);
      items.push(value);
    }
  };
}

/** An empty item could not be told from no item, and would repeat for ever. */
export function nonEmpty(item: Step): Step {
  if (item.min > 0) return item;
  return around(item, {
    read(reader) {
      const start = reader.frames.length > 0 ? reader.frames.pop() : reader.offset;
      const value = item.read(reader);
      if (value === MORE) reader.frames.push(start);
      else if (reader.offset === start) throw expected("bad-length", reader.offset, EMPTY, "an empty one");
      return value;
    },
    write(writer, value) {
      const start = writer.frames.length > 0 ? writer.frames.pop() : writer.offset;
      const paused = item.write(writer, value);
      if (paused) writer.frames.push(start);
      else if (writer.offset === start) throw expected("bad-length", writer.offset, EMPTY, "an empty one");
      return paused;
    },
  });
}

export function restArray(items: Items): Step {
  const item = nonEmpty(items.item);
  const read = readUntil({ ...items, item }, (reader) => reader.atEnd(), true);
  return step({ traits: item.traits | GREEDY, read, write: itemWriter(item) });
}

/** Whether an array ends here, after `count` items. Undefined until that can be known. */
export type Ended = (reader: Reader, count: number) => boolean | undefined;

/** `onMissing` is called if the input ends with no terminator, which without it is an error. */
export function endedBy(terminator: Uint8Array, onMissing?: (reader: Reader) => void): Ended {
  return (reader) => {
    const found = reader.peek(0, terminator);
    if (found === MORE) return undefined;
    if (found === "short") {
      if (!onMissing || !reader.atEnd()) throw unterminated(reader, terminator);
      onMissing(reader);
      return true;
    }
    if (found) {
      reader.tracer?.note("terminator", reader.offset, reader.offset + terminator.length);
      reader.pos += terminator.length;
    }
    return found;
  };
}

export function terminatedArray(items: Items, terminator: Uint8Array, orEnd: boolean, context: Context): Step {
  const item = nonEmpty(items.item);
  const keeper = orEnd ? keeperOf("unended", (kept) => kept === true, context) : undefined;
  const ended = endedBy(terminator, orEnd ? (reader) => keeper?.keep(reader, true) : undefined);
  return step({
    min: orEnd ? 0 : terminator.length,
    traits: item.traits,
    read: readUntil({ ...items, item }, ended),
    write(writer, value) {
      const starts: number[] = [];
      const noting = (_writer: Writer, each: unknown): boolean => {
        starts.push(writer.pos);
        return item.write(writer, each);
      };
      writer.open++;
      itemWriter(step({ read: item.read, write: noting }))(writer, value);
      if (!keeper?.find(writer)) writer.put(terminator);
      writer.open--;
      const early = starts.findIndex(
        (start) => start + terminator.length <= writer.pos && matches(writer.bytes, start, terminator),
      );
      if (early < 0) return false;
      const wanted = `an item that does not begin with the terminator (${briefHex(terminator)})`;
      throw within(expected("bad-value", writer.base + starts[early], wanted, "one that does"), early);
    },
  });
}

export function endedAfter(until: Formula, orEnd: boolean): Ended {
  return (reader, count) => {
    const holds = count === 0 ? 0 : until.read(reader, false);
    return holds === undefined ? undefined : holds !== 0 || (orEnd && reader.atEnd());
  };
}

/** The item for which the test holds is the last. */
export function untilArray(items: Items, until: Formula, orEnd: boolean): Step {
  const { item } = items;
  const ended = endedAfter(until, orEnd);
  return step({
    min: orEnd ? 0 : item.min,
    traits: item.traits,
    read: readUntil(items, ended),
    write(writer, value) {
      const { length } = asArray(value, writer);
      if (length === 0 && !orEnd) throw expected("bad-length", writer.offset, "at least one item", 0);
      const testing = (_writer: Writer, each: unknown): boolean => {
        const isLast = writer.index === length - 1;
        if (item.write(writer, each)) return true;
        if (!isLast || !orEnd)
          confirm(until, writer, isLast, () => (isLast ? "the last item" : "an item that is not the last"));
        return false;
      };
      return itemWriter(step({ read: item.read, write: testing }))(writer, value);
    },
  });
}
