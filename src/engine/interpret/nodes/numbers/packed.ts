/** What `bits` and `flags` share: a word of named parts, whose value is an object. */

import { describe, expected, type Fault, within } from "../../../../base/error.ts";
import { type Fields, getField, isFields, setOwn } from "../../../../base/objects.ts";
import { MORE } from "../../../io/reader.ts";
import type { Use } from "../../../language/descriptor.ts";
import type { Node } from "../../../language/nodes.ts";
import type { Context } from "../../prepare/context.ts";
import type { Fixed } from "../../prepare/fixed.ts";
import { fixed } from "../../prepare/fixed.ts";
import { type Step, step } from "../../prepare/step.ts";
import { onlyKeys } from "../fields.ts";
import { scalar } from "./scalar.ts";

export interface Subfield {
  name: string;
  use: Use;
  wanted: string;
  /** Undefined if the bits are no valid value. */
  get(view: DataView, at: number): unknown;
  /** Sets its bits in a word where they are 0. Returns false for a value that it cannot hold. */
  set(view: DataView, at: number, value: unknown): boolean;
}

interface Word {
  node: Node;
  size: number;
  parts: readonly Subfield[];
  /** Whether the bits that no part has are right. */
  isValid?: (view: DataView, at: number) => boolean;
  explain(view: DataView, at: number, offset: number): Fault;
}

export function packed({ node, size, parts, isValid, explain }: Word, context: Context): Step {
  const get: Fixed["get"] = (view, at) => {
    if (isValid?.(view, at) === false) return undefined;
    const value: Fields = {};
    for (let i = 0; i < parts.length; i++) {
      const part = parts[i].get(view, at);
      if (part === undefined) return undefined;
      setOwn(value, parts[i].name, part);
    }
    return value;
  };
  const firstBad = (view: DataView, at: number, value: Fields): Subfield | undefined => {
    for (let i = 0; i < size; i++) view.setUint8(at + i, 0);
    return parts.find((part) => !part.set(view, at, getField(value, part.name)));
  };
  const set: Fixed["set"] = (view, at, value) => isFields(value) && !firstBad(view, at, value);
  const word = scalar({ node, fixed: fixed(size, get, set), wanted: () => "an object", explain });

  const named = parts.flatMap(({ name, use }) => {
    if (!context.job.references.some((reference) => reference.endsWith(`.${name}`))) return [];
    const register = context.member(name).register();
    context.offers.set(name, { register, use, route: [...context.route, name], path: [name], derivations: [] });
    return { name, register };
  });
  const remember = (registers: unknown[], value: Fields): void => {
    for (const { name, register } of named) registers[register] = getField(value, name);
  };

  const whole = step({
    ...word,
    fixed: named.length > 0 ? undefined : word.fixed,
    read(reader) {
      const value = word.read(reader);
      if (value !== MORE) remember(reader.registers, value as Fields);
      return value;
    },
    write(writer, value) {
      if (!isFields(value)) return word.write(writer, value);
      const at = writer.claim(size);
      const bad = firstBad(writer.view, at, value);
      if (bad)
        throw within(
          expected("bad-value", writer.base + at, bad.wanted, describe(getField(value, bad.name))),
          bad.name,
        );
      remember(writer.registers, value);
      return false;
    },
  });
  return onlyKeys(
    whole,
    parts.map(({ name }) => name),
    context,
  );
}
