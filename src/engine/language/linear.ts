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

/** Where the line through (0, atZero) and (1, atOne) reaches `target`. It may be a fraction; NaN if the line is level. */
export function crossing(atZero: number, atOne: number, target: number): number {
  return atOne === atZero ? Number.NaN : (target - atZero) / (atOne - atZero);
}

/** The integer nearest to `crossing`. The caller checks that it gives the target. */
export function wholeCrossing(atZero: number, atOne: number, target: number): number {
  return Math.round(crossing(atZero, atOne, target)) + 0;
}

/** The value of `unknown` for which `evaluate` gives `target`, or NaN. `unknown` is left as it was. */
export function solveFor(unknown: { value: unknown }, evaluate: () => number, target: number): number {
  const { value } = unknown;
  unknown.value = 0;
  const atZero = evaluate();
  unknown.value = 1;
  const atOne = evaluate();
  unknown.value = value;
  return wholeCrossing(atZero, atOne, target);
}
