import { hex, matches } from "../../base/binary.ts";
import { describe, expected, within } from "../../base/error.ts";
import { MORE, type Reader } from "../io/reader.ts";
import type { Writer } from "../io/writer.ts";
import type { ArraySchema } from "../language/array.ts";
import type { List } from "../language/infer.ts";
import { BYTE } from "../language/length.ts";
import type { Context } from "./context.ts";
import { type Count, WAIT } from "./count.ts";
import { checkedTerminator, countOf, unterminated } from "./extent.ts";
import { bounded } from "./region.ts";
import { type Fixed, GREEDY, JUMPS, type Step, step } from "./step.ts";

/** Items of fixed size, read when asked for. */
class LazyList implements List<unknown> {
  readonly length: number;
  private readonly item: Fixed;
  private readonly view: DataView;
  private readonly start: number;

  constructor(item: Fixed, view: DataView, start: number, length: number) {
    this.length = length;
    this.item = item;
    this.view = view;
    this.start = start;
  }

  at(index: number): unknown {
    const i = position(index, this.length);
    return i < 0 ? undefined : this.item.get(this.view, this.start + i * this.item.size);
  }
}

/** An index as `Array.prototype.at` takes it; -1 if it is out of range. */
export function position(index: number, length: number): number {
  const i = index < 0 ? Math.trunc(index) + length : Math.trunc(index);
  return i >= 0 && i < length ? i : -1;
}

export function readItem(item: Step, reader: Reader, index: number): unknown {
  try {
    return reader.tracer ? reader.tracer.inside(reader, index, item.read) : item.read(reader);
  } catch (error) {
    throw within(error, index);
  }
}

export function asArray(value: unknown, writer: Writer): unknown[] {
  if (Array.isArray(value)) return value;
  throw expected("bad-value", writer.offset, "an array", describe(value));
}

/** Appends the items that are here already, up to `most`. Returns false if one is invalid. */
function readBulk(item: Fixed, reader: Reader, items: unknown[], most: number): boolean {
  const count = Math.min(most, Math.floor((reader.end - reader.pos) / item.size));
  const batch = item.getMany(reader.view, reader.pos, count);
  if (!batch) return false;
  for (let i = 0; i < count; i++) items.push(batch[i]);
  reader.pos += count * item.size;
  return true;
}

/** Writes the items, after `begin` on the first call. */
function itemWriter(item: Step, begin?: (writer: Writer, count: number) => void): Step["write"] {
  const quick = item.fixed;
  return (writer, value) => {
    const items = asArray(value, writer);
    let i = 0;
    if (writer.frames.length > 0) i = writer.frames.pop() as number;
    else {
      begin?.(writer, items.length);
      writer.countItems(items.length);
    }
    try {
      for (; i < items.length; i++) {
        const resumed = writer.frames.length > 0;
        if (!resumed && writer.shouldPause()) break;
        if (quick && !resumed) {
          const at = writer.claim(quick.size);
          if (quick.set(writer.view, at, items[i])) continue;
          writer.pos = at;
        }
        if (item.write(writer, items[i])) break;
      }
    } catch (error) {
      throw within(error, i);
    }
    if (i < items.length) writer.frames.push(i);
    return i < items.length;
  };
}

function countedArray(item: Step, count: Count, lazy: boolean): Step {
  const quick = item.fixed?.size ? item.fixed : undefined;

  function readAtOnce(each: Fixed, reader: Reader, length: number): unknown {
    const { view, pos } = reader;
    if (!lazy || !each.checkMany) return each.getMany(view, pos, length);
    return each.checkMany(view, pos, length) ? new LazyList(each, view, pos, length) : undefined;
  }

  const { constant } = count;
  return step({
    min: count.min + (constant ?? 0) * item.min,
    size: constant === undefined || item.size === undefined ? undefined : constant * item.size,
    traits: item.traits,
    read(reader) {
      let items: unknown[];
      let length: number;
      if (reader.frames.length > 0) [items, length] = reader.frames.pop() as [unknown[], number];
      else {
        length = count.read(reader);
        if (length === WAIT) return MORE;
        const here = reader.pos + length * item.min <= reader.end;
        if (!here) reader.admit(length * item.min);
        reader.countItems(length);
        const all = quick && here ? readAtOnce(quick, reader, length) : undefined;
        if (all !== undefined) {
          reader.pos += length * item.min;
          return all;
        }
        items = [];
      }
      for (let bulk = quick; items.length < length; ) {
        if (bulk && reader.frames.length === 0 && !readBulk(bulk, reader, items, length - items.length)) {
          bulk = undefined;
        }
        if (items.length === length) break;
        const value = readItem(item, reader, items.length);
        if (value === MORE) {
          reader.frames.push([items, length]);
          return MORE;
        }
        items.push(value);
      }
      return items;
    },
    write: itemWriter(item, (writer, length) => count.settle(writer, count.reserve(writer), length, "item")),
  });
}

/** Reads items until `ended` says so. */
function readUntil(item: Step, ended: (reader: Reader) => boolean | undefined, quick?: Fixed): Step["read"] {
  return (reader) => {
    const { frames } = reader;
    const items = frames.length > 0 ? (frames.pop() as unknown[]) : [];
    for (let bulk = quick; ; ) {
      if (bulk && frames.length === 0) {
        const before = items.length;
        if (!readBulk(bulk, reader, items, reader.limits.maxItems - reader.items)) bulk = undefined;
        reader.countItems(items.length - before);
      }
      const end = frames.length > 0 ? false : ended(reader);
      if (end) return items;
      const value = end === undefined ? MORE : readItem(item, reader, items.length);
      if (value === MORE) {
        frames.push(items);
        return MORE;
      }
      reader.countItems(1);
      items.push(value);
    }
  };
}

function terminatedArray(item: Step, terminator: Uint8Array): Step {
  const ended = (reader: Reader): boolean | undefined => {
    const found = reader.peek(0, terminator);
    if (found === MORE) return undefined;
    if (found === "short") throw unterminated(reader, terminator);
    if (found) {
      reader.tracer?.note("terminator", reader.offset, reader.offset + terminator.length);
      reader.pos += terminator.length;
    }
    return found;
  };
  return step({
    min: terminator.length,
    traits: item.traits,
    read: readUntil(item, ended),
    write(writer, value) {
      const starts: number[] = [];
      const noting = (_writer: Writer, each: unknown): boolean => {
        starts.push(writer.pos);
        return item.write(writer, each);
      };
      writer.open++;
      itemWriter(step({ read: item.read, write: noting }))(writer, value);
      writer.put(terminator);
      writer.open--;
      const early = starts.findIndex((start) => matches(writer.bytes, start, terminator));
      if (early < 0) return false;
      const wanted = `an item that does not begin with the terminator (${hex(terminator)})`;
      throw within(expected("bad-value", writer.base + starts[early], wanted, "one that does"), early);
    },
  });
}

export function arrayStep({ item: itemNode, length }: ArraySchema, context: Context): Step {
  const item = context.prepareValue(itemNode, "item");
  if (item.traits & GREEDY) context.fail("an item that reads to the end needs a region round it");
  if (("count" in length || "prefix" in length) && length.unit !== "bytes") {
    return countedArray(item, countOf(length, context), context.job.mode === "view");
  }
  if (item.min === 0) context.fail("items that can be empty need a count");
  if ("terminator" in length) {
    if (item.traits & JUMPS) context.fail("items with pointers need a count: an offset could look like the end");
    return terminatedArray(item, checkedTerminator(length.terminator, BYTE, context));
  }
  const read = readUntil(item, (reader) => reader.atEnd(), item.fixed);
  const rest = step({ traits: item.traits | GREEDY, read, write: itemWriter(item) });
  return "rest" in length ? rest : bounded(rest, { length }, context);
}
