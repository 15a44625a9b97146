/** Values for the nodes that have a length. */

import { type Fields, setOwn } from "../base/objects.ts";
import { typedFrom } from "../base/typed-arrays.ts";
import { type ArraySchema, typedArrayOf } from "../engine/language/array.ts";
import { countRange } from "../engine/language/descriptors.ts";
import { isInBytes, type Length } from "../engine/language/length.ts";
import type { SlottedSchema } from "../engine/language/pointer.ts";
import type { RegionSchema } from "../engine/language/region.ts";
import { Scope } from "../engine/language/scope.ts";
import type { StringTableSchema } from "../engine/language/string-table.ts";
import { type TextSchema, unitOf } from "../engine/language/text.ts";
import type { Builder, Site } from "./builder.ts";
import type { Choices } from "./choices.ts";
import { type Leaf, leafValue, numberSize, textValue } from "./leaves.ts";
import { MAX_COUNT } from "./space.ts";
import { declareOffers } from "./structures.ts";
import { staticSize } from "./survey.ts";
import type { Offers } from "./variables.ts";
import { DEAD_END, drawLength, Variable } from "./variables.ts";

/** An array that has not said "last" by then is given up. */
const PATIENCE = 60;
/** Arrays inside arrays can share a count, which then multiplies. */
const MAX_NESTED = 1 << 16;

/** How many items of `size` bytes a length is to give, once its prefix is counted. */
function countFor(length: Length, size: number, site: Site, builder: Builder): number {
  const { space, choices } = builder;
  if ("count" in length) return builder.unknowns(length.count, site).chooseCount(space.room(size));
  if ("rest" in length && space.exact) return Math.floor((space.end - space.pos) / size);
  if ("prefix" in length) space.pos += numberSize(length.prefix);
  if ("terminator" in length) space.pos += [length.terminator].flat().length * size;
  const own = "prefix" in length && length.inclusive ? numberSize(length.prefix) : 0;
  const [min, max] = "prefix" in length ? countRange(length.prefix) : [0, MAX_COUNT];
  const least = Math.max(min - own, 0);
  return least + drawLength(choices, max - own - least, space.room(size));
}

/** How many units of `size` bytes a field that is read in one piece is to have. */
function unitsFor(length: Length, size: number, site: Site, builder: Builder): number {
  const count = countFor(length, isInBytes(length) ? 1 : size, site, builder);
  const units = isInBytes(length) ? ("prefix" in length ? Math.floor(count / size) : count / size) : count;
  if (!Number.isInteger(units) || units > MAX_COUNT) throw DEAD_END;
  builder.space.pos += units * size;
  return units;
}

export function makeText({ encoding, length, pad }: TextSchema, site: Site, builder: Builder): string {
  const { choices } = builder;
  const units = unitsFor(length, unitOf(encoding).size, site, builder);
  if (pad) return textValue(choices, encoding, choices.draw(units), [pad.charCodeAt(0)]);
  return textValue(choices, encoding, units, "terminator" in length ? [length.terminator].flat().slice(0, 1) : []);
}

/** Call it just after the count was drawn, so that an item and its share of the count can go together. */
function itemsOf(count: number, choices: Choices, add: (items: unknown[]) => void): unknown[] {
  if (count > MAX_COUNT) throw DEAD_END;
  const { made, latestCount } = choices;
  const items: unknown[] = [];
  while (items.length < count) {
    const [from, index] = [made.length, items.length];
    add(items);
    choices.items.push({ count: latestCount, index, from, to: made.length });
  }
  return items;
}

export function makeArray(node: ArraySchema, site: Site, builder: Builder): unknown {
  const { item, length, takes } = node;
  const { space, choices } = builder;
  const Class = node.typed ? typedArrayOf(item) : undefined;
  if (Class) {
    const count = unitsFor(length, Class.BYTES_PER_ELEMENT, site, builder);
    return typedFrom(
      Class,
      itemsOf(count, choices, (items) => items.push(leafValue(item as Leaf, choices))),
    );
  }
  if (isInBytes(length))
    return makeSized(node, site, builder, () => makeArray({ ...node, length: { rest: true } }, site, builder));

  const isItemTested = "until" in length || takes !== undefined;
  let previous: Offers | undefined;
  /** Adds an item, and returns where an expression about it stands. */
  function add(items: unknown[]): Site {
    const index = items.length;
    const inside = {
      scope: site.scope,
      offers: new Map() as Offers,
      name: isItemTested || builder.survey.isNamed("item") ? "item" : site.name,
      index,
      previous,
    };
    previous = inside.offers;
    items.push(builder.named(item, inside));
    for (const [part, held] of inside.offers) {
      const list = (site.offers.get(part) ?? site.offers.set(part, []).get(part)) as (Variable | undefined)[];
      if (held instanceof Variable) list[index] = held;
    }
    if (!isItemTested) return inside;
    const after = { ...inside, scope: new Scope(site.scope) };
    declareOffers("item", inside.offers, after.scope);
    const count = takes === undefined ? 1 : builder.unknowns(takes, after).evaluate();
    if (!(count >= 1 && count <= PATIENCE)) throw DEAD_END;
    for (let i = 1; i < count; i++) items.push(null);
    return after;
  }

  site.offers.clear();
  const items: unknown[] = [];
  if ("until" in length) {
    for (let ended = false; !ended; ) {
      if (items.length > PATIENCE) throw DEAD_END;
      const test = builder.unknowns(length.until, add(items));
      if (choices.index(3) === 0) test.favour();
      ended = Boolean(test.evaluate());
    }
    return items;
  }
  if ("rest" in length && space.exact) {
    for (let last = -1; space.pos < space.end; add(items)) {
      if (space.pos === last) throw DEAD_END;
      last = space.pos;
    }
    return items;
  }
  const before = space.pos;
  const count = countFor(length, Math.max(1, staticSize(item)), site, builder);
  if ("terminator" in length) space.pos = before;
  const { repeats } = space;
  if ("count" in length && typeof length.count !== "number") space.repeats *= count;
  if (repeats > 1 && space.repeats > MAX_NESTED && space.isSpent) throw DEAD_END;
  const made = itemsOf(count, choices, add);
  space.repeats = repeats;
  if ("terminator" in length) space.pos += [length.terminator].flat().length;
  return made;
}

/** Content that is measured in bytes. Its size is forced, or else it settles the length. */
export function makeSized(
  { length, padded }: Pick<RegionSchema, "length" | "padded">,
  site: Site,
  builder: Builder,
  content: () => unknown,
): unknown {
  const { space } = builder;
  const count = "count" in length ? builder.unknowns(length.count, site) : undefined;
  const forced = count ? !count.isOpen : "rest" in length && space.exact;
  if ("prefix" in length) space.pos += numberSize(length.prefix);
  const start = space.pos;
  const most = "prefix" in length ? countRange(length.prefix)[1] : Number.POSITIVE_INFINITY;
  const size = forced ? countFor(length, 1, site, builder) : Math.min(most, space.end - space.pos);
  const value = space.within(size, forced && !padded, content);
  if (forced) space.pos = start + size;
  else count?.solve(space.pos - start);
  if ("terminator" in length) space.pos += [length.terminator].flat().length;
  return value;
}

export function makeSlotted(node: SlottedSchema, site: Site, builder: Builder): unknown[] {
  const { space, choices } = builder;
  const count = builder.unknowns(node.count, site).chooseCount(space.room(4 * staticSize(node.item)));
  const made = itemsOf(count, choices, (items) => {
    space.pos += staticSize(node.offset);
    items.push(
      space.within(space.end - space.pos, false, () =>
        builder.value(node.item, { ...site, offers: new Map(), name: undefined }),
      ),
    );
  });
  space.filled = true;
  return made;
}

export function makeStringTable({ lists, size }: StringTableSchema, site: Site, builder: Builder): Fields {
  const { space, choices } = builder;
  const result: Fields = {};
  let used = 0;
  for (const { name, count, offset } of lists) {
    const meanings = offset.kind === "sentinels" ? offset.values.map(([, meaning]) => meaning) : [];
    const item = (): unknown => {
      space.pos += staticSize(offset);
      const index = choices.index(meanings.length + 2);
      if (index < meanings.length) return meanings[index];
      const text = makeText({ kind: "text", encoding: "bytes", length: { terminator: 0 } }, site, builder);
      used += text.length + 1;
      return text;
    };
    setOwn(
      result,
      name,
      itemsOf(builder.unknowns(count, site).chooseCount(space.room(8)), choices, (items) => items.push(item())),
    );
  }
  builder.unknowns(size, site).solve(used);
  return result;
}
