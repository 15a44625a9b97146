import type { ComputedSchema } from "../language/computed.ts";
import { type AlignSchema, type ConstantSchema, constantBytes } from "../language/markers.ts";
import type { Node, NodeOf } from "../language/nodes.ts";
import { arrayOf } from "./array.ts";
import { optionalOf, unionOf, whenOf } from "./choices.ts";
import type { Code, Emitter } from "./code.ts";
import { derivedField } from "./counts.ts";
import { codeOf, isEmittable, solve } from "./expressions.ts";
import { checksumOf, reconcileOf } from "./functions.ts";
import { limitOf, regionOf } from "./lengths.ts";
import { bigInteger, float, integer, namedInteger, varint } from "./numbers.ts";
import { bitFields, flagSet } from "./packed.ts";
import type { Plan } from "./plan.ts";
import { structOf } from "./struct.ts";
import { byteString, textString } from "./text.ts";

const gapOf = ({ to }: AlignSchema, code: Code): string =>
  code.let(`(${to} - (p - ${code.origin}) % ${to}) % ${to}`);

const alignment: Emitter<AlignSchema> = {
  read(node, _plan, code) {
    const gap = gapOf(node, code);
    code.need(gap);
    code.add(`for (; ${gap} > 0; ${gap}--) if (b[p++] !== 0) ${code.fail}`);
    return "undefined";
  },
  write(node, _plan, code) {
    const gap = gapOf(node, code);
    code.need(gap);
    code.add(`for (; ${gap} > 0; ${gap}--) b[p++] = 0;`);
  },
};

const constantOf: Emitter<ConstantSchema> = {
  isFlat: true,
  read(node, _plan, code) {
    const bytes = constantBytes(node) as Uint8Array;
    code.need(bytes.length);
    code.require(code.matches("p", bytes));
    code.add(`p += ${bytes.length};`);
    return "undefined";
  },
  write: (node, _plan, code) => code.put(constantBytes(node) as Uint8Array),
};

const computedOf: Emitter<ComputedSchema> = {
  accepts: ({ value, equals = 0 }) => isEmittable(value) && isEmittable(equals),
  read({ value, equals }, plan, code) {
    const own = code.let(codeOf(value, { plan, code }));
    if (equals === undefined) return own;
    code.require(`${own} === ${codeOf(equals, { plan, code })}`);
    return "undefined";
  },
  write(node, plan, code, value) {
    if (node.equals === undefined) code.require(`Number.isSafeInteger(${value})`);
    solve(node.value, node.equals === undefined ? value : code.let(codeOf(node.equals, { plan, code })), {
      plan,
      code,
    });
  },
};

/** Calls the generated function for a plan. */
export function invoke(plan: Plan, code: Code, depth: string, value = ""): string {
  const name = code.module.functionFor(plan);
  const isRead = code.module.direction === "read";
  const result = code.let(
    `${name}(r, ${isRead ? `b, view, p, ${code.end}, ${code.soft}` : `${value}, p`}, ${code.origin}, ${depth})`,
  );
  code.require(`${result} !== undefined`);
  code.add(`p = ${isRead ? "r.pos" : result};`);
  if (!isRead) code.reload();
  return result;
}

function reenter(plan: Plan, code: Code, value?: string): string {
  code.require(`depth < ${code.module.limits.maxDepth}`);
  return invoke(plan.definition, code, "depth + 1", value);
}

/** Undefined for a node that is left to its step. */
export const EMITTERS: { [K in Node["kind"]]: Emitter<NodeOf<K>> | undefined } = {
  integer,
  bigInteger,
  float,
  varint,
  enumeration: namedInteger,
  sentinels: namedInteger,
  flags: flagSet,
  bits: bitFields,
  constant: constantOf,
  derived: derivedField,
  computed: computedOf,
  align: alignment,
  bytes: byteString,
  text: textString,
  array: arrayOf,
  struct: structOf,
  union: unionOf,
  eitherOrder: unionOf,
  when: whenOf,
  optional: optionalOf,
  region: regionOf,
  limit: limitOf,
  recursive: {
    read: (_node, { children: [body] }, code) => code.read(body),
    write: (_node, { children: [body] }, code, value) => code.write(body, value),
  },
  recurse: {
    read: (_node, plan, code) => reenter(plan, code),
    write: (_node, plan, code, value) => void reenter(plan, code, value),
  },
  announce: undefined,
  checksum: checksumOf,
  convert: undefined,
  digits: undefined,
  reconcile: reconcileOf,
  bitwise: undefined,
  bitField: undefined,
  expGolomb: undefined,
  custom: undefined,
  exact: undefined,
  pointer: undefined,
  slotted: undefined,
  stringTable: undefined,
};
