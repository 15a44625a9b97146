/** Values for the nodes that hold no other. */

import { type BitField, unnamedBits, WIDEST_NUMBER } from "../engine/language/bits.ts";
import { countRange, fixedSize, integerFormatOf } from "../engine/language/descriptors.ts";
import type { FloatSchema } from "../engine/language/float.ts";
import { FLOAT_FORMATS } from "../engine/language/float.ts";
import { capacity } from "../engine/language/integers.ts";
import { namedValues } from "../engine/language/named.ts";
import type { NodeOf } from "../engine/language/nodes.ts";
import type { StoredCount } from "../engine/language/numbers.ts";
import type { Encoding } from "../engine/language/text.ts";
import type { Choices } from "./choices.ts";
import { edgy, oneIn } from "./random.ts";

const FLOATS = [0, 1, -1, 0.5, -0, Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];

/** The bytes that a number takes: exact if its value is known, and else a guess. */
export function numberSize(node: StoredCount, value?: unknown): number {
  return (
    fixedSize(node) ??
    integerFormatOf(node).bytes(typeof value === "number" || typeof value === "bigint" ? value : 0).length
  );
}

function bigInteger(choices: Choices, signed: boolean): bigint {
  const high = choices.integer(...capacity({ bits: 32, signed }));
  return (BigInt(high) << 32n) + BigInt(choices.draw(2 ** 32 - 1));
}

function float(choices: Choices, bits: FloatSchema["bits"]): number {
  const style = choices.index(2 * FLOATS.length);
  if (style < FLOATS.length) return FLOATS[style];
  const { precision, maxExponent } = FLOAT_FORMATS[bits];
  const digits = Math.min(precision, 24);
  const [least, most] = [2 - maxExponent - precision, maxExponent - digits];
  return choices.integer(1 - 2 ** digits, 2 ** digits - 1) * 2 ** choices.integer(least, most);
}

function bitValue({ width, signed = false, values, open }: BitField, choices: Choices): unknown {
  if (width > WIDEST_NUMBER) return (signed ? BigInt.asIntN : BigInt.asUintN)(width, bigInteger(choices, signed));
  const names = Object.keys(values ?? {});
  const index = values ? choices.index(names.length + Number(open === true)) : 0;
  if (index < names.length) return names[index];
  const raw = choices.integer(...capacity({ bits: width, signed }));
  return names.find((name) => values?.[name] === raw) ?? raw;
}

export type Leaf = NodeOf<
  | "bitField"
  | "expGolomb"
  | "digits"
  | "integer"
  | "bigInteger"
  | "varint"
  | "float"
  | "enumeration"
  | "sentinels"
  | "flags"
  | "bits"
>;

export function leafValue(node: Leaf, choices: Choices): unknown {
  switch (node.kind) {
    case "float":
      return float(choices, node.bits);
    case "enumeration":
    case "sentinels": {
      const named = namedValues(node);
      const index = choices.index(node.kind === "enumeration" ? named.length : 2 * named.length + 1);
      if (index < named.length) return named[index][1];
      const raw = choices.integer(...countRange(node.type));
      return new Map(named).has(raw) ? new Map(named).get(raw) : raw;
    }
    case "flags": {
      const parts: [string, unknown][] = Object.keys(node.masks).map((name) => [name, choices.index(2) === 1]);
      if (node.rest !== undefined) {
        const rest = bigInteger(choices, false) & unnamedBits(node);
        parts.push([node.rest, node.type.kind === "integer" ? Number(rest) : rest]);
      }
      return Object.fromEntries(parts);
    }
    case "bits":
      return Object.fromEntries(node.fields.map((field) => [field.name, bitValue(field, choices)]));
    case "bitField":
    case "expGolomb":
    case "integer":
    case "bigInteger":
    case "varint":
    case "digits": {
      const { range, bigRange } = integerFormatOf(node);
      return bigRange ? bigInteger(choices, bigRange[0] < 0n) : choices.integer(...range);
    }
  }
}

/** The largest character that fits in so many bytes of UTF-8. */
const UTF8_LIMITS = [0, 0x7f, 0x7ff, 0xffff, 0x10ffff];

interface Repertoire {
  /** The largest character that fits in so many units. */
  largest(units: number): number;
  unitsOf(code: number): number;
}

const UTF16: Repertoire = {
  largest: (units) => (units > 1 ? 0x10ffff : 0xffff),
  unitsOf: (code) => (code > 0xffff ? 2 : 1),
};

const REPERTOIRES: Record<Encoding, Repertoire> = {
  ascii: { largest: () => 0x7f, unitsOf: () => 1 },
  bytes: { largest: () => 0xff, unitsOf: () => 1 },
  "utf-8": {
    largest: (units) => UTF8_LIMITS[Math.min(units, 4)],
    unitsOf: (code) => UTF8_LIMITS.findIndex((limit, size) => size > 0 && code <= limit),
  },
  "utf-16le": UTF16,
  "utf-16be": UTF16,
};

/** Text of exactly `units` bytes, or code units in UTF-16, with none of the units in `avoid`. */
export function textValue(choices: Choices, encoding: Encoding, units: number, avoid: readonly number[]): string {
  const { largest, unitsOf } = REPERTOIRES[encoding];
  let text = "";
  for (let left = units; left > 0; ) {
    const max = largest(left);
    // Turned so that the simplest is "a".
    const turn = (code: number): number => (code + max + 1 - 0x61) % (max + 1);
    let code =
      (0x61 + choices.draw(max, (random) => (oneIn(random, 2) ? random.nextInt(0, 25) : turn(edgy(random, max))))) %
      (max + 1);
    while (avoid.includes(code) || (code >= 0xd800 && code <= 0xdfff)) code = (code + 1) % (max + 1);
    const character = String.fromCodePoint(code);
    text += character;
    left -= unitsOf(code);
  }
  return text;
}
