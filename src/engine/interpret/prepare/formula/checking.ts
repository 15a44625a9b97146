/** Resolves the names in an expression, and checks that the encoder will be able to work with it. */

import { quote } from "../../../../base/error.ts";
import { NONE } from "../../../io/reader.ts";
import type { Use } from "../../../language/descriptor.ts";
import type { Evaluate, Names } from "../../../language/evaluate.ts";
import { evaluator, locator } from "../../../language/evaluate.ts";
import type { Expression, Place, Term } from "../../../language/expression.ts";
import { numbersIn, partsIn, termName, termsIn } from "../../../language/expression.ts";
import { isLinear } from "../../../language/linear.ts";
import { narrower } from "../../../language/names.ts";
import type { Binding, Context } from "../context.ts";
import { INDEX } from "../context.ts";
import { isOpen, lookUp } from "../names.ts";
import { ANCHORED, LATE, SEES_END } from "../traits.ts";

interface DerivedTerm {
  term: Term;
  binding: Binding;
  locate(registers: readonly unknown[]): unknown;
  solvable: boolean;
}

export class CheckedFormula {
  readonly expression: Expression;
  readonly derived: readonly DerivedTerm[];
  protected readonly context: Context;
  protected readonly evaluate: Evaluate;
  protected position = NONE;
  protected remaining = NONE;

  constructor(expression: Expression, context: Context) {
    this.expression = expression;
    this.context = context;
    const names: Names = {
      register: (name, use, listed) => this.registerOf(name, use, listed),
      place: (place) => this.registerAt(place),
      previous: (name, use) => context.extra("previousRegister")(name, use, context),
      function: (name) => context.extra("integerFunction")(name, context),
    };
    this.evaluate = evaluator(expression, names);
    context.job.observer?.formula?.(expression, context);
    this.derived = termsIn(expression).flatMap((term) => {
      const binding = lookUp(termName(term), context);
      if (binding.derivations.length === 0) return [];
      return {
        term,
        binding,
        locate: locator(term, names, "any"),
        solvable: !binding.sealed && isLinear(expression, term),
      };
    });
    for (const part of partsIn(expression)) {
      const isSearch = typeof part === "object" && part[0] === "find";
      if (isSearch && lookUp(part[1], context).derivations.length > 0)
        context.fail(`"find" cannot search ${quote(part[1])}, because that field is derived`);
    }
  }

  private registerOf(name: string, use: Use, listed: boolean): number {
    const { context } = this;
    const binding = lookUp(name, context);
    context.job.observer?.use(name, binding);
    context.job.used.push(binding.register);
    if (binding.list && !listed)
      context.fail(`expected one value, found the list ${quote(name)}; choose an item with "at"`);
    if (listed && !binding.list) context.fail(`expected a field of an array's items, found ${quote(name)}`);
    if (narrower(binding.use, use) === use) return binding.register;
    return context.fail(
      `expected a number, found ${quote(name)}${binding.use === "test" ? '; test it with "is"' : ""}`,
    );
  }

  private registerAt(place: Place): number {
    const { context } = this;
    if (place === "index") {
      const item = context.find((each) => each.loop && each) ?? context.fail('"index" needs an array around it');
      item.loop = { register: item.register("index") };
      context.job.observer?.use(INDEX, {
        register: item.loop.register,
        use: "number",
        route: item.route,
        path: [],
        derivations: [],
      });
      context.job.used.push(item.loop.register);
      return item.loop.register;
    }
    context.job.traits |= place === "position" ? ANCHORED : ANCHORED | LATE | SEES_END;
    context.job.hasConstraints = true;
    this[place] = context.register(place);
    return this[place];
  }

  /** Whether it asks for the bytes that remain, which the encoder knows only at the end of the region. */
  get isLate(): boolean {
    return this.remaining !== NONE;
  }

  /** Refuses the schema if the encoder could not have the value beforehand. */
  beforehand(allowLate = false): this {
    const open = this.derived.find(({ binding }) => isOpen(binding));
    if (open)
      this.context.fail(
        `${quote(termName(open.term))} is derived, and no earlier length or offset gives it a value`,
      );
    this.guessing();
    return allowLate ? this : this.early();
  }

  /** Notes that the encoder may have to choose the values of its derived fields, and may choose wrongly. */
  guessing(): this {
    const { job } = this.context;
    for (const derivation of this.derived.flatMap(({ binding }) => binding.derivations)) {
      derivation.isGuessed = job.hasChoices = job.hasConstraints = true;
      for (const number of numbersIn(this.expression)) derivation.hints.add(number);
    }
    return this;
  }

  early(): this {
    if (this.isLate)
      this.context.fail(
        '"remaining" cannot be used here, because the encoder needs this value before it has written the rest',
      );
    return this;
  }

  /** Takes on the one derived field that still lacks a value, if there is one. */
  solving(): this {
    const open = this.derived.filter(({ binding }) => isOpen(binding));
    const names = open.map(({ term }) => quote(termName(term))).join(" and ");
    if (open.length > 1) this.context.fail(`cannot derive ${names} from one length`);
    if (this.derived.length > 1 || this.derived.some(({ solvable }) => !solvable) || this.isLate) this.guessing();
    if (open.length === 0) return this;
    if (!open[0].solvable) this.context.fail(`cannot derive ${names}: the expression is not linear in that field`);
    for (const derivation of open[0].binding.derivations) derivation.solved = true;
    return this.early();
  }
}
