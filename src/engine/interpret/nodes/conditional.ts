import { describe, expected, Fault } from "../../../base/error.ts";
import { MORE, type Reader } from "../../io/reader.ts";
import type { ChoicePoint } from "../../io/search.ts";
import type { Writer } from "../../io/writer.ts";
import type { OptionalSchema, WhenSchema } from "../../language/conditional.ts";
import { mayLackValue } from "../../language/descriptors.ts";
import type { Node } from "../../language/nodes.ts";
import type { Context } from "../prepare/context.ts";
import { Formula } from "../prepare/formula/solving.ts";
import { keeperOf } from "../prepare/kept.ts";
import { adopt, buildWrapped, withClearedRegisters } from "../prepare/names.ts";
import { around, type Step, step } from "../prepare/step.ts";
import { GREEDY } from "../prepare/traits.ts";

/** Reads one of two steps. A resumed read keeps its choice, since what it was made from may be gone. */
function chooser(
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

interface Presence {
  /** Wraps the node's step, so that `exact` keeps that it was there. */
  noting(inner: Step): Step;
  isPresent(writer: Writer, value: unknown): boolean;
}

/** For a node that the encoder writes if it has a value. Such a node may also be there and have none. */
function presenceOf(type: Node, context: Context): Presence {
  if (!mayLackValue(type)) return { noting: (inner) => inner, isPresent: (_writer, value) => value !== undefined };
  let nesting = 0;
  for (let outer = context.parent; outer?.route === context.route; outer = outer.parent) nesting++;
  const keeper = keeperOf(`present-${nesting}-`, (kept) => kept === true, context);
  const point: ChoicePoint = { alternatives: () => [1, 0] };
  context.job.hasChoices = true;
  return {
    noting: (inner) =>
      around(inner, {
        read(reader) {
          const value = inner.read(reader);
          if (value === undefined) keeper?.keep(reader, true);
          return value;
        },
      }),
    isPresent(writer, value) {
      if (value !== undefined) return true;
      const wasPresent = Number(keeper?.find(writer) ?? false);
      return (writer.search?.choose(point, wasPresent) ?? wasPresent) === 1;
    },
  };
}

export function whenStep(node: WhenSchema, context: Context): Step {
  const test = new Formula(node.test, context).beforehand(true);
  const branch = (type: Node): Step =>
    buildWrapped(type, context, Object.assign(context.child(), { unsized: context.unsized }));
  const yes = branch(node.type);
  const no = node.otherwise && branch(node.otherwise);
  const hidden = yes.hidden && (no?.hidden ?? true);
  if (context.offers.get("")?.derivations.length && !hidden)
    context.fail("a field that is derived in one branch must be derived in the other too");
  // The encoder goes by whether there is a value, and checks the test at the end.
  if (no || hidden) test.early();
  const absent = `nothing, since ${JSON.stringify(node.test)} ${no && yes.hidden ? "holds" : "does not hold"}`;
  // A struct's key that is not stored is ignored like any other, but an item or a whole value must not be lost.
  // Nor must a key, if the encoder's own choice of a derived field may be what leaves it out.
  const mayIgnore = context.job.mode !== "strict" && context.isField && test.derived.length === 0;
  const presence = test.isLate ? presenceOf(node.type, context) : undefined;

  const register = context.register();

  function decide(writer: Writer, value: unknown): boolean {
    if (!presence) return test.known(writer) !== 0;
    const isPresent = presence.isPresent(writer, value);
    confirm(test, writer, isPresent, () => describe(value));
    return isPresent;
  }

  const either = step({
    min: Math.min(yes.min, no?.min ?? 0),
    size: yes.size === (no ? no.size : 0) ? yes.size : undefined,
    traits: yes.traits | (no?.traits ?? 0),
    hidden,
    read: chooser(presence?.noting(yes) ?? yes, no, (reader) => test.read(reader, false)),
    write(writer, value) {
      const holds = writer.frames.length > 0 ? writer.frames.pop() : decide(writer, value);
      const taken = holds ? yes : no;
      if (value !== undefined && !hidden && (taken?.hidden ?? true)) {
        if (!taken || !mayIgnore) throw expected("bad-value", writer.offset, absent, describe(value));
        writer.registers[register] = undefined;
      }
      const paused = taken?.write(writer, value) ?? false;
      if (paused) writer.frames.push(holds);
      return paused;
    },
  });
  return withClearedRegisters(either, context);
}

export function optionalStep(node: OptionalSchema, context: Context): Step {
  const inside = context.child();
  const inner = inside.buildValue(node.type);
  adopt(inside, context);
  if (inner.min === 0)
    context.fail("an optional node must take at least one byte, or an empty one would look absent");
  const remains = (reader: Reader): boolean | undefined => {
    const ended = reader.atEnd();
    return ended === undefined ? undefined : !ended;
  };
  const { noting, isPresent } = presenceOf(node.type, context);
  const maybe = step({
    traits: inner.traits | GREEDY,
    read: chooser(noting(inner), undefined, remains),
    write: (writer, value) => (writer.frames.length > 0 || isPresent(writer, value)) && inner.write(writer, value),
  });
  return withClearedRegisters(maybe, context);
}
