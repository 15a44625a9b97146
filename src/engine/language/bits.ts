import { isFields } from "../../base/objects.ts";
import { checkedOptions } from "../../base/options.ts";
import type { Descriptor } from "./descriptor.ts";
import { always, noChildren, sizeOfType } from "./descriptor.ts";
import type { Flatten, Typed } from "./infer.ts";
import type { BigIntegerSchema, Endian, IntegerSchema } from "./numbers.ts";
import { inOrder } from "./order.ts";
import { ENDIAN, FIXED_INTEGER, optionsOf } from "./shape.ts";

/** The plain data that `flags` returns. */
export interface FlagsSchema {
  /** Tells this node from the others. */
  readonly kind: "flags";
  /** How the integer is stored. */
  readonly type: IntegerSchema | BigIntegerSchema;
  /** The bit of each flag. */
  readonly masks: Readonly<Record<string, number>>;
  /** The field that holds the bits which have no name. */
  readonly rest?: string;
}

export interface BitField {
  /** Its key in the value. */
  readonly name: string;
  /** Its size in bits. */
  readonly width: number;
  /** Whether negative numbers are allowed. */
  readonly signed?: boolean;
  /** Whether the encoder works it out, as with `derived`. */
  readonly derived?: boolean;
  /** Names for its values, as with `enumeration`. */
  readonly values?: Readonly<Record<string, number>>;
  /** Lets a value that has no name stay a number. */
  readonly open?: boolean;
}

/** The plain data that `bits` returns. */
export interface BitsSchema {
  /** Tells this node from the others. */
  readonly kind: "bits";
  /** The fields, in order. */
  readonly fields: readonly BitField[];
  /** The end of the word at which the first field lies. `bits` defaults to "msb". */
  readonly first: "msb" | "lsb";
  /** How the bytes are put together into a word. `bits` defaults to "big". */
  readonly endian: Endian;
}

/** Describes the `flags` node. */
export const flagsDescriptor: Descriptor<FlagsSchema> = {
  grammar: { type: FIXED_INTEGER, masks: { map: "number" }, "rest?": "string" },
  children: noChildren,
  fixedSize: sizeOfType,
  use: "any",
  isCertain: always,
  allocates: true,
};

/** Describes the `bits` node. */
export const bitsDescriptor: Descriptor<BitsSchema> = {
  grammar: {
    fields: {
      list: {
        object: {
          name: "string",
          width: "size",
          "signed?": "boolean",
          "derived?": "boolean",
          "values?": { map: "integer" },
          "open?": "boolean",
        },
      },
      least: 1,
    },
    first: { values: ["msb", "lsb"] },
    endian: ENDIAN,
  },
  children: noChildren,
  fixedSize: (node) => bitsSize(node),
  use: "any",
  isCertain: always,
  allocates: true,
};

/** A wider member of `bits` is a bigint. */
export const WIDEST_NUMBER = 53;

/**
 * An integer that is read as one boolean for each mask. Bits with no name must be 0, unless `rest` names a field
 * for them. It does not throw: `codec` checks the finished schema.
 * @example
 * codec(flags(u8, { read: 1, write: 2 })).decode(Uint8Array.of(1)); // => { read: true, write: false }
 */
export function flags<
  const M extends Readonly<Record<string, number | bigint>>,
  T extends FlagsSchema["type"] = IntegerSchema,
  Rest extends string = never,
>(
  type: T,
  masks: M,
  options?: {
    /** The field that holds the bits which have no name. */
    rest?: Rest;
  },
): FlagsSchema &
  Typed<Flatten<Record<keyof M, boolean> & Record<Rest, T extends BigIntegerSchema ? bigint : number>>> {
  // A double holds any single bit. Any other bigint stays one, and is refused.
  const plain = (mask: unknown): unknown =>
    typeof mask === "bigint" && BigInt(Number(mask)) === mask ? Number(mask) : mask;
  const numbers = isFields(masks)
    ? Object.fromEntries(Object.entries(masks).map(([name, mask]) => [name, plain(mask)]))
    : masks;
  return { kind: "flags", type, masks: numbers as FlagsSchema["masks"], ...optionsOf(options) };
}

type Wide = 54 | 55 | 56 | 57 | 58 | 59 | 60 | 61 | 62 | 63 | 64;
type BitValue<F> = F extends { values: infer V }
  ? `${keyof V & (string | number)}` | (F extends { open: true } ? number : never)
  : WidthValue<F extends { width: infer Width } ? Width : F>;
/** A width that is typed only as `number` may be on either side of the bound. */
type WidthValue<Width> = number extends Width ? number | bigint : Width extends Wide ? bigint : number;
type BitValues<F> = { -readonly [K in keyof F as F[K] extends { derived: true } ? never : K]: BitValue<F[K]> };

/**
 * Fields that are measured in bits. A field of more than 53 bits is a bigint. It does not throw: `codec` checks
 * the finished schema.
 * @example
 * codec(bits({ version: 4, size: 4 })).decode(Uint8Array.of(0x45)); // => { version: 4, size: 5 }
 */
export function bits<const F extends Readonly<Record<string, number | Omit<BitField, "name">>>>(
  widths: F,
  options?: Partial<Pick<BitsSchema, "first" | "endian">>,
): BitsSchema & Typed<Flatten<BitValues<F>>> {
  const { first = "msb", endian = "big" } = checkedOptions(options, ["first", "endian"]);
  const fields = inOrder(widths).map(([name, width]) => ({
    name,
    ...(typeof width === "number" ? { width } : width),
  }));
  return { kind: "bits", fields, first, endian };
}

/** A member's part of one byte: the bits `mask << shift` of it are the member's bits from `low` up. */
export interface Share {
  byte: number;
  shift: number;
  mask: number;
  low: number;
}

export const bitsSize = ({ fields }: BitsSchema): number => fields.reduce((sum, field) => sum + field.width, 0) / 8;

/** Each member's shares, lowest first. The bytes make one word; the members divide it, starting from either end. */
export function sharesOf(node: BitsSchema): Share[][] {
  const size = bitsSize(node);
  let used = 0;
  return node.fields.map(({ width }) => {
    const start = node.first === "lsb" ? used : 8 * size - used - width;
    used += width;
    const shares: Share[] = [];
    for (let bit = start; bit < start + width; bit = (bit | 7) + 1) {
      const count = Math.min((bit | 7) + 1, start + width) - bit;
      const byte = node.endian === "little" ? bit >> 3 : size - 1 - (bit >> 3);
      shares.push({ byte, shift: bit & 7, mask: (1 << count) - 1, low: bit - start });
    }
    return shares;
  });
}

/** The bits of a `flags` node that have no name. */
export function unnamedBits({ type, masks }: FlagsSchema): bigint {
  const all = (1n << BigInt(type.kind === "integer" ? type.bits : 64)) - 1n;
  return Object.values(masks).reduce((rest, mask) => rest & ~BigInt(mask), all);
}
