/** An expression over variables, some of which are still to be chosen. */

import { evaluator } from "../engine/language/evaluate.ts";
import {
  type Expression,
  isTerm,
  type Literal,
  numbersIn,
  operandsOf,
  type Place,
  partsIn,
  type Term,
  termName,
} from "../engine/language/expression.ts";
import { solveFor } from "../engine/language/linear.ts";
import type { Scope } from "../engine/language/scope.ts";
import type { Choices } from "./choices.ts";
import type { Named } from "./variables.ts";
import { DEAD_END, drawLength, SHORT, Variable } from "./variables.ts";

/** Where an expression stands. The names of places cannot be those of fields, so they are kept apart. */
export interface Standpoint {
  scope: Scope<Named>;
  places: Record<Place, Variable>;
  choices: Choices;
  /** A field of the item before, or `NO_ITEM`. */
  previous(name: string): unknown;
  call(name: string, value: unknown): unknown;
}

export class Unknowns {
  readonly variables: Variable[] = [];
  private readonly expression: Expression;
  private readonly at: Standpoint;
  readonly compute: () => number;

  constructor(expression: Expression, at: Standpoint) {
    this.expression = expression;
    this.at = at;
    const registers: unknown[] = [];
    const evaluate = evaluator(expression, {
      register: (name) => registers.push(at.scope.find(name)) - 1,
      place: (place) => registers.push(at.places[place]) - 1,
      previous: (name) => registers.push(at.previous(name)) - 1,
      function: (name) => (value) => at.call(name, value),
    });
    this.compute = () => evaluate(registers);
    for (const part of partsIn(expression)) {
      if (typeof part === "object" && part[0] === "find") this.plant(part[1], part[2]);
      const variable = isTerm(part)
        ? this.variableFor(part)
        : typeof part === "object" && part[0] === "remaining"
          ? at.places.remaining
          : undefined;
      if (variable && !this.variables.includes(variable)) this.variables.push(variable);
    }
    for (const variable of this.variables) variable.isFresh = false;
  }

  private listOf(name: string): (Variable | undefined)[] {
    const list = this.at.scope.find(name);
    return Array.isArray(list) ? list : [];
  }

  /** Mostly sees to it that a search finds something. */
  private plant(name: string, literal: Literal): void {
    const list = this.listOf(name);
    const fresh = list.find(
      (item) =>
        (item?.isFresh && typeof item.value === typeof literal) || (item?.isOpen && typeof literal === "number"),
    );
    const found =
      list.find((item) => item?.value === literal) ?? (fresh && this.at.choices.index(8) < 7 ? fresh : undefined);
    if (found) Object.assign(found, { value: literal, isFresh: false });
    else for (const item of list) if (item) item.isFresh = false;
  }

  private variableFor(term: Term): Variable | undefined {
    const held = this.at.scope.find(termName(term));
    if (typeof term === "string") return held instanceof Variable ? held : undefined;
    const list = this.listOf(term[1]);
    const index = new Unknowns(term[2], this.at);
    if (index.isOpen && list.length > 0) index.solve(this.at.choices.index(list.length));
    return list[index.evaluate()];
  }

  get open(): Variable[] {
    return this.variables.filter((variable) => variable.isOpen);
  }

  get isOpen(): boolean {
    return this.open.length > 0;
  }

  /** Gives open variables values near the expression's constants, so that both outcomes of a test occur. */
  evaluate(open = this.open): number {
    const near = [
      0,
      1,
      2,
      3,
      ...numbersIn(this.expression).flatMap((constant) => [constant, constant + 1, constant - 1]),
    ];
    for (const variable of open) {
      const fitting = near.filter((value) => value >= variable.min && value <= variable.max);
      variable.value = fitting.length > 0 ? fitting[this.at.choices.index(fitting.length)] : variable.min;
    }
    return this.compute();
  }

  /** Narrows the open variables toward the values for which a test holds. */
  favour(test = this.expression): void {
    if (typeof test !== "object") return;
    const operands = operandsOf(test);
    if (test[0] === "and") for (const operand of operands) this.favour(operand);
    if (test[0] === "or") this.favour(operands[this.at.choices.index(operands.length)]);
    if (test[0] === "not") {
      const zeros = operands.flatMap((each) =>
        typeof each === "object" && each[0] === "or" ? operandsOf(each) : [each],
      );
      for (const each of zeros) this.favour(["==", each, 0]);
    }
    const variable = operands.length > 0 && isTerm(operands[0]) ? this.variableFor(operands[0]) : undefined;
    const numbers = test.slice(2).filter((each) => typeof each === "number");
    if (!variable?.isOpen || numbers.length === 0 || numbers.length < test.length - 2) return;
    const fitting = numbers.filter((number) => number >= variable.min && number <= variable.max);
    if ((test[0] === "is" || test[0] === "==") && fitting.length > 0)
      variable.assign(fitting[this.at.choices.index(fitting.length)]);
    if (test[0] === "in")
      Object.assign(variable, { min: Math.max(variable.min, numbers[0]), max: Math.min(variable.max, numbers[1]) });
    if (variable.min > variable.max) throw DEAD_END;
  }

  /** The one variable left open, once any others have values, and the expression as a function of it. */
  private lastOpen(): [Variable, (x: number) => number] | [] {
    const { open } = this;
    const last = open.pop();
    for (const other of open) {
      const least = Math.max(other.min, 0);
      other.assign(least + drawLength(this.at.choices, other.max - least, SHORT + 1));
    }
    if (!last) return [];
    const at = (x: number): number => {
      last.value = x;
      return this.compute();
    };
    return [last, at];
  }

  /** Makes the expression equal `target`. */
  solve(target: number): void {
    const [variable] = this.lastOpen();
    variable?.assign(solveFor(variable, this.compute, target));
    if (this.compute() !== target) throw DEAD_END;
  }

  /** Chooses a count that the expression can give. */
  chooseCount(room: number): number {
    const { choices } = this.at;
    const [variable, at] = this.lastOpen();
    if (variable && at) {
      const slope = at(1) - at(0);
      const stride = slope !== 0 && Math.abs(slope) < 1 ? Math.round(1 / slope) : slope < 0 ? -1 : 1;
      // Where the count falls as the variable grows but never reaches 0, as in n / k, any value may do.
      const start = Math.min(variable.max, Math.max(variable.min, solveFor(variable, this.compute, 0) || 0));
      const steps = Math.floor(((stride > 0 ? variable.max : variable.min) - start) / stride);
      const first = at(start) >= 0 ? start : start + stride;
      const drawn = drawLength(choices, steps || SHORT, Math.floor(room / Math.max(1, Math.abs(slope) || 1)));
      variable.assign(
        Number.isNaN(slope) ? Math.max(1, variable.min) + drawn : first + stride * (steps > 0 ? drawn : 0),
      );
      variable.chosenAt = choices.latestCount;
    } else choices.latestCount = this.variables[0]?.chosenAt ?? -1;
    const count = this.compute();
    if (!Number.isInteger(count) || count < 0) throw DEAD_END;
    return count;
  }
}
