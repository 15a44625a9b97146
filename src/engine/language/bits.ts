import type { Flatten, Typed } from "./infer.ts";
import type { Endian, IntegerSchema } from "./numbers.ts";
import { inOrder } from "./order.ts";
import { ENDIAN, type Grammar, INTEGER } from "./shape.ts";

export interface FlagsSchema {
  readonly kind: "flags";
  readonly type: IntegerSchema;
  readonly masks: Readonly<Record<string, number>>;
}

export interface BitsSchema {
  readonly kind: "bits";
  readonly fields: readonly { readonly name: string; readonly width: number; readonly signed?: boolean }[];
  readonly first: "msb" | "lsb";
  readonly endian: Endian;
}

export const BITS_GRAMMAR = {
  flags: { type: INTEGER, masks: { map: "size" } },
  bits: {
    fields: { list: { object: { name: "string", width: "size", "signed?": "boolean" } }, least: 1 },
    first: { values: ["msb", "lsb"] },
    endian: ENDIAN,
  },
} satisfies Grammar;

/** An integer read as booleans, one for each mask. A bit with no name must be 0. */
export function flags<const M extends Readonly<Record<string, number>>>(
  type: IntegerSchema,
  masks: M,
): FlagsSchema & Typed<Flatten<Record<keyof M, boolean>>> {
  return { kind: "flags", type, masks };
}

/** Fields of so many bits each. `first` is the end of the word that they start from; `endian` orders its bytes. */
export function bits<const F extends Readonly<Record<string, number | { width: number; signed?: boolean }>>>(
  widths: F,
  { first = "msb", endian = "big" }: { first?: BitsSchema["first"]; endian?: Endian } = {},
): BitsSchema & Typed<Flatten<Record<keyof F, number>>> {
  const fields = inOrder(widths).map(([name, width]) => ({
    name,
    ...(typeof width === "number" ? { width } : width),
  }));
  return { kind: "bits", fields, first, endian };
}
