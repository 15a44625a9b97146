/** The state that the nodes of one translated schema share while they run. */

import { CodecError, describe, type Key, quote } from "../base/error.ts";
import { evaluator } from "../engine/language/evaluate.ts";
import { type Expression, namesIn } from "../engine/language/expression.ts";
import { solveFor } from "../engine/language/linear.ts";
import type { Scope } from "../engine/language/scope.ts";
import { badSchema } from "../engine/language/shape.ts";
import type { Backend, Position } from "./backend.ts";

/** A field that expressions name. A derived one is NaN on encode until a length settles it. */
export interface Variable {
  value: unknown;
  settle?: (value: number) => void;
}

export interface Place {
  keys: readonly Key[];
  scope: Scope<Variable>;
}

export function refuse(wanted: string, found: unknown): never {
  throw new CodecError("bad-value", `expected ${wanted}, found ${describe(found)}`);
}

export class Session<T> {
  readonly backend: Backend<T>;
  /** On decode, as of the last probe. On encode, `offset` counts the bytes lowered so far. */
  at: Position = { offset: 0, ahead: new Uint8Array(0) };
  origin = 0;
  end = Number.POSITIVE_INFINITY;

  constructor(backend: Backend<T>) {
    this.backend = backend;
  }

  /** How many bytes are left in the region or the input. */
  get left(): number {
    return Math.min(this.end - this.at.offset, this.at.ahead.length);
  }

  unsupported(what: string, { keys }: Place): never {
    const { reason, path } = badSchema(keys, `${what} has no counterpart in ${this.backend.name}`);
    throw new CodecError("unsupported", reason, { path });
  }

  probe(then: () => void = () => {}): T {
    return this.backend.probe((position) => {
      this.at = position;
      then();
    });
  }

  /** A sequence whose value is that of its part `index`. */
  only(index: number, parts: readonly T[]): T {
    return this.backend.map(this.backend.sequence(parts), (values: unknown[]) => values[index]);
  }

  formula(expression: Expression, place: Place): { evaluate(): number; solve(actual: number): void } {
    const names = namesIn(expression);
    const compute = evaluator(expression, {
      register: (name, _use, listed) =>
        listed ? this.unsupported(`the list ${quote(name)}`, place) : names.indexOf(name),
      place: (name) => this.unsupported(quote(name), place),
      previous: () => this.unsupported('the expression "previous"', place),
      function: (name) => this.unsupported(`the function ${quote(name)}`, place),
    });
    const variables = names.map(
      (name) => place.scope.find(name) ?? this.unsupported(`reaching ${quote(name)} from here`, place),
    );
    const evaluate = (): number => compute(variables.map((variable) => variable.value));
    const solve = (actual: number): void => {
      const open = variables.find((variable) => Number.isNaN(variable.value));
      if (open) {
        open.value = solveFor(open, evaluate, actual) || 0;
        open.settle?.(open.value as number);
      }
      if (evaluate() !== actual) refuse(`a length of ${evaluate()}`, actual);
    };
    return { evaluate, solve };
  }
}
