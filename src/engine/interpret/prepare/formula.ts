/** Expressions at work: evaluated by the decoder, and evaluated, solved or checked by the encoder. */

import { describe, Fault, nameInMessage, quote } from "../../../base/error.ts";
import { NONE, type Reader, WAIT } from "../../io/reader.ts";
import type { Choice } from "../../io/search.ts";
import type { Writer } from "../../io/writer.ts";
import type { Use } from "../../language/descriptor.ts";
import { type Box, type Evaluate, evaluator, locator, type Names, unboxed } from "../../language/evaluate.ts";
import {
  type Expression,
  isTerm,
  namesIn,
  numbersIn,
  type Place,
  partsIn,
  type Term,
  termName,
  termsIn,
} from "../../language/expression.ts";
import { isLinear, leastReaching, solveFor } from "../../language/linear.ts";
import { narrower } from "../../language/names.ts";
import type { Cell } from "../encode/cell.ts";
import { type Binding, type Context, INDEX } from "./context.ts";
import { integerFunction } from "./functions.ts";
import { isOpen, lookUp } from "./names.ts";
import { Note } from "./note.ts";
import { ANCHORED, LATE, SEES_END } from "./traits.ts";

interface DerivedTerm {
  term: Term;
  binding: Binding;
  locate(registers: readonly unknown[]): unknown;
  solvable: boolean;
}

export class Formula {
  readonly expression: Expression;
  readonly derived: readonly DerivedTerm[];
  private readonly context: Context;
  private readonly evaluate: Evaluate;
  private position = NONE;
  private remaining = NONE;

  constructor(expression: Expression, context: Context) {
    this.expression = expression;
    this.context = context;
    const names: Names = {
      register: (name, use, listed) => this.registerOf(name, use, listed),
      place: (place) => this.registerAt(place),
      function: (name) => integerFunction(name, context),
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

  private valued(value: number, offset: number): number {
    if (!Number.isNaN(value)) return value;
    const reason = `${JSON.stringify(this.expression)} has no value: it names a field that is absent, or divides by zero`;
    throw new Fault("bad-value", offset, reason);
  }

  /** Undefined until enough input has come. */
  value(reader: Reader): number | undefined {
    const { registers } = reader;
    if (this.position !== NONE) registers[this.position] = reader.offset - reader.origin;
    if (this.isLate) {
      registers[this.remaining] = reader.remaining();
      if (registers[this.remaining] === WAIT) return undefined;
    }
    return this.valued(this.evaluate(registers), reader.offset);
  }

  /** `value`, for what the encoder will solve if `solved`, and must else know. */
  read(reader: Reader, solved: boolean): number | undefined {
    const value = this.value(reader);
    if (value === undefined || !this.context.exact) return value;
    for (const { locate, solvable } of this.derived) {
      const note = locate(reader.registers);
      if (!(note instanceof Note)) continue;
      const actual = note.value;
      const isSole = solved && solvable && this.derived.length === 1 && !this.isLate;
      const isSolved =
        isSole && this.inverse(note, reader.registers, value) === Number(actual) && Number.isSafeInteger(value);
      if (isSolved) note.release();
      else note.pin();
    }
    return value;
  }

  private inverse(box: Box, registers: readonly unknown[], target: number): number {
    return isTerm(this.expression) ? target : solveFor(box, () => this.evaluate(registers), target);
  }

  /** Its value at `offset`, or NaN if that is not settled yet. */
  peek(writer: Writer, offset = writer.offset): number {
    if (this.position !== NONE) writer.registers[this.position] = offset - writer.origin;
    return this.isLate ? Number.NaN : this.evaluate(writer.registers);
  }

  private freeze(registers: readonly unknown[]): void {
    for (const { locate } of this.derived) (locate(registers) as Cell | undefined)?.freeze();
  }

  known(writer: Writer, offset = writer.offset): number {
    this.freeze(writer.registers);
    return this.valued(this.peek(writer, offset), offset);
  }

  /** Lets `judge` see its value: now, or at the end of the region if it depends on that. */
  check(writer: Writer, judge: (value: number) => Fault | undefined, offset = writer.offset): void {
    if (!this.isLate) {
      const fault = judge(this.known(writer, offset));
      if (fault) throw fault;
      return;
    }
    this.freeze(writer.registers);
    this.peek(writer, offset);
    const registers = writer.registers.slice();
    const verify = (end: number): Fault | undefined => {
      registers[this.remaining] = end - offset;
      return judge(this.valued(this.evaluate(registers), offset));
    };
    writer.checks?.push({ path: writer.path.slice(), verify });
  }

  /** The one derived field that is left to solve for, once any others have values. */
  private unknown(registers: readonly unknown[]): Cell | undefined {
    let open: Cell | undefined;
    for (let i = 0; i < this.derived.length; i++) {
      const cell = this.derived[i].locate(registers) as Cell | undefined;
      if (!cell?.isOpen) continue;
      if (!this.derived[i].solvable || this.isLate) cell.freeze();
      else {
        open?.freeze();
        open = cell;
      }
    }
    return open?.isOpen ? open : undefined;
  }

  /** The value of `cell` that makes it a whole number and at least `least`, and that number. */
  private reaching(cell: Cell, registers: readonly unknown[], least: number): [number, number] | undefined {
    return leastReaching(cell, () => this.evaluate(registers), least, cell.range);
  }

  /** Tells a search which values of its guessed fields would make it `wanted`, or else just more. */
  suggest({ search, registers }: Writer, wanted: number): void {
    for (const { locate, solvable } of search && !this.isLate ? this.derived : []) {
      const cell = locate(registers) as Cell | undefined;
      const [value] = (solvable && cell?.choice?.isActive && this.reaching(cell, registers, wanted)) || [];
      if (value !== undefined) search?.suggestions.set(cell?.choice as Choice, value);
    }
  }

  /** Returns a function that gives the least value from its argument up that this can be solved for. */
  rounding(writer: Writer, offset: number): (least: number) => number {
    const open = this.unknown(writer.registers);
    if (!open) return (least) => least;
    if (isTerm(this.expression)) return (least) => Math.max(least, open.range[0]);
    this.peek(writer, offset);
    const registers = writer.registers.slice();
    return (least) => this.reaching(open, registers, least)?.[1] ?? least;
  }

  /** Makes it at least `least`, if a derived field in it is still open. Returns its value, or NaN. */
  atLeast(writer: Writer, least: number, offset: number): number {
    this.unknown(writer.registers)?.rehearse();
    const open = this.unknown(writer.registers);
    this.peek(writer, offset);
    const [value] = (open && this.reaching(open, writer.registers, least)) || [];
    if (value !== undefined) open?.guess(value);
    else open?.freeze();
    return this.peek(writer, offset);
  }

  /** Gives the derived field in it the value that makes it `actual`, if one is open. Returns whether it now is. */
  solve(writer: Writer, actual: number, offset: number): boolean {
    const { registers } = writer;
    const open = this.unknown(registers);
    if (!open) {
      const holds = this.peek(writer, offset) === actual;
      if (!holds) this.suggest(writer, actual);
      return holds;
    }
    if (this.position !== NONE) registers[this.position] = offset - writer.origin;
    const value = this.inverse(open, registers, actual);
    // A field that plays no part here is left for a later length.
    if (Number.isNaN(value)) {
      open.value = 0;
      const holds = this.evaluate(registers) === actual;
      open.value = Number.NaN;
      return holds;
    }
    open.settle(value);
    return (isTerm(this.expression) && !writer.search) || this.evaluate(registers) === actual;
  }

  /** A function that gives its value at `offset` once its derived fields have theirs, and NaN until then. */
  later(writer: Writer): () => number {
    const now = this.peek(writer);
    if (this.derived.every(({ locate }) => !(locate(writer.registers) as Cell | undefined)?.isOpen)) {
      this.valued(now, writer.offset);
      return () => now;
    }
    const registers = writer.registers.slice();
    return () => this.evaluate(registers);
  }

  /** For messages: the fields that it names, with their values. */
  shown(registers: readonly unknown[]): string {
    const fields = termsIn(this.expression).filter((term) => typeof term === "string");
    return fields
      .map(
        (name) => `${nameInMessage(name)} = ${describe(unboxed(registers[lookUp(name, this.context).register]))}`,
      )
      .join(", ");
  }

  /** For messages: the fields that it comes from. */
  get source(): string {
    const names = namesIn(this.expression);
    return names.length > 0 ? ` (from ${names.map(nameInMessage).join(", ")})` : "";
  }
}
