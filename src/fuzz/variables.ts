/** Fields that expressions name. A number gets its value as late as it can, from the length that names it. */

import { type Expression, evaluator, invert, namesIn } from "../engine/language/expression.ts";
import type { Choices } from "./choices.ts";
import { edgy, oneIn } from "./random.ts";

/** Thrown when the choices so far cannot lead to a valid value. */
export const DEAD_END = Symbol("dead end");

export interface Variable {
  value: unknown;
  min: number;
  max: number;
  /** The choice that gave it its value, if it is a count. */
  chosenAt?: number;
}

export type Scope = Map<string, Variable>;

/** A length is drawn up to its maximum only if that is no more than this. */
const LONGEST = 300;
const SHORT = 6;

/** Mostly short. Sometimes as long as `max` or `room` allows. */
export function drawLength(choices: Choices, max: number, room: number): number {
  const most = Math.max(0, Math.min(max, room, LONGEST));
  choices.latestCount = choices.made.length;
  return choices.draw(most, (random) => {
    // Only filling the room will do for some regions, however lean the rest must be.
    if (most === room && oneIn(random, choices.appetite > LONGEST ? 3 : 6)) return most;
    const lean = Math.min(most, choices.appetite);
    return oneIn(random, 12) ? edgy(random, lean) : random.nextInt(0, Math.min(lean, SHORT));
  });
}

function variablesIn(expression: Expression, scope: Scope): Variable[] {
  return [...new Set(namesIn(expression))].flatMap((name) => scope.get(name) ?? []);
}

function compute(expression: Expression, scope: Scope): number {
  const names = namesIn(expression);
  return evaluator(expression, (name) => names.indexOf(name))(names.map((name) => scope.get(name)?.value));
}

export function isOpen(expression: Expression, scope: Scope): boolean {
  return variablesIn(expression, scope).some((variable) => variable.value === undefined);
}

function constantsIn(expression: unknown): number[] {
  return Array.isArray(expression)
    ? expression.flatMap(constantsIn)
    : typeof expression === "number"
      ? [expression]
      : [];
}

function assign(variable: Variable, value: number): void {
  if (!(value >= variable.min && value <= variable.max)) throw DEAD_END;
  variable.value = value;
}

/** Gives open variables values near the expression's constants, so that both outcomes of a test occur. */
export function evaluate(expression: Expression, scope: Scope, choices: Choices): number {
  const near = [
    0,
    1,
    2,
    3,
    ...constantsIn(expression).flatMap((constant) => [constant, constant + 1, constant - 1]),
  ];
  for (const variable of variablesIn(expression, scope)) {
    if (variable.value !== undefined) continue;
    const fitting = near.filter((value) => value >= variable.min && value <= variable.max);
    variable.value = fitting.length > 0 ? fitting[choices.index(fitting.length)] : variable.min;
  }
  return compute(expression, scope);
}

/** The one variable left open, once any others have values, and the expression as a function of it. */
function unknownIn(
  expression: Expression,
  scope: Scope,
  choices: Choices,
): [Variable, (x: number) => number] | undefined {
  const open = variablesIn(expression, scope).filter((variable) => variable.value === undefined);
  const last = open.pop();
  for (const other of open)
    assign(other, Math.max(other.min, 0) + drawLength(choices, other.max - Math.max(other.min, 0), SHORT + 1));
  const at = (x: number): number => {
    if (last) last.value = x;
    return compute(expression, scope);
  };
  return last && [last, at];
}

/** Makes the expression equal `target`. */
export function solve(expression: Expression, target: number, scope: Scope, choices: Choices): void {
  const [variable, at] = unknownIn(expression, scope, choices) ?? [];
  if (variable && at) assign(variable, invert(at, target));
  if (compute(expression, scope) !== target) throw DEAD_END;
}

/** Chooses a count that the expression can give. */
export function chooseCount(expression: Expression, scope: Scope, choices: Choices, room: number): number {
  const [variable, at] = unknownIn(expression, scope, choices) ?? [];
  if (variable && at) {
    const slope = at(1) - at(0);
    const stride = slope !== 0 && Math.abs(slope) < 1 ? Math.round(1 / slope) : slope < 0 ? -1 : 1;
    const first = Math.min(variable.max, Math.max(variable.min, invert(at, 0)));
    const steps = Math.floor(((stride > 0 ? variable.max : variable.min) - first) / stride);
    const start = at(first) < 0 ? first + stride : first;
    assign(variable, start + stride * drawLength(choices, steps, Math.floor(room / Math.max(1, Math.abs(slope)))));
    variable.chosenAt = choices.latestCount;
  } else choices.latestCount = variablesIn(expression, scope)[0]?.chosenAt ?? -1;
  const count = compute(expression, scope);
  if (!Number.isInteger(count) || count < 0) throw DEAD_END;
  return count;
}
