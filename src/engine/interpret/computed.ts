import { describe, expected, type Fault } from "../../base/error.ts";
import type { ComputedSchema } from "../language/computed.ts";
import type { Expression } from "../language/expression.ts";
import type { Context } from "./context.ts";
import { Formula } from "./formula.ts";
import { type Step, step } from "./step.ts";

function safe(value: number, offset: number): number {
  if (Number.isSafeInteger(value)) return value;
  throw expected("bad-value", offset, "a whole number of up to 53 bits", value);
}

function equalStep(first: Expression, second: Expression, context: Context): Step {
  const right = new Formula(second, context).beforehand();
  const left = new Formula(first, context).solving().early();
  // Compared as an expression, which is exact where the two sides are too large for a double.
  const same = new Formula(["==", first, second], context);
  const unequal = (offset: number, a: unknown, b: unknown): Fault =>
    expected("bad-value", offset, `${JSON.stringify(first)} to be ${b}${right.source}`, String(a));
  return step({
    hidden: true,
    size: 0,
    read(reader) {
      const [a, b] = [left.read(reader, true), right.read(reader, false)];
      if (!same.value(reader)) throw unequal(reader.offset, a, b);
    },
    write(writer) {
      const target = right.known(writer);
      if (Number.isSafeInteger(target) ? left.solve(writer, target, writer.offset) : same.known(writer))
        return false;
      throw unequal(writer.offset, left.known(writer), target);
    },
  });
}

export function computedStep(node: ComputedSchema, context: Context): Step {
  if (node.equals !== undefined) return equalStep(node.value, node.equals, context);
  const formula = new Formula(node.value, context).solving().early();
  return step({
    size: 0,
    read(reader) {
      const value = safe(formula.read(reader, true) as number, reader.offset);
      reader.tracer?.note("value", reader.offset, reader.offset, { value });
      return value;
    },
    write(writer, value) {
      const { offset } = writer;
      if (!Number.isSafeInteger(value)) throw expected("bad-value", offset, "an integer", describe(value));
      if (formula.solve(writer, value as number, offset)) return false;
      throw expected("bad-value", offset, formula.known(writer) + formula.source, describe(value));
    },
  });
}
