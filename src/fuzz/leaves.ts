/** Values for the nodes that hold no other. */

import { capacity, declaredRange } from "../engine/language/integers.ts";
import { namedValues } from "../engine/language/named.ts";
import type { NodeOf } from "../engine/language/nodes.ts";
import type { Encoding } from "../engine/language/text.ts";
import type { Choices } from "./choices.ts";
import { edgy, oneIn } from "./random.ts";

const FLOATS = [0, 1, -1, 0.5, -0, Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];

export function numberRange(node: NodeOf<"integer" | "varint" | "bigInteger">): [number, number] {
  if (node.kind === "integer") return declaredRange(node);
  return [node.signed ? -Number.MAX_SAFE_INTEGER : 0, Number.MAX_SAFE_INTEGER];
}

export function isBig(node: NodeOf<"integer" | "varint" | "bigInteger">): boolean {
  return node.kind === "bigInteger" || (node.kind === "varint" && node.big === true);
}

function bigInteger(choices: Choices, signed: boolean): bigint {
  const high = choices.integer(...capacity({ bits: 32, signed }));
  return (BigInt(high) << 32n) + BigInt(choices.draw(2 ** 32 - 1));
}

function float(choices: Choices, bits: 32 | 64): number {
  const style = choices.index(2 * FLOATS.length);
  if (style < FLOATS.length) return FLOATS[style];
  const [least, most] = bits === 32 ? [-149, 103] : [-1074, 999];
  const value = choices.integer(-(2 ** 24) + 1, 2 ** 24 - 1) * 2 ** choices.integer(least, most);
  return bits === 32 ? Math.fround(value) : value;
}

type Leaf = NodeOf<"integer" | "bigInteger" | "varint" | "float" | "enumeration" | "sentinels" | "flags" | "bits">;

export function leafValue(node: Leaf, choices: Choices): unknown {
  switch (node.kind) {
    case "float":
      return float(choices, node.bits);
    case "enumeration":
    case "sentinels": {
      const named = namedValues(node);
      const index = choices.index(node.kind === "enumeration" ? named.length : 2 * named.length + 1);
      if (index < named.length) return named[index][1];
      const raw = choices.integer(...declaredRange(node.type));
      return new Map(named).has(raw) ? new Map(named).get(raw) : raw;
    }
    case "flags":
      return Object.fromEntries(Object.keys(node.masks).map((name) => [name, choices.index(2) === 1]));
    case "bits":
      return Object.fromEntries(
        node.fields.map(({ name, width, signed = false }) => [
          name,
          choices.integer(...capacity({ bits: width, signed })),
        ]),
      );
    default:
      return isBig(node) ? bigInteger(choices, node.signed) : choices.integer(...numberRange(node));
  }
}

/** The largest character that fits in so many bytes of UTF-8. */
const UTF8_LIMITS = [0, 0x7f, 0x7ff, 0xffff, 0x10ffff];

/** Text of exactly `units` bytes, or code units in UTF-16, with none of the units in `avoid`. */
export function textValue(choices: Choices, encoding: Encoding, units: number, avoid: readonly number[]): string {
  let text = "";
  for (let left = units; left > 0; ) {
    const wide = left > 1 ? 0x10ffff : 0xffff;
    const max =
      encoding === "ascii"
        ? 0x7f
        : encoding === "bytes"
          ? 0xff
          : encoding === "utf-8"
            ? UTF8_LIMITS[Math.min(left, 4)]
            : wide;
    // Turned so that the simplest is "a".
    const turn = (code: number): number => (code + max + 1 - 0x61) % (max + 1);
    let code =
      (0x61 + choices.draw(max, (random) => (oneIn(random, 2) ? random.nextInt(0, 25) : turn(edgy(random, max))))) %
      (max + 1);
    while (avoid.includes(code) || (code >= 0xd800 && code <= 0xdfff)) code = (code + 1) % (max + 1);
    const character = String.fromCodePoint(code);
    text += character;
    left -=
      encoding === "utf-8" ? UTF8_LIMITS.findIndex((limit, size) => size > 0 && code <= limit) : character.length;
  }
  return text;
}
