import { expected, type Fault, quote } from "../../../../base/error.ts";
import { type FlagsSchema, unnamedBits } from "../../../language/bits.ts";
import { fixedSize } from "../../../language/descriptors.ts";
import { integerBytes } from "../../../language/integers.ts";
import type { Context } from "../../prepare/context.ts";
import type { Step } from "../../prepare/step.ts";
import { checkedInteger, refuseNewOptions } from "./integer.ts";
import { packed, type Subfield } from "./packed.ts";

export function flagsStep(node: FlagsSchema, context: Context): Step {
  const { type, rest } = node;
  refuseNewOptions(type, context);
  if (type.kind === "integer") checkedInteger(type, context);
  const size = fixedSize(type) as number;
  const byteAt = (byte: number): number => (type.endian === "little" ? byte : size - 1 - byte);
  const taken = new Set<number>();
  const parts = Object.entries(node.masks).map(([name, mask]): Subfield => {
    const bit = Math.log2(mask);
    if (2 ** Math.round(bit) !== mask || bit >= 8 * size || taken.has(bit)) {
      context.child(name).fail(`expected a mask of one bit that no other flag has, found ${mask}`);
    }
    taken.add(bit);
    const [byte, own] = [byteAt(bit >> 3), 1 << (bit & 7)];
    return {
      name,
      use: "number",
      wanted: "true or false",
      get: (view, at) => (view.getUint8(at + byte) & own) !== 0,
      set(view, at, value) {
        if (value === true) view.setUint8(at + byte, view.getUint8(at + byte) | own);
        return typeof value === "boolean";
      },
    };
  });

  const unnamed = unnamedBits(node);
  const spare = integerBytes(type, unnamed);
  const isValid = (view: DataView, at: number): boolean =>
    spare.every((mask, i) => !(view.getUint8(at + i) & mask));
  const load = (view: DataView, at: number): bigint =>
    spare.reduce((word, _, i) => word | (BigInt(view.getUint8(at + byteAt(i))) << BigInt(8 * i)), 0n);

  if (rest !== undefined) {
    if (Object.hasOwn(node.masks, rest)) context.fail(`${quote(rest)} is named twice`);
    parts.push({
      name: rest,
      use: "number",
      wanted: `${size === 8 ? "a bigint" : "an integer"} with only the bits 0x${unnamed.toString(16)}`,
      get: (view, at) => (size === 8 ? load(view, at) & unnamed : Number(load(view, at) & unnamed)),
      set(view, at, value) {
        if (
          !(size === 8 ? typeof value === "bigint" : Number.isInteger(value)) ||
          BigInt(value as number) & ~unnamed
        )
          return false;
        for (const [i, byte] of integerBytes(type, value as number).entries())
          view.setUint8(at + i, view.getUint8(at + i) | byte);
        return true;
      },
    });
  }

  // With no field for them, unnamed bits could not be written back.
  const named = `only the bits 0x${BigInt.asUintN(8 * size, ~unnamed).toString(16)}`;
  const explain = (view: DataView, at: number, offset: number): Fault =>
    expected("bad-value", offset, named, `0x${load(view, at).toString(16)}`);
  return packed({ node, size, parts, isValid: rest === undefined ? isValid : undefined, explain }, context);
}
