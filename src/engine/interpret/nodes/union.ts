import { briefHex } from "../../../base/binary.ts";
import { describe, expected, type Fault, nameInMessage, quote, within } from "../../../base/error.ts";
import { getField, isFields } from "../../../base/objects.ts";
import { MORE, type Reader } from "../../io/reader.ts";
import type { Writer } from "../../io/writer.ts";
import type { Magic } from "../../language/descriptor.ts";
import { isCertain, nodesIn } from "../../language/descriptors.ts";
import type { EitherOrderSchema } from "../../language/either-order.ts";
import { bothOrders } from "../../language/either-order.ts";
import type { Node } from "../../language/nodes.ts";
import type { UnionSchema } from "../../language/union.ts";
import type { Context } from "../prepare/context.ts";
import { seal, withClearedRegisters } from "../prepare/names.ts";
import { type Step, step } from "../prepare/step.ts";
import { JUMPS, JUMPS_OUT } from "../prepare/traits.ts";
import { type Case, prepareCases } from "./cases.ts";
import { confirm } from "./conditional.ts";
import { foundInstead } from "./markers.ts";

function noCase(reader: Reader, cases: readonly Case[]): Fault | typeof MORE {
  const magics = cases.flatMap(({ magic, name }) => (magic ? { ...magic, name } : []));
  if (magics.length < cases.length) {
    const names = cases.map(({ name }) => nameInMessage(name)).join(", ");
    const values = cases.find(({ test }) => test)?.test?.shown(reader.registers);
    return expected(
      "bad-value",
      reader.offset,
      `one of the cases (${names})`,
      `none${values ? ` for ${values}` : ""}`,
    );
  }
  const [{ at }] = magics;
  const found = foundInstead(
    reader,
    at,
    magics.filter((magic) => magic.at === at).map((magic) => magic.bytes),
  );
  const wanted = magics.map(({ name, bytes }) => `${briefHex(bytes)} (${nameInMessage(name)})`).join(" or ");
  return found === MORE ? MORE : expected("bad-magic", reader.offset + at, `the bytes ${wanted}`, found);
}

/** The first case whose test holds or whose first constant stands in the input. A last one may have neither. */
function choose(reader: Reader, cases: readonly Case[]): number | typeof MORE {
  let short: Magic | undefined;
  for (let i = 0; i < cases.length; i++) {
    const { magic, test } = cases[i];
    const found = magic ? reader.peek(magic.at, magic.bytes) : test ? (test.value(reader) ?? MORE) : true;
    if (found === MORE) return MORE;
    if (found === "short") short ??= magic;
    else if (found) return i;
  }
  if (short) reader.has(short.at + short.bytes.length);
  const fault = noCase(reader, cases);
  if (fault === MORE) return MORE;
  throw fault;
}

const isDerived = (node: Node): boolean =>
  node.kind === "derived" || (node.kind === "bits" && node.fields.some((field) => field.derived));

export function unionStep(node: UnionSchema, context: Context): Step {
  const cases = prepareCases(node, context);
  const byName = new Map<unknown, number>(cases.map(({ name }, i) => [name, i]));
  const isTested = cases.some(({ test }) => test);
  // A derived field in a test gets its value from the case, so the tests can be confirmed only afterwards.
  const testsAfter = cases.some(({ test }) => test && test.derived.length > 0);
  if (!isCertain(node)) {
    seal(context);
    context.job.hasConstraints = true;
    // A derived field in or after the case may be free to hold something else.
    context.job.hasChoices ||= !node.fallback && nodesIn(context.job.root).some(isDerived);
  }
  if (node.fallback && cases.some(({ traits }) => traits & (JUMPS | JUMPS_OUT)))
    context.fail(
      "a case that has pointers needs region() or exact() around it, since a fallback may discard what it has read",
    );
  const fitting = node.firstFit ? context.extra("firstFitting")(node, context) : undefined;

  function confirmTests(writer: Writer, index: number, offset: number): void {
    const found = (): string => `the case ${quote(cases[index].name)}`;
    for (let i = node.fallback ? index : 0; i <= index; i++) {
      const { test } = cases[i];
      if (test) confirm(test, writer, i === index, found, offset);
    }
  }

  function start(reader: Reader): number | typeof MORE {
    const index = choose(reader, cases);
    if (index === MORE) return MORE;
    const { selects, name } = cases[index];
    for (const [field] of selects) field.read(reader, true);
    reader.tracer?.mark({ at: reader.offset, case: name });
    return index;
  }

  function read(reader: Reader): unknown {
    const index = reader.frames.length > 0 ? (reader.frames.pop() as number) : start(reader);
    if (index === MORE) return MORE;
    const value = cases[index].read(reader);
    if (value === MORE) reader.frames.push(index);
    return value;
  }

  const union = step({
    min: Math.min(...cases.map((each) => each.min)),
    size: cases.every((each) => each.size === cases[0].size) ? cases[0].size : undefined,
    traits: cases.reduce((traits, each) => traits | each.traits, 0),
    read: node.fallback ? context.extra("fallbackReader")(cases, (reader) => noCase(reader, cases)) : read,
    write(writer, value) {
      if (!isFields(value)) throw expected("bad-value", writer.offset, "an object", describe(value));
      const name = getField(value, node.tag);
      const named = byName.get(name);
      const index =
        fitting && (named !== undefined || name === undefined) ? fitting.choose(writer, value, named) : named;
      if (index === undefined) {
        const names = cases.map((each) => quote(each.name)).join(" or ");
        throw within(expected("bad-value", writer.offset, names, describe(name)), node.tag);
      }
      const { offset } = writer;
      if (!testsAfter) {
        if (isTested && writer.frames.length === 0) confirmTests(writer, index, offset);
        return cases[index].write(writer, value);
      }
      for (const [field, selected] of cases[index].selects) field.solve(writer, selected, offset);
      writer.writeWhole(cases[index], value);
      confirmTests(writer, index, offset);
      return false;
    },
  });
  return withClearedRegisters(fitting?.wrap(union) ?? union, context);
}

export const eitherOrderStep = (node: EitherOrderSchema, context: Context): Step =>
  unionStep(bothOrders(node), context);
