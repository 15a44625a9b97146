/** Turns an expression into a function of the registers, which hold the values of the fields that it names. */

import { ARITHMETIC, type Ratio } from "./arithmetic.ts";
import type { Use } from "./descriptor.ts";
import type { Previous } from "./expression.ts";
import {
  type Expression,
  isTerm,
  type Operator,
  operandsOf,
  type Place,
  type Term,
  termName,
} from "./expression.ts";

type Registers = readonly unknown[];

/** NaN if there is no value. A result that a double cannot hold stays non-zero, and a fraction stays a fraction. */
export type Evaluate = (registers: Registers) => number;

/** Stands in a register for a value that may yet change. */
export class Box {
  value: unknown = Number.NaN;
}

/** Stands in the register of a "previous" field during the first item. */
export const NO_ITEM = Symbol("no item");

/** Says where the things that an expression names are kept. */
export interface Names {
  register(name: string, use: Use, listed: boolean): number;
  place(place: Place): number;
  /** The register that has a field of the item before, or `NO_ITEM`. */
  previous(name: string, use: Use): number;
  function(name: string): (value: unknown) => unknown;
}

interface Compiled {
  /** A safe integer, or NaN where `exact` must decide. */
  quick: Evaluate;
  exact(registers: Registers): Ratio | undefined;
}

const { NaN: NONE, isSafeInteger } = Number;

export const unboxed = (held: unknown): unknown => (held instanceof Box ? held.value : held);

function small(held: unknown): number {
  if (typeof held === "number" && (held | 0) === held) return held;
  const value = unboxed(held);
  const number = typeof value === "bigint" || typeof value === "boolean" ? Number(value) : value;
  return isSafeInteger(number) ? (number as number) : NONE;
}

function leaf(get: (registers: Registers) => unknown): Compiled {
  return {
    quick: (registers) => small(get(registers)),
    exact(registers) {
      const value = unboxed(get(registers));
      if (typeof value === "bigint") return [value, 1n];
      return Number.isNaN(small(value)) ? undefined : [BigInt(small(value)), 1n];
    },
  };
}

/** As a literal would spell it. */
export function comparable(held: unknown): unknown {
  const value = unboxed(held);
  return typeof value === "bigint" && isSafeInteger(Number(value)) ? Number(value) : value;
}

/** Finds what the registers hold for a term, box and all. */
export function locator(term: Term | Previous, names: Names, use: Use): (registers: Registers) => unknown {
  if (!isTerm(term)) {
    const [register, first] = [names.previous(term[1], use), evaluator(term[2], names)];
    return (registers) => (registers[register] === NO_ITEM ? first(registers) : registers[register]);
  }
  const register = names.register(termName(term), use, typeof term !== "string");
  if (typeof term === "string") return (registers) => registers[register];
  const index = evaluator(term[2], names);
  return (registers) => (registers[register] as unknown[] | undefined)?.[index(registers)];
}

function fold(operator: Operator, [first, ...others]: Compiled[]): Compiled {
  const { quick, exact } = ARITHMETIC[operator];
  return {
    quick(registers) {
      let result = first.quick(registers);
      for (let i = 0; i < others.length; i++) {
        const next = others[i].quick(registers);
        if (!isSafeInteger(result) || !isSafeInteger(next)) return NONE;
        result = quick(result, next);
      }
      return isSafeInteger(result) ? result : NONE;
    },
    exact: (registers) =>
      others.reduce((result, other) => {
        const next = other.exact(registers);
        return result && next && exact(result, next);
      }, first.exact(registers)),
  };
}

/** Sizes are mostly sums of multiples of fields, which need no call for each term. */
function sum(operands: readonly Expression[], names: Names): Compiled {
  const [registers, scales, others]: [number[], number[], Compiled[]] = [[], [], []];
  const compiled = operands.map((operand) => compile(operand, names));
  for (const [i, operand] of operands.entries()) {
    const [name, scale] =
      typeof operand === "object" && operand[0] === "*" && operand.length === 3 ? operand.slice(1) : [operand, 1];
    if (typeof name !== "string" || typeof scale !== "number") others.push(compiled[i]);
    else {
      registers.push(names.register(name, "number", false));
      scales.push(scale);
    }
  }
  return {
    exact: fold("+", compiled).exact,
    quick(held) {
      let total = 0;
      // While the sizes of the terms add up to a safe integer, no step has been rounded.
      let size = 0;
      for (let i = 0; i < registers.length + others.length; i++) {
        const term =
          i < registers.length ? small(held[registers[i]]) * scales[i] : others[i - registers.length].quick(held);
        total += term;
        size += Math.abs(term);
      }
      return size <= Number.MAX_SAFE_INTEGER ? total : NONE;
    },
  };
}

function choice([test, yes, no]: Compiled[]): Compiled {
  const holds = finished(test);
  const chosen = (registers: Registers): Compiled | undefined => {
    const value = holds(registers);
    return Number.isNaN(value) ? undefined : value === 0 ? no : yes;
  };
  return {
    quick: (registers) => chosen(registers)?.quick(registers) ?? NONE,
    exact: (registers) => chosen(registers)?.exact(registers),
  };
}

/** The operations that are short for others. */
export function expanded(expression: Expression): Expression {
  if (typeof expression !== "object") return expression;
  const [a, b, c] = operandsOf(expression);
  switch (expression[0]) {
    case "not":
      return ["==", a, 0];
    case "abs":
      return ["if", ["<", a, 0], ["-", 0, a], a];
    case "in":
      return ["if", [">=", a, b], ["<=", a, c], 0];
    case "and":
      return operandsOf(expression).reduceRight<Expression>((rest, each) => ["if", each, rest, 0], 1);
    case "or":
      return operandsOf(expression).reduceRight<Expression>((rest, each) => ["if", each, 1, rest], 0);
    default:
      return expression;
  }
}

function compile(given: Expression, names: Names): Compiled {
  const expression = expanded(given);
  if (typeof expression === "number") return { ...leaf(() => expression), quick: () => expression };
  if (isTerm(expression)) return leaf(locator(expression, names, "number"));
  switch (expression[0]) {
    case "index":
    case "position":
    case "remaining": {
      const register = names.place(expression[0]);
      return leaf((registers) => registers[register]);
    }
    case "previous":
      return leaf(locator(expression, names, "number"));
    case "is": {
      const get = locator(expression[1], names, "test");
      const literals: unknown[] = expression.slice(2);
      return leaf((registers) => {
        const value = comparable(get(registers));
        return Number.isNaN(value) ? NONE : literals.includes(value);
      });
    }
    case "find": {
      const register = names.register(expression[1], "test", true);
      const isWanted = (held: unknown): boolean => comparable(held) === expression[2];
      return leaf((registers) => (registers[register] as unknown[] | undefined)?.findIndex(isWanted) ?? -1);
    }
    case "call": {
      const [call, get] = [names.function(expression[1]), locator(expression[2], names, "any")];
      return leaf((registers) => {
        const value = unboxed(get(registers));
        return value === undefined || Number.isNaN(value) ? NONE : call(value);
      });
    }
    case "+":
      return sum(operandsOf(expression), names);
    default: {
      const operands = operandsOf(expression).map((operand) => compile(operand, names));
      return expression[0] === "if" ? choice(operands) : fold(expression[0] as Operator, operands);
    }
  }
}

function finished({ quick, exact }: Compiled): Evaluate {
  return (registers) => {
    const value = quick(registers);
    const ratio = Number.isNaN(value) && exact(registers);
    if (!ratio) return value;
    const [numerator, denominator] = ratio;
    if (numerator % denominator === 0n) return Number(numerator / denominator);
    const near = Number(numerator) / Number(denominator);
    return Number.isInteger(near) ? near + 0.5 : near;
  };
}

export function evaluator(expression: Expression, names: Names): Evaluate {
  return finished(compile(expression, names));
}
