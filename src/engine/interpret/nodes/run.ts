/** Runs of fixed-size fields, read and written without a bounds check for each. */

import { type Fields, getOwn, isFields, setOwn } from "../../../base/objects.ts";
import type { Fixed } from "../prepare/fixed.ts";
import { fixed } from "../prepare/fixed.ts";
import { Integer } from "./numbers/integer.ts";

export interface Member {
  readonly name: string;
  /** From the start of the run. */
  readonly at: number;
  readonly fixed: Fixed;
  readonly hidden: boolean;
  /** Where expressions look for its value; -1 if none does. */
  readonly register: number;
}

/** Reads a run into `target` and `registers`. Returns false to give up, as `Fixed` does. */
export type Load = (view: DataView, at: number, target: Fields, registers: unknown[]) => boolean;

export function loader(members: readonly Member[]): Load {
  const parts = members.map(({ name, at, fixed: quick, hidden, register }) => ({
    at,
    quick,
    // Most fields are integers, and a call whose class is known can be inlined.
    integer: quick instanceof Integer ? quick : undefined,
    register,
    name,
    hidden,
  }));
  return (view, at, target, registers) => {
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i];
      const value =
        part.integer !== undefined ? part.integer.get(view, at + part.at) : part.quick.get(view, at + part.at);
      if (value === undefined) return false;
      if (part.register >= 0) registers[part.register] = value;
      if (!part.hidden) setOwn(target, part.name, value);
    }
    return true;
  };
}

/** A struct that is one run, with no field that an expression names. */
export function record(members: readonly Member[], size: number): Fixed {
  const load = loader(members);
  const noRegisters: unknown[] = [];
  const get: Fixed["get"] = (view, at) => {
    const target: Fields = {};
    return load(view, at, target, noRegisters) ? target : undefined;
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
