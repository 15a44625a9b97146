/** What an expression is, and what can be told of one without evaluating it. */

import { ARITHMETIC } from "./arithmetic.ts";
import type { Shape } from "./shape.ts";

export type Literal = string | number | boolean | null;
export type Operator = keyof typeof ARITHMETIC;
/** Where the expression stands: in its array, from the start of its region, and before the region's end. */
export type Place = "index" | "position" | "remaining";
/** A field, or that field of one item of an array. */
export type Term<Big = never> = string | readonly ["at", string, Expression<Big>];

/** That field of the item before, in the nearest array. For the first item it is the last operand. */
export type Previous<Big = never> = readonly ["previous", string, Expression<Big>];

/** A number, the name of an earlier field, or an operation on those. */
export type Expression<Big = never> =
  | number
  | Big
  | Term<Big>
  | Previous<Big>
  | readonly [Place]
  | readonly ["not" | "abs", Expression<Big>]
  | readonly [Operator | "and" | "or", Expression<Big>, Expression<Big>, ...Expression<Big>[]]
  | readonly ["if" | "in", Expression<Big>, Expression<Big>, Expression<Big>]
  | readonly ["is", Term<Big> | Previous<Big>, Literal, ...Literal[]]
  | readonly ["find", string, Literal]
  | readonly ["call", string, Term<Big> | Previous<Big>];

/** The shapes of an operation's operands. With `more`, the last may be repeated. */
export interface Form {
  operands: Shape[];
  more?: boolean;
}

const LITERAL: Shape = { either: ["string", "integer", "boolean", "null"] };
const taking = (count: number, more = false): Form => ({ operands: Array(count).fill("expression"), more });

export const FORMS: Readonly<Record<string, Form>> = {
  ...Object.fromEntries([...Object.keys(ARITHMETIC), "and", "or"].map((name) => [name, taking(2, true)])),
  not: taking(1),
  abs: taking(1),
  if: taking(3),
  in: taking(3),
  is: { operands: ["term", LITERAL], more: true },
  at: { operands: ["listed", "expression"] },
  find: { operands: ["listed", LITERAL] },
  call: { operands: ["string", "term"] },
  previous: { operands: ["itemField", "expression"] },
  index: taking(0),
  position: taking(0),
  remaining: taking(0),
};

/** JSON has no bigint, so one is spelled with shifts. */
export function withoutBigints(expression: Expression<bigint>): Expression {
  if (Array.isArray(expression)) return expression.map(withoutBigints) as unknown as Expression;
  if (typeof expression !== "bigint") return expression as Expression;
  if (Number.isSafeInteger(Number(expression))) return Number(expression);
  return ["+", ["<<", withoutBigints(expression >> 32n), 32], Number(expression & 0xffffffffn)];
}

export function operandsOf(expression: Expression): Expression[] {
  if (typeof expression !== "object" || expression[0] === "find") return [];
  if (expression[0] === "is") return [expression[1]];
  return expression.slice(["at", "call", "previous"].includes(expression[0]) ? 2 : 1) as Expression[];
}

/** An expression and all those inside it, innermost first. */
export function partsIn(expression: Expression): Expression[] {
  return [...operandsOf(expression).flatMap(partsIn), expression];
}

export const isTerm = (expression: Expression): expression is Term =>
  typeof expression === "string" || (typeof expression === "object" && expression[0] === "at");

export const termName = (term: Term): string => (typeof term === "string" ? term : term[1]);

export const sameTerm = (a: Expression, b: Term): boolean =>
  a === b || (typeof a === "object" && JSON.stringify(a) === JSON.stringify(b));

export function termsIn(expression: Expression): Term[] {
  const terms = partsIn(expression).filter(isTerm);
  return terms.filter((term, i) => terms.findIndex((other) => sameTerm(other, term)) === i);
}

export function namesIn(expression: Expression): string[] {
  return [...new Set(termsIn(expression).map(termName))];
}

export function uses(expression: Expression, operator: string): boolean {
  return partsIn(expression).some((part) => typeof part === "object" && part[0] === operator);
}

/** The field and the number, if a test holds for just one value of one field. */
export function equalityIn(test: Expression): [Term, number] | undefined {
  if (typeof test !== "object" || (test[0] !== "is" && test[0] !== "==") || test.length !== 3) return undefined;
  return isTerm(test[1]) && typeof test[2] === "number" ? [test[1], test[2]] : undefined;
}

/** The fields that must each have one value for a test to hold, and those values. */
export function equalitiesIn(test: Expression): [Term, number][] {
  if (typeof test === "object" && test[0] === "and") return operandsOf(test).flatMap(equalitiesIn);
  const equality = equalityIn(test);
  return equality ? [equality] : [];
}

/** The numbers that an expression states. */
export function numbersIn(expression: unknown): number[] {
  return Array.isArray(expression)
    ? expression.flatMap(numbersIn)
    : typeof expression === "number"
      ? [expression]
      : [];
}
