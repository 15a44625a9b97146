/** Gives an expression its value, in the decoder and in the encoder. */

import { describe, Fault, nameInMessage } from "../../../../base/error.ts";
import type { Reader } from "../../../io/reader.ts";
import { NONE, WAIT } from "../../../io/reader.ts";
import type { Writer } from "../../../io/writer.ts";
import type { Box } from "../../../language/evaluate.ts";
import { unboxed } from "../../../language/evaluate.ts";
import { isTerm, namesIn, termsIn } from "../../../language/expression.ts";
import { solveFor } from "../../../language/linear.ts";
import type { Cell } from "../../encode/cell.ts";
import { lookUp } from "../names.ts";
import { Note } from "../note.ts";
import { CheckedFormula } from "./checking.ts";

export class EvaluatedFormula extends CheckedFormula {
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
      if (isSolved) note.release(reader.released);
      else note.pin();
    }
    return value;
  }

  protected inverse(box: Box, registers: readonly unknown[], target: number): number {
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
