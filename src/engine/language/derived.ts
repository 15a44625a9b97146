import type { Typed } from "./infer.ts";
import type { CountSchema } from "./numbers.ts";
import { COUNT, type Grammar } from "./shape.ts";

export interface DerivedSchema {
  readonly kind: "derived";
  readonly type: CountSchema;
}

export const DERIVED_GRAMMAR = {
  derived: { type: COUNT },
} satisfies Grammar;

/** A count, size or offset that a later node names. The encoder works it out, and values leave it out. */
export function derived(type: CountSchema): DerivedSchema & Typed<undefined> {
  return { kind: "derived", type };
}
