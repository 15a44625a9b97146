import type { IntegerFormat } from "./descriptor.ts";
import type { BigIntegerSchema, IntegerSchema } from "./numbers.ts";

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

/** The integers that a double holds exactly. */
export function safeRange(signed: boolean): [number, number] {
  return [signed ? -Number.MAX_SAFE_INTEGER : 0, Number.MAX_SAFE_INTEGER];
}

/** An integer's bytes, wrapped to its width. */
export function integerBytes(node: IntegerSchema | BigIntegerSchema, value: number | bigint): Uint8Array {
  const size = node.kind === "integer" ? node.bits / 8 : 8;
  const bytes = Uint8Array.from({ length: size }, (_, i) => Number((BigInt(value) >> BigInt(8 * i)) & 0xffn));
  return node.endian === "little" ? bytes : bytes.reverse();
}

/** How an integer of up to 32 bits is stored. */
export function integerFormat(node: IntegerSchema): IntegerFormat {
  return { range: declaredRange(node), largest: capacity(node)[1], bytes: (value) => integerBytes(node, value) };
}
