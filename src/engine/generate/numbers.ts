/** Numbers, and the integers that stand for something else. */

import { countRange, fixedSize } from "../language/descriptors.ts";
import type { Literal } from "../language/expression.ts";
import type { FloatSchema } from "../language/float.ts";
import { declaredRange } from "../language/integers.ts";
import { namedValues } from "../language/named.ts";
import type { NodeOf } from "../language/nodes.ts";
import type { BigIntegerSchema, Endian, IntegerSchema } from "../language/numbers.ts";
import type { VarintSchema } from "../language/varint.ts";
import { type Code, type Emitter, literal } from "./code.ts";
import { borrowed, copyScratch, putVarint, scratch, varintSize } from "./runtime.ts";

type Plain = NodeOf<"integer" | "bigInteger" | "float">;

function accessor(node: Plain): string {
  if (node.kind === "float") return `Float${node.bits}`;
  return node.kind === "integer"
    ? `${node.signed ? "Int" : "Uint"}${node.bits}`
    : node.signed
      ? "BigInt64"
      : "BigUint64";
}

/** The indexes of a number's bytes, lowest first. */
const byteOrder = (size: number, endian: Endian): number[] =>
  Array.from({ length: size }, (_, i) => (endian === "little" ? i : size - 1 - i));

export function load(node: Plain, code: Code): string {
  const size = fixedSize(node) as number;
  const little = node.endian === "little";
  let value: string;
  if (node.kind === "integer" && (size % 2 === 1 || !code.module.hasView)) {
    const word = byteOrder(size, node.endian)
      .map((at, i) => `b[p + ${at}] << ${8 * i}`)
      .join(" | ");
    value = node.signed ? `(${word}) << ${32 - node.bits} >> ${32 - node.bits}` : `(${word}) >>> 0`;
  } else if (code.module.hasView) value = `view.get${accessor(node)}(p, ${little})`;
  else value = `${code.call(borrowed, "b", "p", size)}.get${accessor(node)}(0, ${little})`;
  code.need(size);
  const held = code.let(value);
  code.add(`p += ${size};`);
  return held;
}

export function store(node: Plain, code: Code, at: string, value: string): void {
  const size = fixedSize(node) as number;
  const set = (view: string, to: string): string =>
    `${view}.set${accessor(node)}(${to}, ${value}, ${node.endian === "little"});`;
  if (size % 2 === 0 && code.module.hasView) code.add(set("view", at));
  else if (node.kind !== "integer")
    code.add(`${set(code.call(scratch), "0")} ${code.call(copyScratch, "b", at, size)};`);
  else
    code.add(
      byteOrder(size, node.endian)
        .map((byte, i) => `b[${at} + ${byte}] = ${value} >> ${8 * i};`)
        .join(" "),
    );
}

export function append(node: Plain, code: Code, value: string): void {
  code.need(fixedSize(node) as number);
  store(node, code, "p", value);
  code.add(`p += ${fixedSize(node)};`);
}

export function isIntegerIn(value: string, [min, max]: [number, number]): string {
  const bits = Math.log2(max - min + 1);
  // A whole width is checked by wrapping to it.
  const wrapped =
    min === 0
      ? `${value} << ${32 - bits} >>> ${32 - bits}`
      : min === -max - 1
        ? `${value} << ${32 - bits} >> ${32 - bits}`
        : "";
  if (wrapped && Number.isInteger(bits) && bits >= 1 && bits <= 32)
    return `typeof ${value} === "number" && ${wrapped} === ${value}`;
  const whole = min >= -(2 ** 31) && max < 2 ** 31 ? `(${value} | 0) === ${value}` : `Number.isInteger(${value})`;
  return `typeof ${value} === "number" && ${whole} && ${value} >= ${min} && ${value} <= ${max}`;
}

export const integer: Emitter<IntegerSchema> = {
  isFlat: true,
  read(node, _plan, code) {
    const value = load(node, code);
    if (node.min !== undefined || node.max !== undefined) code.require(isIntegerIn(value, declaredRange(node)));
    return value;
  },
  write(node, _plan, code, value) {
    code.require(isIntegerIn(value, declaredRange(node)));
    append(node, code, value);
  },
};

export const bigInteger: Emitter<BigIntegerSchema> = {
  isFlat: true,
  read: (node, _plan, code) => load(node, code),
  write(node, _plan, code, value) {
    code.require(
      `typeof ${value} === "bigint" && BigInt.${node.signed ? "asIntN" : "asUintN"}(64, ${value}) === ${value}`,
    );
    append(node, code, value);
  },
};

export const float: Emitter<FloatSchema> = {
  isFlat: true,
  read: (node, _plan, code) => load(node, code),
  write(node, _plan, code, value) {
    code.require(`typeof ${value} === "number"`);
    if (node.bits === 32)
      code.require(
        `Math.abs(${value}) < 3e38 || Number.isFinite(Math.fround(${value})) || !Number.isFinite(${value})`,
      );
    append(node, code, value);
  },
};

export function readVarint({ signed }: VarintSchema, code: Code): string {
  code.need(1);
  const value = code.let("b[p++]");
  const scale = code.let("128");
  code.block(`if (${value} > 127)`, () => {
    code.add(`${value} -= 128;`);
    // The largest that this admits is a safe integer.
    code.block("for (let byte = 128; byte > 127; )", () => {
      code.require(`p < ${code.end} && ${scale} <= 2 ** 49`);
      code.add(`byte = b[p++]; ${value} += (byte & 127) * ${scale}; ${scale} *= 128;`);
    });
    code.require(`${value} <= ${Number.MAX_SAFE_INTEGER}`);
  });
  if (signed) code.add(`if (b[p - 1] > 63) ${value} -= ${scale};`);
  if (signed) code.require(`${value} >= ${-Number.MAX_SAFE_INTEGER}`);
  return value;
}

export const isOneByte = ({ signed }: VarintSchema, value: string): string =>
  signed ? `${value} >= -64 && ${value} < 64` : `${value} < 128`;

export function appendVarint(node: VarintSchema, code: Code, value: string): void {
  const size = code.let(`${isOneByte(node, value)} ? 1 : ${code.call(varintSize, value, String(node.signed))}`);
  code.need(size);
  code.add(
    `if (${size} === 1) b[p] = ${value} & 127; else ${code.call(putVarint, "b", "p", value, size)}; p += ${size};`,
  );
}

export const varint: Emitter<VarintSchema> = {
  read: (node, _plan, code) => readVarint(node, code),
  write(node, _plan, code, value) {
    code.require(isIntegerIn(value, countRange(node)));
    appendVarint(node, code, value);
  },
};

type Pairs = readonly (readonly [unknown, unknown])[];

/** What a table has for `key`, or undefined. */
function lookUpIn(pairs: Pairs, key: string, code: Code): string {
  if (pairs.length > 8) return code.let(`${code.module.constant(new Map(pairs))}.get(${key})`);
  return code.let(
    `${pairs.map(([from, to]) => `${key} === ${literal(from as Literal)} ? ${literal(to as Literal)} : `).join("")}undefined`,
  );
}

/** From a raw integer to its meaning. With a `range`, one that has none may stay a number. */
export function raised(named: Pairs, range: [number, number] | undefined, raw: string, code: Code): string {
  const value = lookUpIn(named, raw, code);
  code.block(`if (${value} === undefined)`, () => {
    code.require(range ? isIntegerIn(raw, range) : "false");
    code.add(`${value} = ${raw};`);
  });
  return value;
}

export function lowered(named: Pairs, range: [number, number] | undefined, value: string, code: Code): string {
  const raw = lookUpIn(
    named.map(([stored, meaning]) => [meaning, stored]),
    value,
    code,
  );
  code.block(`if (${raw} === undefined)`, () => {
    code.require(range ? `${isIntegerIn(value, range)} && ${lookUpIn(named, value, code)} === undefined` : "false");
    code.add(`${raw} = ${value};`);
  });
  return raw;
}

const plainRange = (node: NodeOf<"enumeration" | "sentinels">) =>
  node.kind === "sentinels" ? declaredRange(node.type as IntegerSchema) : undefined;

export const namedInteger: Emitter<NodeOf<"enumeration" | "sentinels">> = {
  isFlat: true,
  read: (node, _plan, code) =>
    raised(namedValues(node), plainRange(node), load(node.type as IntegerSchema, code), code),
  write: (node, _plan, code, value) =>
    append(node.type as IntegerSchema, code, lowered(namedValues(node), plainRange(node), value, code)),
};
