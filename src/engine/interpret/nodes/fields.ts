/** Prepares a struct's fields in order, so that each can name those before it. */

import { expected, quote, within } from "../../../base/error.ts";
import { isFields } from "../../../base/objects.ts";
import { NONE } from "../../io/reader.ts";
import type { Use } from "../../language/descriptor.ts";
import { KEPT } from "../../language/exact.ts";
import { isReferenced, isWeak, useOf } from "../../language/names.ts";
import type { Field } from "../../language/struct.ts";
import type { Context } from "../prepare/context.ts";
import type { Fixed } from "../prepare/fixed.ts";
import { fixed } from "../prepare/fixed.ts";
import { bindAs, withOwnRegister } from "../prepare/names.ts";
import { around, type Step, step } from "../prepare/step.ts";

export interface Prepared {
  name: string;
  step: Step;
  /** The quick way to read it, which leaves filling `register` to the struct. */
  fixed: Fixed | undefined;
  register: number;
}

function named(name: string, built: Step, context: Context, use: Use, weak: boolean): Prepared {
  const scope = context.parent as Context;
  const isNamed = !built.hidden && !context.offers.has("") && isReferenced(name, context.job.references);
  const own = isNamed ? withOwnRegister(built, context, use, weak) : built;
  bindAs(name, context, scope);
  return { name, step: own, fixed: built.fixed, register: context.offers.get("")?.register ?? NONE };
}

export function prepareField({ name, type }: Field, scope: Context, unsized: Set<number>): Prepared {
  const context = scope.member(name);
  context.unsized = unsized;
  return named(name, context.build(type), context, useOf(type), isWeak(type));
}

/** A union's tag: a field that takes no bytes. */
export function prepareTag({ key, name }: { key: string; name: string }, scope: Context): Prepared {
  const quick = fixed(
    0,
    () => name,
    () => true,
  );
  return named(key, step({ fixed: quick, read: () => name, write: () => false }), scope.member(key), "test", true);
}

/** In the strict encoder: refuses a key of `inner`'s value that it would drop. */
export function onlyKeys(inner: Step, keys: readonly string[], context: Context): Step {
  if (context.job.mode !== "strict") return inner;
  const known = new Set(context.exact ? [...keys, KEPT] : keys);
  const wanted = keys.length > 0 ? `only the keys ${keys.map(quote).join(", ")}` : "no keys";
  return around(inner, {
    write(writer, value) {
      const other = isFields(value)
        ? Object.keys(value).find((key) => !known.has(key) && value[key] !== undefined)
        : undefined;
      if (other === undefined) return inner.write(writer, value);
      throw within(expected("bad-value", writer.offset, wanted, "a key that the schema does not store"), other);
    },
  });
}
