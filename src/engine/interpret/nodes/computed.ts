import { describe, expected, type Fault } from "../../../base/error.ts";
import type { Reader } from "../../io/reader.ts";
import { MORE } from "../../io/reader.ts";
import type { ComputedSchema } from "../../language/computed.ts";
import type { Expression } from "../../language/expression.ts";
import { isReferenced } from "../../language/names.ts";
import type { Context } from "../prepare/context.ts";
import { Formula } from "../prepare/formula/solving.ts";
import { type Step, step } from "../prepare/step.ts";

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

function shown(reader: Reader, result: number | undefined): number | typeof MORE {
  if (result === undefined) return MORE;
  const value = safe(result, reader.offset);
  reader.tracer?.note("value", reader.offset, reader.offset, { value });
  return value;
}

/** The given value is ignored. A later expression that names the field sees the one that is worked out. */
function readOnlyStep(expression: Expression, context: Context): Step {
  const formula = new Formula(expression, context);
  const isNamed = isReferenced(context.route.at(-1) ?? "item", context.job.references) || !context.isField;
  if (isNamed) formula.beforehand();
  const register = context.register();
  return step({
    size: 0,
    read: (reader) => shown(reader, isNamed ? formula.read(reader, false) : formula.value(reader)),
    write(writer) {
      const { offset } = writer;
      if (isNamed) writer.registers[register] = safe(formula.known(writer), offset);
      else if (formula.derived.length === 0) formula.check(writer, (value) => void safe(value, offset));
      return false;
    },
  });
}

export function computedStep(node: ComputedSchema, context: Context): Step {
  if (node.equals !== undefined) return equalStep(node.value, node.equals, context);
  if (node.readOnly) return readOnlyStep(node.value, context);
  const formula = new Formula(node.value, context).solving().early();
  return step({
    size: 0,
    read: (reader) => shown(reader, formula.read(reader, true)),
    write(writer, value) {
      const { offset } = writer;
      if (!Number.isSafeInteger(value)) throw expected("bad-value", offset, "an integer", describe(value));
      if (formula.solve(writer, value as number, offset)) return false;
      throw expected("bad-value", offset, formula.known(writer) + formula.source, describe(value));
    },
  });
}
