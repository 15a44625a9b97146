/** For traces: which fields a pointer's offset comes from. */

import type { Key } from "../../../../base/error.ts";
import { Fault } from "../../../../base/error.ts";
import type { Reader } from "../../../io/reader.ts";
import type { Expression, Term } from "../../../language/expression.ts";
import { isTerm, operandsOf, termName } from "../../../language/expression.ts";
import type { PointerSchema } from "../../../language/pointer.ts";
import { isFromEnd, isStored } from "../../../language/pointer.ts";
import type { Context } from "../../prepare/context.ts";
import { Formula } from "../../prepare/formula/solving.ts";
import { lookUp } from "../../prepare/names.ts";

/** The fields whose numbers go into an expression's value. A test only chooses among those. */
function addends(expression: Expression): Term[] {
  if (isTerm(expression)) return [expression];
  if (typeof expression !== "object" || ["call", "previous"].includes(expression[0])) return [];
  return operandsOf(expression)
    .slice(expression[0] === "if" ? 1 : 0)
    .flatMap(addends);
}

function pathFinder(term: Term, context: Context): (reader: Reader) => Key[] {
  const { route } = lookUp(termName(term), context);
  const index = typeof term === "string" ? undefined : new Formula(term[2], context);
  const differs = route.findIndex((key, i) => key !== context.route[i]);
  const shared = differs < 0 ? route.length : differs;
  // Inside a recursion, a path is longer than its route.
  const isOutside = context.find((each) => (each.definition && each.route.length > shared) || undefined);
  return (reader) => {
    const path = reader.tracer?.path ?? [];
    const start = path.slice(0, isOutside ? shared : path.length - (context.route.length - shared));
    return [...start, ...route.slice(shared).map((key) => key ?? index?.value(reader) ?? 0)];
  };
}

export function sourceFinder(
  { offset }: PointerSchema,
  context: Context,
): ((reader: Reader) => Key[][]) | undefined {
  if (context.job.mode !== "trace" || isStored(offset) || isFromEnd(offset)) return undefined;
  const finders = addends(offset).map((term) => pathFinder(term, context));
  return (reader) =>
    finders.flatMap((find) => {
      try {
        return [find(reader)];
      } catch (error) {
        // The index in a branch that was not taken may have no value.
        if (error instanceof Fault) return [];
        throw error;
      }
    });
}
