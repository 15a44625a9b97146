import { isFields } from "../../base/objects.ts";
import { checkedOptions } from "../../base/options.ts";
import type { Descriptor } from "./descriptor.ts";
import { noChildren, sizeOfType } from "./descriptor.ts";
import type { Typed } from "./infer.ts";
import { declaredRange, integerFormat } from "./integers.ts";
import type { IntegerSchema } from "./numbers.ts";
import { INTEGER } from "./shape.ts";

export interface EnumerationSchema {
  readonly kind: "enumeration";
  readonly type: IntegerSchema;
  readonly values: Readonly<Record<string, number>>;
}

export interface SentinelsSchema {
  readonly kind: "sentinels";
  readonly type: IntegerSchema;
  readonly values: readonly (readonly [stored: number, meaning: string | boolean | null])[];
}

export type NamedInteger = IntegerSchema | EnumerationSchema | SentinelsSchema;

/** Describes the `enumeration` node. */
export const enumerationDescriptor: Descriptor<EnumerationSchema> = {
  grammar: { type: INTEGER, values: { map: "integer" } },
  children: noChildren,
  fixedSize: sizeOfType,
  use: "test",
  domain: ({ values }) => ({ named: Object.keys(values) }),
};

/** Describes the `sentinels` node. */
export const sentinelsDescriptor: Descriptor<SentinelsSchema> = {
  grammar: {
    type: INTEGER,
    values: { list: { tuple: ["integer", { either: ["string", "boolean", "null"] }] } },
  },
  children: noChildren,
  fixedSize: sizeOfType,
  use: "test",
  domain: ({ type, values }) => ({ named: values.map(([, meaning]) => meaning), range: declaredRange(type) }),
  integer: ({ type }) => integerFormat(type),
};

type NameIn<V> = `${keyof V & (string | number)}`;

/** An integer that reads as its name in `values`. Any other is refused, or with `open` stays a number. */
export function enumeration<const V extends Readonly<Record<string, number>>>(
  type: IntegerSchema,
  values: V,
): EnumerationSchema & Typed<NameIn<V>>;
export function enumeration<const V extends Readonly<Record<string, number>>>(
  type: IntegerSchema,
  values: V,
  options: { open: true },
): SentinelsSchema & Typed<NameIn<V> | number>;
export function enumeration(
  type: IntegerSchema,
  values: EnumerationSchema["values"],
  options?: { open?: boolean },
): NamedInteger {
  if (!checkedOptions(options, ["open"]).open || !isFields(values)) return { kind: "enumeration", type, values };
  return { kind: "sentinels", type, values: Object.entries(values).map(([name, raw]) => [raw, name]) };
}

/** An integer, some values of which stand for something else: `[[-1, null]]`. */
export function sentinels<const V extends SentinelsSchema["values"]>(
  type: IntegerSchema,
  values: V,
): SentinelsSchema & Typed<number | V[number][1]> {
  return { kind: "sentinels", type, values };
}

export function namedValues(node: NamedInteger): readonly (readonly [number, unknown])[] {
  if (node.kind === "integer") return [];
  return node.kind === "sentinels" ? node.values : Object.entries(node.values).map(([name, raw]) => [raw, name]);
}
