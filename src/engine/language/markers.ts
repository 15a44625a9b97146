import { fromByteString } from "../../base/binary.ts";
import type { Expression } from "./expression.ts";
import type { Typed } from "./infer.ts";
import { declaredRange, integerBytes } from "./integers.ts";
import type { IntegerSchema } from "./numbers.ts";
import { type Grammar, INTEGER } from "./shape.ts";

export interface ConstantSchema {
  readonly kind: "constant";
  readonly value: number | string;
  readonly type?: IntegerSchema;
}

export interface AlignSchema {
  readonly kind: "align";
  readonly to: number;
}

export interface AnnounceSchema {
  readonly kind: "announce";
  readonly bytes: Expression;
}

export const MARKERS_GRAMMAR = {
  constant: { value: { either: ["integer", "string"] }, "type?": INTEGER },
  align: { to: "size" },
  announce: { bytes: "expression" },
} satisfies Grammar;

/** Bytes that must be there: a string with one character for each, or an integer. */
export function constant(bytes: string): ConstantSchema & Typed<undefined>;
export function constant(type: IntegerSchema, value: number): ConstantSchema & Typed<undefined>;
export function constant(first: string | IntegerSchema, value = 0): ConstantSchema {
  return typeof first === "string" ? { kind: "constant", value: first } : { kind: "constant", type: first, value };
}

/** The bytes of a constant; undefined if its type cannot hold its value. */
export function constantBytes({ value, type }: ConstantSchema): Uint8Array | undefined {
  if (!type) return typeof value === "string" && /^[\0-\xff]+$/.test(value) ? fromByteString(value) : undefined;
  const [min, max] = declaredRange(type);
  return typeof value === "number" && value >= min && value <= max ? integerBytes(type, value) : undefined;
}

/** Zero bytes up to the next multiple of `to`. */
export function align(to: number): AlignSchema & Typed<undefined> {
  return { kind: "align", to };
}

/** Says that so many bytes follow, so that a header which breaks a limit is refused before its data arrives. */
export function announce(bytes: Expression): AnnounceSchema & Typed<undefined> {
  return { kind: "announce", bytes };
}
