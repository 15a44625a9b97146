import { isFields } from "../../base/objects.ts";

export type Evaluate = (slots: readonly unknown[]) => number;

export const OPERATORS: Readonly<Record<Operator, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "&": (a, b) => (a & b) >>> 0,
  "==": (a, b) => Number(a === b),
  "!=": (a, b) => Number(a !== b),
  "<": (a, b) => Number(a < b),
  "<=": (a, b) => Number(a <= b),
  ">": (a, b) => Number(a > b),
  ">=": (a, b) => Number(a >= b),
};

export function namesIn(expression: Expression): string[] {
  if (typeof expression === "number") return [];
  if (typeof expression === "string") return [expression];
  if (expression[0] === "is") return [expression[1]];
  const [, ...operands] = expression;
  return operands.flatMap(namesIn);
}

function toNumber(value: unknown): number {
  return typeof value === "number" ? value : Number(value);
}

type SlotOf = (name: string, numeric: boolean) => number;

/** Sizes are mostly sums of fields, which need no call for each. */
function sum(operands: readonly Expression[], slotOf: SlotOf): Evaluate {
  const fields = operands.flatMap((operand) => (typeof operand === "string" ? [slotOf(operand, true)] : []));
  const others = operands.flatMap((operand) => (typeof operand === "string" ? [] : [evaluator(operand, slotOf)]));
  return (slots) => {
    let total = 0;
    for (let i = 0; i < fields.length; i++) total += toNumber(slots[fields[i]]);
    for (let i = 0; i < others.length; i++) total += others[i](slots);
    return total;
  };
}

/** `slotOf` says where a named field's value is kept. */
export function evaluator(expression: Expression, slotOf: SlotOf): Evaluate {
  if (typeof expression === "number") return () => expression;
  if (typeof expression === "string") {
    const slot = slotOf(expression, true);
    return (slots) => toNumber(slots[slot]);
  }
  if (expression[0] === "is") {
    const [, name, ...literals] = expression;
    const slot = slotOf(name, false);
    return (slots) => {
      const value = slots[slot];
      const plain = typeof value === "bigint" || isFields(value) ? toNumber(value) : value;
      return Number((literals as unknown[]).includes(plain));
    };
  }
  const [operator, ...operands] = expression;
  const apply = OPERATORS[operator];
  const [left, right] = operands;
  if (operands.length === 2 && typeof left === "string" && typeof right === "number") {
    const slot = slotOf(left, true);
    if (operator === "*") return (slots) => toNumber(slots[slot]) * right;
    return (slots) => apply(toNumber(slots[slot]), right);
  }
  if (operator === "+") return sum(operands, slotOf);
  const terms = operands.map((operand) => evaluator(operand, slotOf));
  return (slots) => {
    let result = terms[0](slots);
    for (let i = 1; i < terms.length; i++) result = apply(result, terms[i](slots));
    return result;
  };
}

/** The power to which `name` occurs; Infinity where arithmetic cannot be undone. */
export function degree(expression: Expression, name: string): number {
  if (!namesIn(expression).includes(name)) return 0;
  if (typeof expression !== "object") return 1;
  if (expression[0] === "is") return Number.POSITIVE_INFINITY;
  const [operator, ...operands] = expression;
  const degrees = operands.map((operand) => degree(operand, name));
  if (operator === "+" || operator === "-") return Math.max(...degrees);
  if (operator === "*") return degrees.reduce((a, b) => a + b);
  return operator === "/" && degrees.slice(1).every((d) => d === 0) ? degrees[0] : Number.POSITIVE_INFINITY;
}

/** Finds the x for which a linear `f(x)` is `target`. The caller checks the answer. */
export function invert(f: (x: number) => number, target: number): number {
  const atZero = f(0);
  const slope = f(1) - atZero;
  return slope === 0 ? 0 : Math.round((target - atZero) / slope) + 0;
}

export type Literal = string | number | boolean | null;

export type Operator = "+" | "-" | "*" | "/" | "%" | "&" | "==" | "!=" | "<" | "<=" | ">" | ">=";

/** A number, the name of an earlier field, or an operation on those. */
export type Expression =
  | number
  | string
  | readonly [Operator, Expression, Expression, ...Expression[]]
  | readonly ["is", string, Literal, ...Literal[]];
