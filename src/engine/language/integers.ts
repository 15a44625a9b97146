import { digitsRange } from "./digits.ts";
import type { BigIntegerSchema, CountSchema, IntegerSchema } from "./numbers.ts";

/** What an integer's bits can hold, whatever range its node declares. */
export function capacity({ bits, signed }: Pick<IntegerSchema, "signed"> & { bits: number }): [number, number] {
  return signed ? [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1] : [0, 2 ** bits - 1];
}

export function declaredRange(node: IntegerSchema): [number, number] {
  const [min, max] = capacity(node);
  return [node.min ?? min, node.max ?? max];
}

export function bigRange(signed: boolean): [bigint, bigint] {
  return signed ? [-(1n << 63n), (1n << 63n) - 1n] : [0n, (1n << 64n) - 1n];
}

/** The values of a count that a double can hold. */
export function countRange(node: CountSchema): [number, number] {
  if (node.kind === "integer") return declaredRange(node);
  if (node.kind === "digits") return digitsRange(node);
  return [node.signed ? -Number.MAX_SAFE_INTEGER : 0, Number.MAX_SAFE_INTEGER];
}

/** LEB128, of at least `width` bytes. */
export function varintBytes(value: number | bigint, signed: boolean, width = 1): Uint8Array {
  const bytes: number[] = [];
  for (let rest = value, more = true; more; ) {
    const low = typeof rest === "number" ? rest & 0x7f : Number(rest & 0x7fn);
    rest = typeof rest === "number" ? Math.floor(rest / 128) : rest >> 7n;
    more = Number(rest) !== (signed && low >= 0x40 ? -1 : 0) || bytes.length + 1 < width;
    bytes.push(more ? low | 0x80 : low);
  }
  return Uint8Array.from(bytes);
}

/** An integer's bytes, wrapped to its width. */
export function integerBytes(node: IntegerSchema | BigIntegerSchema, value: number | bigint): Uint8Array {
  const size = node.kind === "integer" ? node.bits / 8 : 8;
  const bytes = Uint8Array.from({ length: size }, (_, i) => Number((BigInt(value) >> BigInt(8 * i)) & 0xffn));
  return node.endian === "little" ? bytes : bytes.reverse();
}
