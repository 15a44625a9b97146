/** Solves an expression for a derived field, in the encoder. */

import { NONE } from "../../../io/reader.ts";
import type { Choice } from "../../../io/search.ts";
import type { Writer } from "../../../io/writer.ts";
import { isTerm } from "../../../language/expression.ts";
import { leastReaching } from "../../../language/linear.ts";
import type { Cell } from "../../encode/cell.ts";
import { EvaluatedFormula } from "./evaluating.ts";

/** An expression, prepared to be evaluated, solved or checked. */
export class Formula extends EvaluatedFormula {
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
}
