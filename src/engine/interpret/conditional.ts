import { describe, expected } from "../../base/error.ts";
import { MORE, type Reader } from "../io/reader.ts";
import type { OptionalSchema, WhenSchema } from "../language/conditional.ts";
import type { Context } from "./context.ts";
import { condition } from "./expression.ts";
import { GREEDY, type Step, step } from "./step.ts";

/** Reads one of two steps. A resumed read keeps its choice, since what it was made from may be gone. */
function branch(yes: Step, no: Step | undefined, test: (reader: Reader) => boolean | undefined): Step["read"] {
  return (reader) => {
    const taken = reader.frames.length > 0 ? reader.frames.pop() : test(reader);
    if (taken === undefined) return MORE;
    const value = (taken ? yes : no)?.read(reader);
    if (value === MORE) reader.frames.push(taken);
    return value;
  };
}

export function whenStep(node: WhenSchema, context: Context): Step {
  const test = condition(node.test, context);
  const yes = context.prepare(node.type);
  const no = node.otherwise && context.prepare(node.otherwise);
  const hidden = yes.hidden && (no?.hidden ?? true);
  const absent = `nothing, since ${JSON.stringify(node.test)} does not hold`;
  return step({
    min: Math.min(yes.min, no?.min ?? 0),
    size: yes.size === (no ? no.size : 0) ? yes.size : undefined,
    traits: yes.traits | (no?.traits ?? 0),
    hidden,
    read: branch(yes, no, (reader) => Boolean(test.evaluate(reader.slots))),
    write(writer, value) {
      const taken = test.known(writer) ? yes : no;
      if (taken) return taken.write(writer, value);
      if (value === undefined || hidden) return false;
      throw expected("bad-value", writer.offset, absent, describe(value));
    },
  });
}

export function optionalStep(node: OptionalSchema, context: Context): Step {
  const inner = context.prepareValue(node.type);
  if (inner.min === 0) context.fail("what can be empty cannot be told from what is absent");
  const remains = (reader: Reader): boolean | undefined => {
    const ended = reader.atEnd();
    return ended === undefined ? undefined : !ended;
  };
  return step({
    traits: inner.traits | GREEDY,
    read: branch(inner, undefined, remains),
    write: (writer, value) => value !== undefined && inner.write(writer, value),
  });
}
