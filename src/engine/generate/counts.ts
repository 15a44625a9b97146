/** Counts that are stored, as prefixes and derived fields. */

import { type BitsSchema, type Share, sharesOf } from "../language/bits.ts";
import type { DerivedSchema } from "../language/derived.ts";
import { countRange, fixedSize } from "../language/descriptors.ts";
import { capacity } from "../language/integers.ts";
import type { BigIntegerSchema, StoredCount } from "../language/numbers.ts";
import { type Code, type Emitter, literal } from "./code.ts";
import { integer, isIntegerIn, isOneByte, load, readVarint, store } from "./numbers.ts";
import type { Plan } from "./plan.ts";
import { numeric, putVarint, varintSize } from "./runtime.ts";

/** Stands in the variable of a derived field that has no value yet. Undefined there means that it is absent. */
export const OPEN = "null";

/** Stores a derived field, given the variables for its position and its value. */
export type Store = (code: Code, at: string, value: string) => void;

export function readCount(node: StoredCount, plan: Plan, code: Code): string {
  if (node.kind === "varint") return readVarint(node, code);
  if (node.kind === "integer") return integer.read(node, plan, code);
  return code.let(code.call(numeric, load(node as BigIntegerSchema, code)));
}

/** Keeps a count's place, and returns that. A varint gets one byte, which is mostly enough. */
export function reserveCount(node: StoredCount, code: Code): string {
  const size = fixedSize(node) ?? 1;
  code.need(size);
  const at = code.let("p");
  code.add(`p += ${size};`);
  return at;
}

export function storeCount(node: StoredCount, code: Code, at: string, value: string): void {
  const [min, max] = countRange(node);
  code.require(`${value} >= ${min} && ${value} <= ${max}`);
  if (node.kind === "integer") store(node, code, at, value);
  else if (node.kind === "bigInteger") store(node, code, at, `BigInt(${value})`);
  else if (node.kind === "varint") {
    code.add(`if (${isOneByte(node, value)}) b[${at}] = ${value} & 127;`);
    code.block("else", () => {
      const size = code.let(code.call(varintSize, value, String(node.signed)));
      code.need(`${size} - 1`);
      code.add(`b.copyWithin(${at} + ${size}, ${at} + 1, p); p += ${size} - 1;`);
      code.add(`${code.call(putVarint, "b", at, value, size)};`);
    });
  }
}

const leastOf = (node: StoredCount): string =>
  literal(Math.min(Math.max(countRange(node)[0], 0), countRange(node)[1]));

/** How to store the derived field that a plan offers as `part`. A varint waits for the end of its struct. */
export function storeFor({ node }: Plan, part: string): Store {
  if (node.kind === "derived")
    return node.type.kind === "varint" ? () => {} : (code, at, value) => storeCount(node.type, code, at, value);
  const { fields } = node as BitsSchema;
  const i = fields.findIndex(({ name }) => name === part);
  return (code, at, value) => {
    code.require(isIntegerIn(value, capacity({ bits: fields[i].width, signed: fields[i].signed ?? false })));
    for (const share of sharesOf(node as BitsSchema)[i])
      code.add(`b[${at} + ${share.byte}] |= ${shareOf(value, share)};`);
  };
}

/** A member's bits, in their place in one byte. */
export function shareOf(value: string, { shift, mask, low }: Share): string {
  return `(${low < 24 ? `${value} >> ${low}` : `Math.floor(${value} / ${2 ** low})`} & ${mask}) << ${shift}`;
}

export const derivedField: Emitter<DerivedSchema> = {
  isFlat: true,
  read({ type }, plan, code) {
    const count = readCount(type, plan, code);
    code.add(`${code.register(plan.context.register())} = ${count};`);
    return "undefined";
  },
  write({ type }, plan, code) {
    const register = plan.context.register();
    const at = reserveCount(type, code);
    code.add(`${code.register(register)} = ${OPEN}; ${code.register(register, "at")} = ${at};`);
    if (type.kind !== "varint") storeCount(type, code, at, leastOf(type));
  },
};
