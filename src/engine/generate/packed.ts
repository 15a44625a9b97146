/** `bits` and `flags`. */

import {
  type BitField,
  type BitsSchema,
  bitsSize,
  type FlagsSchema,
  type Share,
  sharesOf,
  unnamedBits,
  WIDEST_NUMBER,
} from "../language/bits.ts";
import { capacity } from "../language/integers.ts";
import type { IntegerSchema } from "../language/numbers.ts";
import type { Code, Emitter } from "./code.ts";
import { OPEN, shareOf } from "./counts.ts";
import { append, isIntegerIn, load, lowered, raised } from "./numbers.ts";
import type { Plan } from "./plan.ts";

const rangeOf = ({ width, signed = false }: BitField): [number, number] => capacity({ bits: width, signed });
const namesOf = ({ values = {} }: BitField): [number, string][] =>
  Object.entries(values).map(([name, raw]) => [raw, name]);

/** Shows a member to the expressions that name it. */
function offer({ context }: Plan, code: Code, name: string, value: string): void {
  const binding = context.offers.get(name);
  if (binding && name !== "") code.add(`${code.register(binding.register)} = ${value};`);
}

function loadMember({ width, signed }: BitField, shares: readonly Share[], code: Code): string {
  const pieces = shares.map(
    ({ byte, shift, mask, low }) =>
      `(b[p + ${byte}] >> ${shift} & ${mask}) ${width < 32 ? `<< ${low}` : `* ${2 ** low}`}`,
  );
  const raw = code.let(pieces.join(width < 32 ? " | " : " + "));
  if (signed) code.add(`if (${raw} >= ${2 ** (width - 1)}) ${raw} -= ${2 ** width};`);
  return raw;
}

export const bitFields: Emitter<BitsSchema> = {
  isFlat: true,
  accepts: ({ fields }) => fields.every(({ width }) => width <= WIDEST_NUMBER),
  read(node, plan, code) {
    code.need(bitsSize(node));
    const members = sharesOf(node).flatMap((shares, i): [string, string][] => {
      const field = node.fields[i];
      const raw = loadMember(field, shares, code);
      const value = field.values ? raised(namesOf(field), field.open ? rangeOf(field) : undefined, raw, code) : raw;
      offer(plan, code, field.name, value);
      return field.derived ? [] : [[field.name, value]];
    });
    code.add(`p += ${bitsSize(node)};`);
    return code.object(members);
  },
  write(node, plan, code, value) {
    code.requireObject(value);
    code.need(bitsSize(node));
    const bytes: string[][] = Array.from({ length: bitsSize(node) }, () => ["0"]);
    for (const [i, shares] of sharesOf(node).entries()) {
      const field = node.fields[i];
      const member = field.derived ? OPEN : code.field(value, field.name);
      offer(plan, code, field.name, member);
      if (field.derived) {
        code.add(`${code.register(plan.context.member(field.name).register(), "at")} = p;`);
        continue;
      }
      const raw = field.values
        ? lowered(namesOf(field), field.open ? rangeOf(field) : undefined, member, code)
        : member;
      if (!field.values) code.require(isIntegerIn(raw, rangeOf(field)));
      for (const share of shares) bytes[share.byte].push(shareOf(raw, share));
    }
    code.add(`${bytes.map((parts, i) => `b[p + ${i}] = ${parts.join(" | ")};`).join(" ")} p += ${bytes.length};`);
  },
};

const wordOf = ({ type }: FlagsSchema): IntegerSchema => ({ ...(type as IntegerSchema), signed: false });

export const flagSet: Emitter<FlagsSchema> = {
  isFlat: true,
  accepts: ({ type }) => type.kind === "integer",
  read(node, plan, code) {
    const word = load(wordOf(node), code);
    const others = `(${word} & ${unnamedBits(node)}) >>> 0`;
    const members = Object.entries(node.masks).map(
      ([name, mask]) => [name, code.let(`(${word} & ${mask}) !== 0`)] as const,
    );
    if (node.rest === undefined) code.require(`${others} === 0`);
    else members.push([node.rest, code.let(others)]);
    for (const [name, member] of members) offer(plan, code, name, member);
    return code.object(members);
  },
  write(node, plan, code, value) {
    code.requireObject(value);
    const member = (name: string, isValid: (held: string) => string): string => {
      const held = code.field(value, name);
      code.require(isValid(held));
      offer(plan, code, name, held);
      return held;
    };
    const parts = Object.entries(node.masks).map(
      ([name, mask]) => `(${member(name, (held) => `typeof ${held} === "boolean"`)} ? ${mask} : 0)`,
    );
    if (node.rest !== undefined) {
      parts.push(
        member(
          node.rest,
          (held) => `typeof ${held} === "number" && (${held} & ${unnamedBits(node)}) >>> 0 === ${held}`,
        ),
      );
    }
    append(wordOf(node), code, code.let(["0", ...parts].join(" | ")));
  },
};
