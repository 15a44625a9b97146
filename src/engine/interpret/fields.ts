/** Prepares a struct's fields in order, so that each can name those before it. */

import { type Fields, getOwn } from "../../base/objects.ts";
import { MORE } from "../io/reader.ts";
import type { Writer } from "../io/writer.ts";
import { isReferenced, partsOf, TESTABLE, unwrapped } from "../language/names.ts";
import type { Node } from "../language/nodes.ts";
import type { Field } from "../language/struct.ts";
import { checksumField } from "./checksum.ts";
import type { Context } from "./context.ts";
import { derivedField } from "./count.ts";
import { around, type Fixed, type Step } from "./step.ts";

export interface Prepared {
  name: string;
  step: Step;
  /** The quick way to read it, which leaves filling `slot` to the struct. */
  fixed: Fixed | undefined;
  slot: number;
  close?: ((writer: Writer) => void) | undefined;
}

const NUMERIC = new Set<Node["kind"]>(["integer", "bigInteger", "varint", "derived"]);
/** Lets `keep` copy what expressions need from a value into the slots. */
function remembered(inner: Step, keep: (slots: unknown[], value: unknown) => void): Step {
  return around(inner, {
    read(reader) {
      const value = inner.read(reader);
      if (value !== MORE) keep(reader.slots, value);
      return value;
    },
    write(writer, value) {
      inner.write(writer, value);
      keep(writer.slots, value);
      return false;
    },
  });
}

export function prepareField({ name, type }: Field, scope: Context): Prepared {
  const { job } = scope;
  const context = scope.child(name);
  const bind = (as: string, numeric: boolean): number => {
    const binding = { slot: job.slots++, numeric, derived: type.kind === "derived", solved: false };
    scope.bindings.set(as, binding);
    if (binding.derived) job.derived.push([binding, context]);
    return binding.slot;
  };

  if (type.kind === "checksum") return { name, step: checksumField(type, context), fixed: undefined, slot: -1 };
  if (type.kind === "derived") {
    const slot = bind(name, true);
    return { name, slot, ...derivedField(type.type, name, slot, context) };
  }
  const step = job.build(type, context);
  const { kind } = unwrapped(type);
  if ((NUMERIC.has(kind) || TESTABLE.has(kind)) && isReferenced(name, job.references)) {
    const slot = bind(name, NUMERIC.has(kind));
    const keep = (slots: unknown[], value: unknown): void => {
      slots[slot] = value;
    };
    return { name, slot, fixed: step.fixed, step: remembered(step, keep) };
  }
  const named = partsOf(type).filter((part) => isReferenced(`${name}.${part}`, job.references));
  if (named.length > 0) {
    const parts = named.map((part) => [part, bind(`${name}.${part}`, true)] as const);
    const keep = (slots: unknown[], value: unknown): void => {
      for (const [part, slot] of parts) slots[slot] = getOwn(value as Fields, part);
    };
    return { name, slot: -1, fixed: undefined, step: remembered(step, keep) };
  }
  if (type.kind === "struct")
    for (const [part, inner] of context.bindings) scope.bindings.set(`${name}.${part}`, inner);
  return { name, slot: -1, fixed: step.fixed, step };
}
