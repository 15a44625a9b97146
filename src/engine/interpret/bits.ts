import { describe, expected, within } from "../../base/error.ts";
import { type Fields, getOwn, isFields, setOwn } from "../../base/objects.ts";
import type { BitsSchema, FlagsSchema } from "../language/bits.ts";
import { capacity } from "../language/integers.ts";
import type { Context } from "./context.ts";
import { checkedInteger } from "./integer.ts";
import { scalar } from "./scalar.ts";
import { type Fixed, fixed, type Step, step } from "./step.ts";

/** A named part of a packed word. */
interface Part {
  name: string;
  wanted: string;
  accepts(value: unknown): boolean;
}

/** Completes a packed word's step, so that an error names the part at fault. */
function packed(word: Step, parts: readonly Part[]): Step {
  return step({
    ...word,
    write(writer, value) {
      const bad = isFields(value) && parts.find((part) => !part.accepts(getOwn(value, part.name)));
      if (!bad) return word.write(writer, value);
      throw within(expected("bad-value", writer.offset, bad.wanted, describe(getOwn(value, bad.name))), bad.name);
    },
  });
}

function allValid(value: unknown, parts: readonly Part[]): value is Fields {
  return isFields(value) && parts.every((part) => part.accepts(getOwn(value, part.name)));
}

/** The bytes make one word in the given byte order; the fields divide it, starting from either end. */
export function bitsStep(node: BitsSchema, context: Context): Step {
  const total = node.fields.reduce((sum, field) => sum + field.width, 0);
  if (total % 8 !== 0) context.fail(`expected widths that fill whole bytes, found ${total} bits`);
  const size = total / 8;
  const byteAt = (bit: number): number => (node.endian === "little" ? bit >> 3 : size - 1 - (bit >> 3));
  let used = 0;
  const parts = node.fields.map(({ name, width, signed = false }) => {
    if (width < 1 || width > 48) context.child(name).fail(`expected a width from 1 to 48, found ${width}`);
    const low = node.first === "lsb" ? used : total - used - width;
    used += width;
    const [min, max] = capacity({ bits: width, signed });
    // The field's share of each byte that it touches, lowest first.
    const shares: { byte: number; shift: number; mask: number; scale: number }[] = [];
    for (let bit = low; bit < low + width; bit = (bit | 7) + 1) {
      const count = Math.min((bit | 7) + 1, low + width) - bit;
      shares.push({ byte: byteAt(bit), shift: bit & 7, mask: (1 << count) - 1, scale: 2 ** (bit - low) });
    }
    const accepts = (value: unknown): boolean =>
      typeof value === "number" && Number.isInteger(value) && value >= min && value <= max;
    return { name, shares, max, modulus: 2 ** width, accepts, wanted: `an integer from ${min} to ${max}` };
  });

  const get: Fixed["get"] = (view, at) => {
    const value: Fields = {};
    for (const { name, shares, max, modulus } of parts) {
      let raw = 0;
      for (const { byte, shift, mask, scale } of shares)
        raw += ((view.getUint8(at + byte) >> shift) & mask) * scale;
      setOwn(value, name, raw > max ? raw - modulus : raw);
    }
    return value;
  };
  const set: Fixed["set"] = (view, at, value) => {
    if (!allValid(value, parts)) return false;
    for (let i = 0; i < size; i++) view.setUint8(at + i, 0);
    for (const { name, shares } of parts) {
      for (const { byte, shift, mask, scale } of shares) {
        const share = Math.floor((value[name] as number) / scale) & mask;
        view.setUint8(at + byte, view.getUint8(at + byte) | (share << shift));
      }
    }
    return true;
  };
  return packed(scalar({ node, fixed: fixed(size, get, set), wanted: () => "an object" }), parts);
}

export function flagsStep(node: FlagsSchema, context: Context): Step {
  const word = checkedInteger(node.type, context);
  let known = 0;
  const parts = Object.entries(node.masks).map(([name, mask]) => {
    if (!Number.isInteger(Math.log2(mask)) || mask >= 2 ** node.type.bits || known & mask) {
      context.child(name).fail(`expected a mask of one bit that no other flag has, found ${mask}`);
    }
    known |= mask;
    return { name, mask, wanted: "true or false", accepts: (value: unknown) => typeof value === "boolean" };
  });
  const unsigned = (view: DataView, at: number): number => (word.load(view, at) >>> 0) % 2 ** node.type.bits;

  const get: Fixed["get"] = (view, at) => {
    const raw = unsigned(view, at);
    // An unnamed bit could not be written back.
    if (raw & ~known) return undefined;
    const value: Fields = {};
    for (const { name, mask } of parts) setOwn(value, name, (raw & mask) !== 0);
    return value;
  };
  const set: Fixed["set"] = (view, at, value) => {
    if (!allValid(value, parts)) return false;
    const raw = parts.reduce((sum, { name, mask }) => (value[name] ? sum + mask : sum), 0);
    word.store(view, at, raw);
    return true;
  };
  const named = `only the bits 0x${(known >>> 0).toString(16)}`;
  const flags = scalar({
    node,
    fixed: fixed(word.size, get, set),
    wanted: () => "an object",
    explain: (view, at, offset) => expected("bad-value", offset, named, `0x${unsigned(view, at).toString(16)}`),
  });
  return packed(flags, parts);
}
