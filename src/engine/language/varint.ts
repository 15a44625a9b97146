import { checkedOptions } from "../../base/options.ts";
import type { Descriptor } from "./descriptor.ts";
import { always, noChildren, sizeVaries } from "./descriptor.ts";
import type { Typed } from "./infer.ts";
import { bigRange, safeRange } from "./integers.ts";
import type { Endian } from "./numbers.ts";
import { ENDIAN } from "./shape.ts";

/** The plain data that `varint` returns. */
export interface VarintSchema {
  /** Tells this node from the others. */
  readonly kind: "varint";
  /** Whether negative numbers are allowed. */
  readonly signed: boolean;
  /** Whether the value is a bigint of up to 64 bits. */
  readonly big?: boolean;
  /** With "big", the highest seven bits come first. */
  readonly endian?: Endian;
  /** Stores 0, -1, 1, -2 as 0, 1, 2, 3. */
  readonly zigzag?: boolean;
}

/** Describes the `varint` node. */
export const varintDescriptor: Descriptor<VarintSchema> = {
  grammar: { signed: "boolean", "big?": "boolean", "endian?": ENDIAN, "zigzag?": "boolean" },
  children: noChildren,
  fixedSize: sizeVaries,
  use: "number",
  isCertain: always,
  integer: (node) => ({
    range: safeRange(node.signed),
    bigRange: node.big ? bigRange(node.signed) : undefined,
    bytes: (value) => varintBytes(node, node.signed ? value : BigInt.asUintN(64, BigInt(value))),
  }),
};

interface VarintOptions<IsBig extends boolean> {
  /** Allows negative numbers, in two's complement unless `zigzag` is set. */
  signed?: boolean;
  /** Gives a bigint of up to 64 bits in place of a safe integer. */
  big?: IsBig;
  /** With "big", the highest seven bits come first, as in MIDI. */
  endian?: Endian;
  /** Stores 0, -1, 1, -2 as 0, 1, 2, 3, as Protocol Buffers does. It needs `signed`. */
  zigzag?: boolean;
}

/**
 * An integer with seven bits in each byte, whose top bit says that another byte follows. By default it is LEB128.
 * It does not throw: `codec` checks the finished schema.
 * @example
 * codec(varint()).encode(300); // => Uint8Array.of(0xac, 0x02)
 */
export function varint<IsBig extends boolean = false>(
  options?: VarintOptions<IsBig>,
): VarintSchema & Typed<IsBig extends true ? bigint : number> {
  const { signed, big, endian, zigzag } = checkedOptions(options, ["signed", "big", "endian", "zigzag"]);
  return {
    kind: "varint",
    signed: signed ?? false,
    big: big ?? false,
    ...(endian && { endian }),
    ...(zigzag && { zigzag }),
  };
}

const zigzagged = (value: bigint): bigint => (value < 0n ? -2n * value - 1n : 2n * value);

/** The bytes of a varint, at least `width` of them. */
export function varintBytes(
  { signed, endian, zigzag }: VarintSchema,
  value: number | bigint,
  width = 1,
): Uint8Array {
  const groups: number[] = [];
  for (let rest = zigzag ? zigzagged(BigInt(value)) : value, more = true; more; ) {
    const low = typeof rest === "number" ? rest & 0x7f : Number(rest & 0x7fn);
    rest = typeof rest === "number" ? Math.floor(rest / 128) : rest >> 7n;
    more = Number(rest) !== (signed && !zigzag && low >= 0x40 ? -1 : 0) || groups.length + 1 < width;
    groups.push(low);
  }
  if (endian === "big") groups.reverse();
  for (let i = 0; i < groups.length - 1; i++) groups[i] |= 0x80;
  return Uint8Array.from(groups);
}
