import { isFields } from "../../base/objects.ts";
import { checkedOptions } from "../../base/options.ts";
import type { BitNumber } from "./bitwise.ts";
import type { Descriptor, IntegerFormat } from "./descriptor.ts";
import { always, noChildren, sizeOfType } from "./descriptor.ts";
import type { Typed } from "./infer.ts";
import type { IntegerSchema } from "./numbers.ts";
import { NAMED } from "./shape.ts";

/** The plain data that `enumeration` returns. */
export interface EnumerationSchema {
  /** Tells this node from the others. */
  readonly kind: "enumeration";
  /** How the integer is stored. */
  readonly type: IntegerSchema | BitNumber;
  /** The number of each name. */
  readonly values: Readonly<Record<string, number>>;
}

/** The plain data that `sentinels` returns. */
export interface SentinelsSchema {
  /** Tells this node from the others. */
  readonly kind: "sentinels";
  /** How the integer is stored. */
  readonly type: IntegerSchema | BitNumber;
  /** Each special number, with what it stands for. */
  readonly values: readonly (readonly [stored: number, meaning: string | boolean | null])[];
}

export type NamedInteger = IntegerSchema | EnumerationSchema | SentinelsSchema;

/** Describes the `enumeration` node. */
export const enumerationDescriptor: Descriptor<EnumerationSchema> = {
  grammar: { type: NAMED, values: { map: "integer" } },
  children: noChildren,
  fixedSize: sizeOfType,
  use: "test",
  isCertain: always,
  domain: ({ values }) => ({ named: Object.keys(values) }),
};

/** Describes the `sentinels` node. */
export const sentinelsDescriptor: Descriptor<SentinelsSchema> = {
  grammar: {
    type: NAMED,
    values: { list: { tuple: ["integer", { either: ["string", "boolean", "null"] }] } },
  },
  children: noChildren,
  fixedSize: sizeOfType,
  use: "test",
  isCertain: always,
  domain: ({ type, values }, { integerFormatOf }) => ({
    named: values.map(([, meaning]) => meaning),
    range: integerFormatOf(type)?.range,
  }),
  integer: ({ type }, { integerFormatOf }) => integerFormatOf(type) as IntegerFormat,
};

type NameIn<V> = `${keyof V & (string | number)}`;

/**
 * An integer that is read as its name in `values`. Any other number is refused. It does not throw: `codec` checks
 * the finished schema.
 * @example
 * codec(enumeration(u8, { tcp: 6 })).decode(Uint8Array.of(6)); // => "tcp"
 */
export function enumeration<const V extends Readonly<Record<string, number>>>(
  type: IntegerSchema | BitNumber,
  values: V,
): EnumerationSchema & Typed<NameIn<V>>;
/**
 * An integer that is read as its name in `values`. Any other number stays a number. It does not throw: `codec`
 * checks the finished schema.
 * @example
 * codec(enumeration(u8, { tcp: 6 }, { open: true })).decode(Uint8Array.of(7)); // => 7
 */
export function enumeration<const V extends Readonly<Record<string, number>>>(
  type: IntegerSchema | BitNumber,
  values: V,
  options: {
    /** Lets a number that has no name stay a number. Without it, such a number is refused. */
    open: true;
  },
): SentinelsSchema & Typed<NameIn<V> | number>;
export function enumeration(
  type: IntegerSchema | BitNumber,
  values: EnumerationSchema["values"],
  options?: { open?: boolean },
): NamedInteger {
  if (!checkedOptions(options, ["open"]).open || !isFields(values)) return { kind: "enumeration", type, values };
  return { kind: "sentinels", type, values: Object.entries(values).map(([name, raw]) => [raw, name]) };
}

/**
 * An integer, some values of which stand for a string, a boolean or null. It does not throw: `codec` checks the
 * finished schema.
 * @example
 * codec(sentinels(i8, [[-1, null]])).decode(Uint8Array.of(0xff)); // => null
 */
export function sentinels<const V extends SentinelsSchema["values"]>(
  type: IntegerSchema | BitNumber,
  values: V,
): SentinelsSchema & Typed<number | V[number][1]> {
  return { kind: "sentinels", type, values };
}

export function namedValues(node: NamedInteger): readonly (readonly [number, unknown])[] {
  if (node.kind === "integer") return [];
  return node.kind === "sentinels" ? node.values : Object.entries(node.values).map(([name, raw]) => [raw, name]);
}
