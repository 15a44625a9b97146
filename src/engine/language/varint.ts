import { checkedOptions } from "../../base/options.ts";
import type { Descriptor } from "./descriptor.ts";
import { noChildren, sizeVaries } from "./descriptor.ts";
import type { Typed } from "./infer.ts";
import { bigRange, safeRange } from "./integers.ts";

export interface VarintSchema {
  readonly kind: "varint";
  readonly signed: boolean;
  readonly big?: boolean;
}

/** Describes the `varint` node. */
export const varintDescriptor: Descriptor<VarintSchema> = {
  grammar: { signed: "boolean", "big?": "boolean" },
  children: noChildren,
  fixedSize: sizeVaries,
  use: "number",
  integer: (node) => ({
    range: safeRange(node.signed),
    bigRange: node.big ? bigRange(node.signed) : undefined,
    bytes: (value) => varintBytes(node, node.signed ? value : BigInt.asUintN(64, BigInt(value))),
  }),
};

/** LEB128. With `big`, a bigint of up to 64 bits; without, a safe integer. */
export function varint<IsBig extends boolean = false>(options?: {
  signed?: boolean;
  big?: IsBig;
}): VarintSchema & Typed<IsBig extends true ? bigint : number> {
  const { signed, big } = checkedOptions(options, ["signed", "big"]);
  return { kind: "varint", signed: signed ?? false, big: big ?? false };
}

/** The bytes of a varint, at least `width` of them. */
export function varintBytes({ signed }: VarintSchema, value: number | bigint, width = 1): Uint8Array {
  const bytes: number[] = [];
  for (let rest = value, more = true; more; ) {
    const low = typeof rest === "number" ? rest & 0x7f : Number(rest & 0x7fn);
    rest = typeof rest === "number" ? Math.floor(rest / 128) : rest >> 7n;
    more = Number(rest) !== (signed && low >= 0x40 ? -1 : 0) || bytes.length + 1 < width;
    bytes.push(more ? low | 0x80 : low);
  }
  return Uint8Array.from(bytes);
}
