/** A lazy array under `open`: the steps of any array's items and length, with each item handed out as it is read. */

import { MORE, WAIT } from "../../io/reader.ts";
import type { ArraySchema } from "../../language/array.ts";
import { BYTE, countsItems, isInBytes, mayEndEarly } from "../../language/length.ts";
import { arrayOf, arrayStep } from "../nodes/sequences/array.ts";
import { countOf } from "../nodes/sequences/extent.ts";
import type { Items } from "../nodes/sequences/items.ts";
import { prepareItems, readItem } from "../nodes/sequences/items.ts";
import { bounded } from "../nodes/sequences/region.ts";
import type { Ended } from "../nodes/sequences/repeat.ts";
import { endedAfter, endedBy, nonEmpty } from "../nodes/sequences/repeat.ts";
import { checkedTerminator } from "../nodes/sequences/terminator.ts";
import type { Context } from "../prepare/context.ts";
import type { Step } from "../prepare/step.ts";
import { step } from "../prepare/step.ts";
import { DEFERS, JUMPS } from "../prepare/traits.ts";
import type { Piece } from "./piece.ts";

/** How many items are read ahead at most. Few enough that they die young. */
const BATCH = 256;

export interface List {
  readonly item: Step;
  /** Hands the items to the reader's piece, and has no value of its own. */
  readonly streaming: Step;
  /** Whether an item can be read without those before it. */
  readonly isIndexed: boolean;
}

function endingOf({ until }: Items, { length }: ArraySchema, context: Context): Ended {
  if (until) return endedAfter(until, mayEndEarly(length));
  if (!("terminator" in length)) return (reader) => reader.atEnd();
  return endedBy(checkedTerminator(length.terminator, BYTE, context), mayEndEarly(length) ? () => {} : undefined);
}

type Progress = [index: number, count: number | undefined, inItem: boolean];

function streamingOf(items: Items, node: ArraySchema, context: Context): Step {
  const { length } = node;
  const counter = countsItems(length) ? countOf(length, context) : undefined;
  const item = counter || items.until ? items.item : nonEmpty(items.item);
  const ended = endingOf(items, node, context);
  const many =
    (counter || !("until" in length || "terminator" in length)) && items.weight === 0 ? item.many : undefined;

  return step({
    traits: item.traits | DEFERS,
    write: item.write,
    read(reader) {
      const piece = reader.opening as Piece;
      let [index, count, inItem]: Progress = [0, undefined, false];
      if (reader.frames.length > 0) [index, count, inItem] = reader.frames.pop() as Progress;
      else if (counter) {
        count = counter.read(reader);
        if (count === WAIT) return MORE;
      }
      for (const { output } = piece; ; inItem = false) {
        if (!inItem) {
          piece.beginItem();
          const before = output.length;
          many?.(reader, output, Math.min(BATCH, before + (count ?? Number.POSITIVE_INFINITY) - index), "counted");
          index += output.length - before;
          if (output.length > before) piece.beginItem();
          const isEnd =
            output.length >= BATCH ? piece.pause() : count === undefined ? ended(reader, index) : index === count;
          if (isEnd) return null;
          if (isEnd === undefined) break;
        }
        const value = readItem(item, reader, index);
        inItem = value === MORE;
        if (inItem) break;
        index++;
        if (!piece.emit(value)) break;
      }
      reader.frames.push([index, count, inItem]);
      return MORE;
    },
  });
}

/** The step that reads a whole lazy array, and the steps that read it item by item. */
export function prepareList(node: ArraySchema, context: Context): [Step, List] {
  const { length } = node;
  const typed = node.typed ? arrayStep(node, context) : undefined;
  const items = prepareItems(node, context);
  const framed = (array: Step): Step => (isInBytes(length) ? bounded(array, { length }, context) : array);
  const whole = typed ?? framed(arrayOf(items, node, context));
  const { item } = items;
  const isAlone = node.takes === undefined && !items.hasPrevious && !(isInBytes(length) && item.traits & JUMPS);
  const isIndexed = item.size !== undefined && isAlone && !("until" in length || "terminator" in length);
  return [whole, { item, streaming: framed(items.finish(streamingOf(items, node, context))), isIndexed }];
}
