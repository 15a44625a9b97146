/** Runs of fixed-size fields, read and written without a bounds check for each. */

import { type Fields, getOwn, isFields, setOwn } from "../objects.ts";
import { type Fixed, fixed } from "../step.ts";

export interface Member {
  readonly name: string;
  /** From the start of the run. */
  readonly at: number;
  readonly fixed: Fixed;
  readonly hidden: boolean;
  /** Where expressions look for its value; -1 if none does. */
  readonly slot: number;
}

/** Reads a run into `target` and `slots`. Returns false to give up, as `Fixed` does. */
export type Load = (view: DataView, at: number, target: Fields, slots: unknown[]) => boolean;

export function loader(members: readonly Member[]): Load {
  return (view, at, target, slots) => {
    for (let i = 0; i < members.length; i++) {
      const member = members[i];
      const value = member.fixed.get(view, at + member.at);
      if (value === undefined) return false;
      if (member.slot >= 0) slots[member.slot] = value;
      if (!member.hidden) setOwn(target, member.name, value);
    }
    return true;
  };
}

/** A struct that is one run, with no field that an expression names. */
export function record(members: readonly Member[], size: number): Fixed {
  const load = loader(members);
  const noSlots: unknown[] = [];
  const get: Fixed["get"] = (view, at) => {
    const target: Fields = {};
    return load(view, at, target, noSlots) ? target : undefined;
  };
  const inherited = members.some(({ name }) => name in Object.prototype);
  const set: Fixed["set"] = (view, at, value) => {
    if (!isFields(value)) return false;
    for (let i = 0; i < members.length; i++) {
      const { name, fixed: member, at: offset } = members[i];
      if (!member.set(view, at + offset, inherited ? getOwn(value, name) : value[name])) return false;
    }
    return true;
  };
  return fixed(size, get, set);
}
