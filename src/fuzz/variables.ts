/** Fields that expressions name. A number gets its value as late as it can, from the length that names it. */

import { isPlainFields } from "../base/objects.ts";
import { Box } from "../engine/language/evaluate.ts";
import type { Choices } from "./choices.ts";
import { edgy, oneIn } from "./random.ts";

/** Thrown when the choices so far cannot lead to a valid value. */
export const DEAD_END = Symbol("dead end");

/** Stands in the value being built, until all is decided. */
export class Variable extends Box {
  min = 0;
  max = 0;
  isBig = false;
  isDerived = false;
  /** Whether nothing has looked at its value yet, so that a search may still put another in its place. */
  isFresh = true;
  /** Whether its field gives way to a plain one of the same name. */
  isWeak = false;
  /** The choice that gave it its value, if it is a count. */
  chosenAt = -1;

  constructor(parts: Partial<Variable>) {
    super();
    Object.assign(this, { value: undefined }, parts);
  }

  get isOpen(): boolean {
    return this.value === undefined;
  }

  /** NaN stands for any value. */
  assign(value: number): void {
    const taken = Number.isNaN(value) ? Math.min(Math.max(0, this.min), this.max) : value;
    if (!(taken >= this.min && taken <= this.max)) throw DEAD_END;
    this.value = taken;
  }
}

/** What can be named: a field, or that field of each item of an array. */
export type Named = Variable | (Variable | undefined)[];

/** What a node offers to later ones, with "" for its own value. */
export type Offers = Map<string, Named>;

/** A length is drawn up to its maximum only if that is no more than this. */
const LONGEST = 300;
export const SHORT = 6;

/** Mostly short. Sometimes as long as `max` or `room` allows. */
export function drawLength(choices: Choices, max: number, room: number): number {
  const most = Math.max(0, Math.min(max, room, LONGEST));
  choices.latestCount = choices.made.length;
  return choices.draw(most, (random) => {
    // Only filling the room will do for some regions, however lean the rest must be.
    if (most === room && oneIn(random, choices.lengthCap > LONGEST ? 3 : 6)) return most;
    const lean = Math.min(most, choices.lengthCap);
    return oneIn(random, 12) ? edgy(random, lean) : random.nextInt(0, Math.min(lean, SHORT));
  });
}

/** The value with each variable in it decided. */
export function decided(value: unknown, choices: Choices): unknown {
  if (value instanceof Variable) {
    if (value.isOpen) value.value = choices.integer(value.min, value.max);
    return value.isBig ? BigInt(value.value as number) : decided(value.value, choices);
  }
  if (Array.isArray(value)) return value.map((item) => decided(item, choices));
  if (!isPlainFields(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, decided(part, choices)]));
}
