import { describe, expected, Fault } from "../../base/error.ts";
import { MORE, type Reader } from "../io/reader.ts";
import type { Writer } from "../io/writer.ts";
import type { OptionalSchema, WhenSchema } from "../language/conditional.ts";
import type { Node } from "../language/nodes.ts";
import type { Context } from "./context.ts";
import { Formula } from "./formula.ts";
import { adopt, buildWrapped, withClearedSlots } from "./names.ts";
import { type Step, step } from "./step.ts";
import { GREEDY } from "./traits.ts";

/** Reads one of two steps. A resumed read keeps its choice, since what it was made from may be gone. */
function branch(
  yes: Step,
  no: Step | undefined,
  test: (reader: Reader) => number | boolean | undefined,
): Step["read"] {
  return (reader) => {
    const taken = reader.frames.length > 0 ? reader.frames.pop() : test(reader);
    if (taken === undefined) return MORE;
    const value = (taken ? yes : no)?.read(reader);
    if (value === MORE) reader.frames.push(taken);
    return value;
  };
}

/** Makes the encoder confirm that a test comes out as the value needs it to. */
export function confirm(
  test: Formula,
  writer: Writer,
  holds: boolean,
  found: () => string,
  offset = writer.offset,
): void {
  const wanted = (): string => `${JSON.stringify(test.expression)} ${holds ? "" : "not "}to hold`;
  const judge = (value: number): Fault | undefined =>
    (value !== 0) === holds ? undefined : new Fault("bad-value", offset, `expected ${wanted()} for ${found()}`);
  test.check(writer, judge, offset);
}

export function whenStep(node: WhenSchema, context: Context): Step {
  const test = new Formula(node.test, context).beforehand(true);
  const arm = (type: Node): Step =>
    buildWrapped(type, context, Object.assign(context.child(), { unsized: context.unsized }));
  const yes = arm(node.type);
  const no = node.otherwise && arm(node.otherwise);
  const hidden = yes.hidden && (no?.hidden ?? true);
  if (context.offers.get("")?.derivations.length && !hidden)
    context.fail("a field that is derived in one arm must be so in the other");
  // The encoder goes by whether there is a value, and checks the test at the end.
  if (no || hidden) test.early();
  const absent = `nothing, since ${JSON.stringify(node.test)} ${no && yes.hidden ? "holds" : "does not hold"}`;
  const isStrict = context.job.mode === "strict";

  function decide(writer: Writer, value: unknown): boolean {
    if (!test.isLate) return test.known(writer) !== 0;
    confirm(test, writer, value !== undefined, () => describe(value));
    return value !== undefined;
  }

  const either = step({
    min: Math.min(yes.min, no?.min ?? 0),
    size: yes.size === (no ? no.size : 0) ? yes.size : undefined,
    traits: yes.traits | (no?.traits ?? 0),
    hidden,
    read: branch(yes, no, (reader) => test.read(reader, false)),
    write(writer, value) {
      const holds = writer.frames.length > 0 ? writer.frames.pop() : decide(writer, value);
      const taken = holds ? yes : no;
      if (value !== undefined && !hidden && (!taken || (isStrict && taken.hidden))) {
        throw expected("bad-value", writer.offset, absent, describe(value));
      }
      const paused = taken?.write(writer, value) ?? false;
      if (paused) writer.frames.push(holds);
      return paused;
    },
  });
  return withClearedSlots(either, context);
}

export function optionalStep(node: OptionalSchema, context: Context): Step {
  const inside = context.child();
  const inner = inside.buildValue(node.type);
  adopt(inside, context);
  if (inner.min === 0) context.fail("what can be empty cannot be told from what is absent");
  const remains = (reader: Reader): boolean | undefined => {
    const ended = reader.atEnd();
    return ended === undefined ? undefined : !ended;
  };
  const maybe = step({
    traits: inner.traits | GREEDY,
    read: branch(inner, undefined, remains),
    write: (writer, value) => value !== undefined && inner.write(writer, value),
  });
  return withClearedSlots(maybe, context);
}
