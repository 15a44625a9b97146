/** Prepares an array's item: its index, the lists that "at" reads, and what the item says about the array. */

import { describe, expected, plural, within } from "../../../../base/error.ts";
import { MORE, NONE, OBJECTS_PER_BYTE, type Reader } from "../../../io/reader.ts";
import type { Run } from "../../../io/run.ts";
import type { Writer } from "../../../io/writer.ts";
import type { ArraySchema } from "../../../language/array.ts";
import { weightOf } from "../../../language/descriptors.ts";
import { isReferenced, useOf } from "../../../language/names.ts";
import type { Node } from "../../../language/nodes.ts";
import { partName } from "../../../language/scope.ts";
import type { Context } from "../../prepare/context.ts";
import type { Fixed } from "../../prepare/fixed.ts";
import { Formula } from "../../prepare/formula/solving.ts";
import { isSize } from "../../prepare/kept.ts";
import { bindAs, withOwnRegister } from "../../prepare/names.ts";
import { around, type Step } from "../../prepare/step.ts";
import { located, withSetUp } from "../../prepare/wrappers.ts";

export interface Items {
  item: Step;
  /** The objects that an item makes, where they must be counted; else 0. */
  weight: number;
  until: Formula | undefined;
  /** Whether an item names a field of the one before. */
  hasPrevious: boolean;
  /** Completes the array's step. */
  finish(array: Step): Step;
}

/** Offers, as lists, those fields of the item that some expression indexes or searches. */
function offerLists(inside: Context, context: Context): [from: number, to: number][] {
  const field = context.route.at(-1);
  return [...inside.offers].flatMap(([part, binding]): [number, number][] => {
    if (binding.list || !isReferenced(`${partName(String(field), part)}[]`, context.job.references)) return [];
    const register = context.register(`list ${part}`);
    context.job.observer?.use(`${part}[]`, binding);
    context.offers.set(part, { ...binding, register, list: true, path: [null, ...binding.path], weak: true });
    return [[binding.register, register]];
  });
}

/** Shows expressions the item's index, and adds its fields to the lists. */
function indexed(item: Step, register: number, lists: readonly [number, number][]): Step {
  const collect = (registers: unknown[], index: number): void => {
    for (const [from, to] of lists) (registers[to] as unknown[])[index] = registers[from];
  };
  return around(item, {
    read(reader) {
      const { index } = reader;
      // A suspended item may be in a recursion, with registers that are not this level's.
      if (reader.frames.length === 0) reader.registers[register] = index;
      const value = item.read(reader);
      if (value !== MORE) collect(reader.registers, index);
      return value;
    },
    write(writer, value) {
      const { index } = writer;
      writer.registers[register] = index;
      const paused = item.write(writer, value);
      if (!paused) collect(writer.registers, index);
      return paused;
    },
  });
}

/** After an item that counts as several, gives null for the rest of them. `owed` is the register that counts those. */
function withFillers(item: Step, takes: Formula, owed: number): Step {
  const owe = ({ registers, offset }: Run, count: number | undefined): void => {
    if (!isSize(count) || count < 1) throw expected("bad-length", offset, '"takes" to give 1 or more', `${count}`);
    registers[owed] = count - 1;
  };
  const isFiller = ({ registers, frames }: Run): boolean =>
    frames.length === 0 && (registers[owed] as number)-- > 0;
  return around(item, {
    min: 0,
    size: undefined,
    read(reader) {
      if (isFiller(reader)) return null;
      const value = item.read(reader);
      if (value !== MORE) owe(reader, takes.read(reader, false));
      return value;
    },
    write(writer, value) {
      if (isFiller(writer)) {
        if (value === null) return false;
        throw expected("bad-value", writer.offset, "null, since an earlier item takes this index", describe(value));
      }
      const paused = item.write(writer, value);
      if (!paused) owe(writer, takes.known(writer));
      return paused;
    },
  });
}

function owingNothing(array: Step, owed: number): Step {
  const check = ({ registers, offset }: Run): void => {
    const more = registers[owed] as number;
    if (more > 0)
      throw expected("bad-length", offset, `room for ${plural(more, "more item")}`, "the end of the array");
  };
  return around(array, {
    read(reader) {
      const value = array.read(reader);
      if (value !== MORE) check(reader);
      return value;
    },
    write(writer, value) {
      const paused = array.write(writer, value);
      if (!paused) check(writer);
      return paused;
    },
  });
}

export function weightToCount(node: Node, { min }: Step, { job }: Context): number {
  const weight = weightOf(node);
  return job.hasPointers || weight > OBJECTS_PER_BYTE * min ? weight : 0;
}

export function prepareItems({ item: node, length, takes }: ArraySchema, context: Context): Items {
  const { references } = context.job;
  const inside = context.member(null);
  inside.loop = { register: NONE };
  let item = inside.buildValue(node);
  const isItemTested =
    "until" in length || takes !== undefined || inside.previous?.some(({ name }) => name === "item");
  if (isItemTested || isReferenced(`${context.route.at(-1)}[]`, references)) {
    if (!inside.offers.has("") && (isItemTested || useOf(node) !== "any"))
      item = withOwnRegister(item, inside, useOf(node), false);
  }

  const scope = inside.child();
  bindAs("item", inside, scope, false);
  const until = "until" in length ? new Formula(length.until, scope).beforehand(true) : undefined;
  const counts = takes === undefined ? undefined : new Formula(takes, scope).beforehand();

  if (inside.previous) item = context.extra("withPrevious")(item, inside);
  const lists = offerLists(inside, context);
  if (lists.length > 0 || inside.loop.register !== NONE) item = indexed(item, inside.register("index"), lists);
  const owed = counts ? context.register("owed") : NONE;
  if (counts) item = withFillers(item, counts, owed);

  const finish = (array: Step): Step => {
    if (lists.length === 0 && !counts) return array;
    return withSetUp(counts ? owingNothing(array, owed) : array, (registers) => {
      for (const [, register] of lists) registers[register] = [];
      if (counts) registers[owed] = 0;
    });
  };
  return {
    item: located(item),
    weight: weightToCount(node, item, context),
    until,
    hasPrevious: inside.previous !== undefined,
    finish,
  };
}

export function readItem(item: Step, reader: Reader, index: number): unknown {
  try {
    reader.index = index;
    return reader.tracer ? reader.tracer.inside(reader, index, item.read) : item.read(reader);
  } catch (error) {
    throw within(error, index);
  }
}

/** An array that has grown keeps room for 16 more items, which is most of the memory of a short one. */
export const trimmed = (items: unknown[]): unknown[] =>
  items.length > 0 && items.length < 64 ? items.slice() : items;

export function asArray(value: unknown, writer: Writer): unknown[] {
  if (Array.isArray(value)) return value;
  throw expected("bad-value", writer.offset, "an array", describe(value));
}

/** Appends the items that are here already, up to `most`. Returns false if one is invalid. */
export function readBulk(item: Fixed, reader: Reader, items: unknown[], most: number): boolean {
  const count = Math.min(most, Math.floor((reader.end - reader.pos) / item.size));
  const batch = item.getMany(reader.view, reader.pos, count);
  if (!batch) return false;
  for (let i = 0; i < count; i++) items.push(batch[i]);
  reader.pos += count * item.size;
  return true;
}

/** Writes the items, after `begin` on the first call. */
export function itemWriter(item: Step, begin?: (writer: Writer, count: number) => void): Step["write"] {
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
        if (quick && !resumed && writer.pos + quick.size <= writer.room) {
          const at = writer.claim(quick.size);
          if (quick.set(writer.view, at, items[i])) continue;
          writer.pos = at;
        }
        writer.index = i;
        if (item.write(writer, items[i])) break;
      }
    } catch (error) {
      throw within(error, i);
    }
    if (i < items.length) writer.frames.push(i);
    return i < items.length;
  };
}
