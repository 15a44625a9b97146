import { MORE, type Reader, WAIT } from "../../../io/reader.ts";
import type { ArraySchema } from "../../../language/array.ts";
import type { List } from "../../../language/infer.ts";
import { BYTE, countsItems, isInBytes, mayEndEarly } from "../../../language/length.ts";
import type { Context } from "../../prepare/context.ts";
import type { Fixed } from "../../prepare/fixed.ts";
import { seal } from "../../prepare/names.ts";
import { type Step, step } from "../../prepare/step.ts";
import { GREEDY, PLACES } from "../../prepare/traits.ts";
import type { Count } from "./count.ts";
import { countOf } from "./extent.ts";
import { type Items, itemWriter, prepareItems, readBulk, readItem, trimmed } from "./items.ts";
import { bounded } from "./region.ts";
import { restArray, terminatedArray, untilArray } from "./repeat.ts";
import { checkedTerminator } from "./terminator.ts";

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

function countedArray({ item, weight }: Items, count: Count, lazy: boolean): Step {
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
        if (weight > 0 && item.size !== undefined) reader.countObjects(length * weight, length * item.size);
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
        if (weight === 0 && reader.frames.length === 0) item.many?.(reader, items, length, "counted");
        if (items.length === length) break;
        const value = readItem(item, reader, items.length);
        if (value === MORE) {
          reader.frames.push([items, length]);
          return MORE;
        }
        if (weight > 0 && item.size === undefined) reader.countObjects(weight);
        items.push(value);
      }
      return trimmed(items);
    },
    write: itemWriter(item, (writer, length) => count.settle(writer, count.reserve(writer), length, "item")),
  });
}

export function arrayOf(items: Items, { length, takes }: ArraySchema, context: Context): Step {
  const { item, until, finish } = items;
  if (item.traits & GREEDY) context.fail("an item that reads to the end needs a region around it");
  if (countsItems(length)) {
    return finish(countedArray(items, countOf(length, context), context.lazy));
  }
  if (takes !== undefined) context.fail('an array with "takes" needs a count or a prefix as its length');
  if (until) return finish(untilArray(items, until, mayEndEarly(length)));
  if (item.size === 0) context.fail("the items can be empty, so the array needs a count or a prefix as its length");
  if ("terminator" in length) {
    if (item.traits & PLACES)
      context.fail(
        "the items have pointers, so the array needs a count: an offset could be mistaken for the array's end",
      );
    seal(context);
    return finish(
      terminatedArray(items, checkedTerminator(length.terminator, BYTE, context), mayEndEarly(length), context),
    );
  }
  return finish(restArray(items));
}

export function arrayStep(node: ArraySchema, context: Context): Step {
  if (node.typed) return context.extra("typedArrayStep")(node, context);
  const { length } = node;

  const array = arrayOf(prepareItems(node, context), node, context);
  return isInBytes(length) ? bounded(array, { length }, context) : array;
}
