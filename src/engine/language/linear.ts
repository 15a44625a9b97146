/** Solves an expression for one field. The encoder, generated code, the fuzzer and the adapters all do it here. */

import type { Expression, Term } from "./expression.ts";
import { operandsOf, sameTerm } from "./expression.ts";

/** The power to which `term` occurs; Infinity where arithmetic cannot be undone. */
function degree(expression: Expression, term: Term): number {
  if (sameTerm(expression, term)) return 1;
  const degrees = operandsOf(expression).map((operand) => degree(operand, term));
  if (typeof expression !== "object" || degrees.every((each) => each === 0)) return 0;
  const [operator] = expression;
  if (operator === "+" || operator === "-" || (operator === "if" && degrees[0] === 0)) return Math.max(...degrees);
  if (operator === "*") return degrees.reduce((a, b) => a + b);
  const scales = (operator === "/" || operator === "<<") && degrees.slice(1).every((each) => each === 0);
  return scales ? degrees[0] : Number.POSITIVE_INFINITY;
}

export const isLinear = (expression: Expression, term: Term): boolean => degree(expression, term) === 1;

/**
 * Where the line through (0, atZero) and (1, atOne) reaches `target`. It may be a fraction; NaN if the line is
 * level.
 */
function crossing(atZero: number, atOne: number, target: number): number {
  return atOne === atZero ? Number.NaN : (target - atZero) / (atOne - atZero);
}

/** The integer nearest to `crossing`. The caller checks that it gives the target. */
export function wholeCrossing(atZero: number, atOne: number, target: number): number {
  return Math.round(crossing(atZero, atOne, target)) + 0;
}

interface Unknown {
  value: unknown;
}

/** What `evaluate` gives while `unknown` is `x`. */
function valueAt(unknown: Unknown, evaluate: () => number, x: number): number {
  const { value } = unknown;
  unknown.value = x;
  const result = evaluate();
  unknown.value = value;
  return result;
}

/** The value of `unknown` for which `evaluate` gives `target`, or NaN. */
export function solveFor(unknown: Unknown, evaluate: () => number, target: number): number {
  return wholeCrossing(valueAt(unknown, evaluate, 0), valueAt(unknown, evaluate, 1), target);
}

/** How far to look for a whole result, which a quotient gives only for some values. */
const LARGEST_DIVISOR = 64;

/**
 * The value of `unknown` for which `evaluate` gives the smallest whole number from `least` up, and that number. The
 * value is moved into `range` if that makes the number larger.
 */
export function leastReaching(
  unknown: Unknown,
  evaluate: () => number,
  least: number,
  [min, max]: readonly [number, number],
): [value: number, result: number] | undefined {
  const [atZero, atOne] = [valueAt(unknown, evaluate, 0), valueAt(unknown, evaluate, 1)];
  const nearest = wholeCrossing(atZero, atOne, least);
  const direction = Math.sign(atOne - atZero);
  const first = direction > 0 ? Math.max(nearest, min) : Math.min(nearest, max);
  for (let i = 0; i <= LARGEST_DIVISOR && !Number.isNaN(first); i++) {
    const result = valueAt(unknown, evaluate, first + i * direction);
    if (Number.isInteger(result) && result >= least) return [first + i * direction, result];
  }
  return undefined;
}
