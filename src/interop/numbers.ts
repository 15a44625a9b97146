import { getOwn } from "../base/objects.ts";
import { countRange, fixedSize } from "../engine/language/descriptors.ts";
import { capacity, declaredRange } from "../engine/language/integers.ts";
import { namedValues } from "../engine/language/named.ts";
import type { NodeOf } from "../engine/language/nodes.ts";
import type { IntegerSchema } from "../engine/language/numbers.ts";
import type { NumberNode, Translated } from "./backend.ts";
import { type Place, refuse, type Session } from "./session.ts";

export function number<T>(node: NumberNode, session: Session<T>, place: Place): Translated<T> {
  const bits = node.kind === "bigInteger" ? 64 : node.bits;
  const type = session.backend.number(node) ?? session.unsupported(`a ${bits}-bit ${node.kind}`, place);
  const lower = (value: number): number => {
    session.at.offset += bits / 8;
    return node.kind === "integer" ? inRange(value, declaredRange(node)) : value;
  };
  return { type, lower };
}

/** The libraries wrap a number that does not fit. */
export function inRange(value: number, [min, max]: [number, number]): number {
  return Number.isInteger(value) && value >= min && value <= max
    ? value
    : refuse(`an integer from ${min} to ${max}`, value);
}

type Coded = NodeOf<"enumeration" | "sentinels" | "flags" | "bits">;
type Conversion = [raise: (raw: number) => unknown, lower: (value: never) => number];

function conversion(node: Coded): Conversion {
  if (node.kind === "flags") {
    const masks = Object.entries(node.masks);
    return [
      (raw) => Object.fromEntries(masks.map(([name, mask]) => [name, (raw & mask) !== 0])),
      (value: Record<string, boolean>) =>
        masks.reduce((raw, [name, mask]) => (getOwn(value, name) ? raw + mask : raw), 0),
    ];
  }
  if (node.kind === "bits") {
    const total = node.fields.reduce((sum, field) => sum + field.width, 0);
    let used = 0;
    const parts = node.fields.map(({ name, width, signed = false }) => {
      used += width;
      const scale = 2 ** (node.first === "lsb" ? used - width : total - used);
      return { name, scale, modulus: 2 ** width, range: capacity({ bits: width, signed }) };
    });
    return [
      (raw) =>
        Object.fromEntries(
          parts.map(({ name, scale, modulus, range }) => {
            const part = Math.floor(raw / scale) % modulus;
            return [name, part > range[1] ? part - modulus : part];
          }),
        ),
      (value: Record<string, number>) =>
        parts.reduce(
          (raw, { name, scale, modulus, range }) =>
            raw + ((inRange(value[name], range) + modulus) % modulus) * scale,
          0,
        ),
    ];
  }
  const meanings = new Map(namedValues(node));
  const stored = new Map(namedValues(node).map(([raw, meaning]) => [meaning, raw]));
  const plain = (value: number): number =>
    node.kind === "sentinels" ? inRange(value, countRange(node.type)) : refuse("one of the named values", value);
  return [
    (raw) => (meanings.has(raw) ? meanings.get(raw) : plain(raw)),
    (value: number) => stored.get(value) ?? plain(value),
  ];
}

/** An integer that stands for something else. */
export function coded<T>(node: Coded, session: Session<T>, place: Place): Translated<T> {
  const width = 8 * (fixedSize(node) as number);
  if (width > 32) session.unsupported(`a word of ${width} bits`, place);
  const { endian } = node.kind === "bits" ? node : (node.type as IntegerSchema);
  const signed = (node.kind === "enumeration" || node.kind === "sentinels") && node.type.signed;
  const word = number({ kind: "integer", bits: width as IntegerSchema["bits"], signed, endian }, session, place);
  const [raise, lower] = conversion(node);
  return { type: session.backend.map(word.type, raise), lower: (value) => word.lower(lower(value) as never) };
}
