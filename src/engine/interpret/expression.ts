import { expected, Fault, plural, quote } from "../../base/error.ts";
import type { Writer } from "../io/writer.ts";
import { degree, type Evaluate, type Expression, evaluator, invert, namesIn } from "../language/expression.ts";
import type { Binding, Context } from "./context.ts";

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
