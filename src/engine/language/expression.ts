import { expected, Fault, plural, quote } from "../../base/error.ts";
import type { Binding, Context } from "../interpret/context.ts";
import type { Writer } from "../io/writer.ts";
import type { Expression, Operator } from "./nodes.ts";

type Evaluate = (slots: readonly unknown[]) => number;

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

/** A derived field while encoding: its bytes are reserved, and its value is NaN until something solves it. */
export class Cell {
  value = Number.NaN;
  readonly at: number;
  readonly store: (writer: Writer, at: number, value: number) => void;

  constructor(at: number, store: Cell["store"]) {
    this.at = at;
    this.store = store;
  }

  valueOf(): number {
    return this.value;
  }

  settle(writer: Writer, value: number): void {
    this.value = value;
    this.store(writer, this.at, value);
  }
}

export function namesIn(expression: Expression): string[] {
  if (typeof expression === "number") return [];
  if (typeof expression === "string") return [expression];
  if (expression[0] === "is") return [expression[1]];
  const [, ...operands] = expression;
  return operands.flatMap(namesIn);
}

function toNumber(value: unknown): number {
  return typeof value === "number" ? value : value instanceof Cell ? value.value : Number(value);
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
      const plain = typeof value === "bigint" || value instanceof Cell ? toNumber(value) : value;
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

export function formula(expression: Expression, context: Context): Evaluate {
  return evaluator(expression, (name, numeric) => {
    const binding = context.binding(name);
    if (numeric && !binding.numeric) context.fail(`expected a number, found ${quote(name)}; test it with "is"`);
    return binding.slot;
  });
}

function unsolved(expression: Expression, context: Context): string[] {
  return derivedIn(expression, context).flatMap(([name, binding]) => (binding.solved ? [] : [name]));
}

function derivedIn(expression: Expression, context: Context): [string, Binding][] {
  const names = [...new Set(namesIn(expression))];
  return names
    .map((name): [string, Binding] => [name, context.binding(name)])
    .filter(([, binding]) => binding.derived);
}

/** An expression whose value the encoder needs beforehand. `known` is `evaluate` for the encoder. */
export function condition(
  expression: Expression,
  context: Context,
): { evaluate: Evaluate; known(writer: Writer): number } {
  const lacking = (name: string): string => `${quote(name)} is derived, and nothing before this gives it a value`;
  const [name] = unsolved(expression, context);
  if (name !== undefined) context.fail(lacking(name));
  const evaluate = formula(expression, context);
  const derived = derivedIn(expression, context);
  const known = ({ slots, offset }: Writer): number => {
    // What gives it one may stand in a branch that was not taken.
    const open = derived.find(([, { slot }]) => Number.isNaN(Number(slots[slot])));
    if (open) throw new Fault("bad-value", offset, lacking(open[0]));
    return evaluate(slots);
  };
  return { evaluate, known };
}

/** The power to which `name` occurs; Infinity where arithmetic cannot be undone. */
function degree(expression: Expression, name: string): number {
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

/** An expression that the decoder evaluates and the encoder solves. */
interface Equation {
  readonly evaluate: Evaluate;
  /** Gives the derived field in it the value that makes it `actual`, or checks that it is. */
  solve(writer: Writer, actual: number, noun: string): void;
}

export function equation(expression: Expression, context: Context): Equation {
  const evaluate = formula(expression, context);
  const open = unsolved(expression, context);
  if (open.length > 1) context.fail(`cannot derive ${open.map(quote).join(" and ")} from one length`);
  if (open.length === 1) {
    if (degree(expression, open[0]) !== 1) context.fail(`cannot derive ${quote(open[0])}: it is not linear here`);
    context.binding(open[0]).solved = true;
  }
  const names = [...new Set(namesIn(expression))];
  const derived = derivedIn(expression, context).map(([, binding]) => binding);
  const source = names.length > 0 ? ` (from ${names.join(", ")})` : "";

  const solve = (writer: Writer, actual: number, noun: string): void => {
    const { slots } = writer;
    for (const { slot } of derived) {
      const cell = slots[slot] as Cell;
      if (!Number.isNaN(cell.value)) continue;
      const tryValue = (value: number): number => {
        cell.value = value;
        return evaluate(slots);
      };
      cell.settle(writer, typeof expression === "string" ? actual : invert(tryValue, actual));
    }
    const wanted = evaluate(slots);
    if (wanted !== actual) throw expected("bad-length", writer.offset, plural(wanted, noun) + source, actual);
  };
  return { evaluate, solve };
}
