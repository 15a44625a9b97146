import { expected, type Fault, quote } from "../../../base/error.ts";
import type { Limits } from "../../io/limits.ts";
import { MORE } from "../../io/reader.ts";
import { weightOf } from "../../language/descriptors.ts";
import type { RecurseSchema, RecursiveSchema } from "../../language/recursive.ts";
import type { Context } from "../prepare/context.ts";
import { ALL_REGISTERS } from "../prepare/context.ts";
import { adopt } from "../prepare/names.ts";
import { type Step, step } from "../prepare/step.ts";

function tooDeep(offset: number, { maxDepth }: Limits): Fault {
  return expected("limit", offset, `at most ${maxDepth} levels of nesting (maxDepth)`, "more");
}

/** Enters the definition again, with registers of its own so that the outer level keeps its values. */
function reentry(body: () => Step, like: Pick<Step, "min" | "traits">, weight: number): Step {
  return step({
    ...like,
    read(reader) {
      let outer = reader.registers;
      if (reader.frames.length > 0) outer = reader.frames.pop() as unknown[];
      else {
        if (++reader.depth > reader.limits.maxDepth) throw tooDeep(reader.offset, reader.limits);
        if (weight > 0) reader.countObjects(weight);
        reader.registers = outer.slice();
      }
      const value = body().read(reader);
      if (value === MORE) reader.frames.push(outer);
      else {
        reader.registers = outer;
        reader.depth--;
      }
      return value;
    },
    write(writer, value) {
      const outer = writer.registers;
      if (++writer.depth > writer.limits.maxDepth) throw tooDeep(writer.offset, writer.limits);
      writer.registers = outer.slice();
      writer.writeWhole(body(), value);
      writer.registers = outer;
      writer.depth--;
      return false;
    },
  });
}

export function recursiveStep({ name, type }: RecursiveSchema, context: Context): Step {
  const derived = context.job.derived.length;
  // The body's traits depend on themselves, so assume the best, and prepare again if that was wrong.
  for (let like = { min: 1, traits: 0 }; ; ) {
    // Levels that take no bytes, or that pointers share, could branch without end.
    const weight = like.min === 0 || context.job.hasPointers ? Math.max(1, weightOf(type)) : 0;
    context.definition = { name, step: reentry(() => body, like, weight) };
    const inside = context.child();
    const body: Step = inside.buildValue(type);
    if (body.min >= like.min && (body.traits & ~like.traits) === 0) {
      adopt(inside, context);
      return body;
    }
    // Only the last preparation runs, so only its derived fields can be given values.
    context.job.derived.length = derived;
    like = { min: Math.min(like.min, body.min), traits: like.traits | body.traits };
  }
}

export function recurseStep({ name }: RecurseSchema, context: Context): Step {
  const found = context.find((each) => (each.definition?.name === name ? each.definition.step : undefined));
  context.job.used.push(ALL_REGISTERS);
  return found ?? context.fail(`expected the name of an enclosing recursive node, found ${quote(name)}`);
}
